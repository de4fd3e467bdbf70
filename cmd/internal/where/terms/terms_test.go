package terms

import (
	"slices"
	"strings"
	"testing"

	"scribe/store/search"
)

func split(text string) []Term {
	return NewSplitter().Append(nil, []byte(text))
}

func TestWords(t *testing.T) {
	for token, want := range map[string]string{
		"parseURL":     "parse URL",
		"HTTPServer":   "HTTP Server",
		"URLsOf":       "URLs Of",
		"__init__":     "init",
		"MAX_RETRIES":  "MAX RETRIES",
		"sha256Sum":    "sha256 Sum",
		"größe_ändern": "größe ändern",
	} {
		if got := strings.Join(NewSplitter().Words(token), " "); got != want {
			t.Errorf("%s: got %q, want %q", token, got, want)
		}
	}
}

func TestSpellingsOfANameHaveTheSameTerms(t *testing.T) {
	want := append(split("retried counts"), Whole("retrycount"))
	for _, name := range []string{"retryCount", "RetryCount", "retry_count", "RETRY_COUNT", "_retry__count"} {
		if got := split(name); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestAWordHasTheStemThatSearchGivesIt(t *testing.T) {
	words := strings.Fields("is as dying skies rational electric fluently organism adoption payment operator luxuri tried queue")
	for _, start := range []string{"", "i", "retr", "nationa", "organis", "authenti", "connectio", "statemen", "processin"} {
		for last := 'a'; last <= 'z'; last++ {
			words = append(words, start+string(last))
		}
	}

	splitter := NewSplitter()
	for _, word := range words {
		if stem := search.Terms(word)[0]; splitter.Append(nil, []byte(word))[0] != Whole(stem) {
			t.Errorf("%s does not count as %s", word, stem)
		}
	}
}

func TestAccentsAndScriptsWithoutSpaces(t *testing.T) {
	for text, part := range map[string]string{"Café": "cafe", "数据库连接": "连接"} {
		if !slices.Contains(split(text), split(part)[0]) {
			t.Errorf("%s is not found by %s", text, part)
		}
	}
}

func TestDataHasNoTerms(t *testing.T) {
	for _, text := range []string{"", "+-*/ \x00", "___", "0xDEADBEEF", strings.Repeat("aB3", maxToken)} {
		if got := split(text); len(got) > 0 {
			t.Errorf("%.20q has %d terms", text, len(got))
		}
	}
}

func TestCountsStopAtTheirMost(t *testing.T) {
	var set Set
	often := set.Add(Whole("often"))
	never := set.Add(Whole("never"))
	if set.Add(Whole("often")) != often || set.Len() != 2 {
		t.Fatal("a term was added twice")
	}

	counts := set.Count(split(strings.Repeat("often ", 2*MaxCount)))
	if counts[often] != MaxCount || counts.Has(never) {
		t.Errorf("got %v", counts)
	}
	if counts := set.Count(split("other words")); counts != nil || counts.Has(often) {
		t.Errorf("a text without the terms has %v", counts)
	}
}

// A splitter remembers stems, which must not change what it finds.
func FuzzAppend(f *testing.F) {
	for _, seed := range []string{"parseHTTPHeader(a_b)", "\xff\xfeA_", "É_é 0x 数", "A", "_9Z9z"} {
		f.Add(seed)
	}

	used := NewSplitter()
	f.Fuzz(func(t *testing.T, text string) {
		if got, want := used.Append(nil, []byte(text)), split(text); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
		if got, want := strings.Join(used.Words(text), ""), strings.ReplaceAll(text, "_", ""); got != want {
			t.Errorf("the words make %q, not %q", got, want)
		}
	})
}
