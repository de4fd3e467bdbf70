package where

import (
	"slices"
	"strings"
	"unicode"

	"scribe/cmd/internal/where/terms"
	"scribe/store"
)

const (
	// maxWords bounds the memory that a pasted page takes.
	maxWords = 100

	// maxScope is the longest text before a colon that names a part of the code, as in "ui/progress: ...".
	maxScope = 40

	fillerWords = "a an the of to in on for and or is are be as at by it its with from that this when if into not no we do does should " +
		"where how what why which"
)

// task is what a user asked for, as terms.
type task struct {
	text  string
	paths []string // What may be paths or names of files in it.
	set   terms.Set
	words []word // By their numbers in set.
	isCut bool   // It has more than maxWords.

	phrases     []phrase
	aboutTests  bool
	joinedCount int

	splitter *terms.Splitter
	filler   []terms.Term
}

// word is one term of a task.
type word struct {
	text     string // As it was typed.
	isWhole  bool   // It was not a part of an identifier, so it may be a definition's name.
	isJoined bool   // It is two neighbours, which the code may write as one identifier.
	inScope  bool
}

// phrase is two words that stand next to each other, by their numbers.
type phrase [2]int

func parseTask(text string) (*task, error) {
	t := &task{text: text, paths: pathsIn(text), splitter: terms.NewSplitter()}
	tokens := strings.FieldsFunc(text, func(r rune) bool { return r != '_' && !unicode.In(r, unicode.L, unicode.N, unicode.M) })

	t.filler = t.split(fillerWords)
	t.addTokens(tokens)
	if len(t.words) == 0 { // Someone may be looking for a function called "when".
		t.filler = nil
		t.addTokens(tokens)
	}
	if len(t.words) == 0 {
		return nil, store.Invalid("the task has no words").WithHint(`describe it, as in: scribe where "retry failed charges"`)
	}

	if scope, _, found := strings.Cut(text, ": "); found && len(scope) < maxScope {
		for _, term := range t.split(scope) {
			if number, found := t.set.Find(term); found {
				t.words[number].inScope = true
			}
		}
	}
	_, t.aboutTests = t.set.Find(terms.Whole("test"))
	return t, nil
}

func (t *task) split(text string) []terms.Term {
	return t.splitter.Append(nil, []byte(text))
}

func (t *task) addTokens(tokens []string) {
	const none = -1
	last := none
	for i, token := range tokens {
		parts := t.splitter.Words(token)
		lastToken := last
		for _, part := range parts {
			for _, term := range t.split(part) {
				number, counts := t.add(term, word{text: part, isWhole: len(parts) == 1})
				if !counts {
					last = none
					continue
				}

				if last != none && !slices.Contains(t.phrases, phrase{last, number}) {
					t.phrases = append(t.phrases, phrase{last, number})
				}
				last = number
			}
		}

		if all := t.split(token); len(parts) > 1 && len(all) > 0 {
			t.add(all[len(all)-1], word{text: token, isWhole: true})
		}
		if lastToken != none && last != none && t.joinedCount < maxWords {
			joined := strings.ToLower(strings.ReplaceAll(tokens[i-1]+token, "_", ""))
			t.add(terms.Whole(joined), word{text: tokens[i-1] + " " + token, isWhole: true, isJoined: true})
		}
	}
}

// add returns a term's number, unless the term is filler or one too many.
func (t *task) add(term terms.Term, w word) (number int, counts bool) {
	if number, found := t.set.Find(term); found {
		t.words[number].isWhole = t.words[number].isWhole || w.isWhole
		return number, true
	}
	if slices.Contains(t.filler, term) {
		return 0, false
	}

	if w.isJoined {
		t.joinedCount++
	} else if len(t.words)-t.joinedCount == maxWords {
		t.isCut = true
		return 0, false
	}
	t.words = append(t.words, w)
	return t.set.Add(term), true
}
