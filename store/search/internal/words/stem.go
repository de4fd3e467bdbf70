package words

import "strings"

// Stem returns the stem of an English word in lower case, by the Porter2
// algorithm. A word with anything but the letters a to z is its own stem.
func Stem(word string) string {
	if len(word) <= 2 {
		return word
	}
	for i := range len(word) {
		if !isLower(word[i]) {
			return word
		}
	}

	if stem, found := irregular(word); found {
		return stem
	}

	var buffer [32]byte
	s := newStemmer(append(buffer[:0], word...)).dropPlural()
	switch string(s.word) {
	case "inning", "outing", "canning", "herring", "earring", "proceed", "exceed", "succeed":
	default:
		s = s.dropTense().turnY().apply(compounds, s.r1).apply(adjectives, s.r1).apply(endings, s.r2).dropLast()
	}

	for i, c := range s.word {
		if c == 'Y' {
			s.word[i] = 'y'
		}
	}

	if len(s.word) <= len(word) && word[:len(s.word)] == string(s.word) {
		return word[:len(s.word)]
	}
	return string(s.word)
}

func irregular(word string) (stem string, found bool) {
	switch word {
	case "howe", "sky", "news", "atlas", "cosmos", "bias", "andes":
		return word, true
	case "skis":
		return "ski", true
	case "skies":
		return "sky", true
	case "dying", "lying", "tying":
		return word[:1] + "ie", true
	case "idly", "gently", "singly":
		return word[:len(word)-1], true
	case "ugly", "early", "only":
		return word[:len(word)-1] + "i", true
	}
	return "", false
}

// stemmer is a word on its way to its stem. A y that acts as a consonant is
// held as Y. Most suffixes go only if they lie past the offset r1 or r2.
type stemmer struct {
	word   []byte
	r1, r2 int
}

func newStemmer(word []byte) stemmer {
	for i, c := range word {
		if c == 'y' && (i == 0 || isVowel(word[i-1])) {
			word[i] = 'Y'
		}
	}

	r1 := afterSyllable(word, 0)
	for _, prefix := range [...]string{"gener", "commun", "arsen"} {
		if len(word) >= len(prefix) && string(word[:len(prefix)]) == prefix {
			r1 = len(prefix)
		}
	}
	return stemmer{word: word, r1: r1, r2: afterSyllable(word, r1)}
}

func isVowel(c byte) bool {
	return c == 'a' || c == 'e' || c == 'i' || c == 'o' || c == 'u' || c == 'y'
}

func hasVowel(word []byte) bool {
	for _, c := range word {
		if isVowel(c) {
			return true
		}
	}
	return false
}

// afterSyllable returns the offset past the first consonant that follows a vowel.
func afterSyllable(word []byte, from int) int {
	for i := from + 1; i < len(word); i++ {
		if isVowel(word[i-1]) && !isVowel(word[i]) {
			return i + 1
		}
	}
	return len(word)
}

func endsShort(word []byte) bool {
	n := len(word)
	if n < 2 || isVowel(word[n-1]) || !isVowel(word[n-2]) {
		return false
	}
	return n == 2 || (!isVowel(word[n-3]) && strings.IndexByte("wxY", word[n-1]) < 0)
}

func (s stemmer) ends(suffix string) bool {
	at := len(s.word) - len(suffix)
	return at >= 0 && string(s.word[at:]) == suffix
}

// replace swaps the last n letters for others.
func (s stemmer) replace(n int, with string) stemmer {
	s.word = append(s.word[:len(s.word)-n], with...)
	return s
}

func (s stemmer) dropPlural() stemmer {
	switch {
	case s.ends("sses"):
		return s.replace(2, "")
	case s.ends("ied"), s.ends("ies"):
		if len(s.word) > 4 {
			return s.replace(2, "")
		}
		return s.replace(1, "")
	case s.ends("s") && !s.ends("us") && !s.ends("ss") && hasVowel(s.word[:len(s.word)-2]):
		return s.replace(1, "")
	}
	return s
}

func (s stemmer) dropTense() stemmer {
	for _, suffix := range [...]string{"eedly", "eed", "ingly", "edly", "ing", "ed"} {
		if !s.ends(suffix) {
			continue
		}

		at := len(s.word) - len(suffix)
		switch long := strings.HasPrefix(suffix, "ee"); {
		case long && at >= s.r1:
			return s.replace(len(suffix), "ee")
		case !long && hasVowel(s.word[:at]):
			return s.replace(len(suffix), "").mend()
		}
		break
	}
	return s
}

// mend undoes what a tense did to the spelling: hop(p)ing, hop(e)ing.
func (s stemmer) mend() stemmer {
	n := len(s.word)
	switch {
	case s.ends("at"), s.ends("bl"), s.ends("iz"):
		return s.replace(0, "e")
	case n > 1 && s.word[n-1] == s.word[n-2] && strings.IndexByte("bdfgmnprt", s.word[n-1]) >= 0:
		return s.replace(1, "")
	case s.r1 >= n && endsShort(s.word):
		return s.replace(0, "e")
	}
	return s
}

func (s stemmer) turnY() stemmer {
	if n := len(s.word); n > 2 && (s.ends("y") || s.ends("Y")) && !isVowel(s.word[n-2]) {
		return s.replace(1, "i")
	}
	return s
}

// rule replaces a suffix. If after is set, one of its letters must come first.
type rule struct {
	suffix, with, after string
}

// In each list, a suffix stands before any shorter one that it ends with.
var (
	compounds = []rule{
		{"ization", "ize", ""}, {"ational", "ate", ""}, {"fulness", "ful", ""}, {"ousness", "ous", ""},
		{"iveness", "ive", ""}, {"tional", "tion", ""}, {"biliti", "ble", ""}, {"lessli", "less", ""},
		{"entli", "ent", ""}, {"ation", "ate", ""}, {"alism", "al", ""}, {"aliti", "al", ""},
		{"ousli", "ous", ""}, {"iviti", "ive", ""}, {"fulli", "ful", ""}, {"enci", "ence", ""},
		{"anci", "ance", ""}, {"abli", "able", ""}, {"izer", "ize", ""}, {"ator", "ate", ""},
		{"alli", "al", ""}, {"bli", "ble", ""}, {"ogi", "og", "l"}, {"li", "", "cdeghkmnrt"},
	}
	adjectives = []rule{
		{"ational", "ate", ""}, {"tional", "tion", ""}, {"alize", "al", ""}, {"icate", "ic", ""},
		{"iciti", "ic", ""}, {"ative", "", ""}, {"ical", "ic", ""}, {"ness", "", ""}, {"ful", "", ""},
	}
	endings = []rule{
		{"ement", "", ""}, {"ance", "", ""}, {"ence", "", ""}, {"able", "", ""}, {"ible", "", ""},
		{"ment", "", ""}, {"ant", "", ""}, {"ent", "", ""}, {"ism", "", ""}, {"ate", "", ""},
		{"iti", "", ""}, {"ous", "", ""}, {"ive", "", ""}, {"ize", "", ""}, {"ion", "", "st"},
		{"al", "", ""}, {"er", "", ""}, {"ic", "", ""},
	}
)

// apply follows the rule with the longest suffix, if that lies past region.
func (s stemmer) apply(rules []rule, region int) stemmer {
	if len(s.word)-region < 2 {
		return s
	}

	last := s.word[len(s.word)-1]
	for i := range rules {
		r := &rules[i]
		if r.suffix[len(r.suffix)-1] != last || !s.ends(r.suffix) {
			continue
		}

		if r.suffix == "ative" {
			region = s.r2
		}
		at := len(s.word) - len(r.suffix)
		if at >= region && (r.after == "" || strings.IndexByte(r.after, s.word[at-1]) >= 0) {
			return s.replace(len(r.suffix), r.with)
		}
		break
	}
	return s
}

func (s stemmer) dropLast() stemmer {
	at := len(s.word) - 1
	switch {
	case at >= s.r2 && (s.ends("e") || s.ends("ll")):
		return s.replace(1, "")
	case at >= s.r1 && s.ends("e") && !endsShort(s.word[:at]):
		return s.replace(1, "")
	}
	return s
}
