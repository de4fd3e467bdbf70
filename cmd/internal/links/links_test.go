package links

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"scribe/store/logs"
)

func idOf(letter string) string { return strings.Repeat(letter, 24) }

// history reads entries such as "a", "b>a" and "c>ab", the oldest first, and
// returns them the newest first. Each is a decision with its letter as its text.
func history(text string) []logs.Entry {
	var entries []logs.Entry
	for i, word := range strings.Fields(text) {
		name, replaced, _ := strings.Cut(word, ">")
		e := logs.Entry{ID: idOf(name), Message: name, Time: time.Unix(int64(i), 0), Meta: logs.Meta{{Key: KindKey, Value: Decision}}}

		var ids []string
		for _, letter := range replaced {
			ids = append(ids, idOf(string(letter)))
		}
		if ids != nil {
			e.Meta = e.Meta.With(SupersedesField(ids))
		}
		entries = append(entries, e)
	}
	slices.Reverse(entries)
	return entries
}

func letters(ids []string) (s string) {
	for _, id := range ids {
		s += id[:1]
	}
	return s
}

// outline gives each chain as "c>ba", with "?" before an absent entry, and each disagreement as "a!cb".
func outline(d Decisions) string {
	var words []string
	for _, c := range d.Standing {
		word := c.Entry.ID[:1] + ">" + letters(IDs(c.Replaced))
		if c.Absent != nil {
			word += "?" + letters(c.Absent)
		}
		words = append(words, strings.TrimSuffix(word, ">"))
	}
	for _, open := range d.Disagreements {
		words = append(words, open.Over.ID[:1]+"!"+letters(IDs(open.Rivals)))
	}
	return strings.Join(words, " ")
}

func TestDecisionsThatStand(t *testing.T) {
	for _, c := range []struct{ name, history, want string }{
		{"no links", "a b", "b a"},
		{"a chain", "a b>a c>b", "c>ba"},
		{"a clock that was behind", "b>a a", "b>a"},
		{"a fork", "a b>a c>a", "c>a b>a a!cb"},
		{"a fork with one side continued", "a b>a c>a d>b", "d>ba c>a a!cd"},
		{"a fork that is settled", "a b>a c>a d>bc", "d>bca"},
		{"two forks with the same ends", "a b c>ab d>ab", "d>ab c>ab b!dc"},
		{"an absent entry", "b>a", "b>?a"},
		{"an entry that names itself", "a>a", "a"},
		{"a circle", "a>c b>a c>b", "c>ba"},
	} {
		entries := history(c.history)
		if got := outline(NewGraph(entries, nil).Among(entries)); got != c.want {
			t.Errorf("%s: %q gives %q, not %q", c.name, c.history, got, c.want)
		}
	}
}

func TestTheSameWordsAreNoDisagreement(t *testing.T) {
	entries := history("a b>a c>a")
	entries[0].Message = entries[1].Message
	if rivals := NewGraph(entries, nil).Rivals(entries[2]); rivals != nil {
		t.Errorf("the rivals are %v", IDs(rivals))
	}
}

func TestARepeatedEntryIsOneSuccessor(t *testing.T) {
	entries := history("a b>a b>a")
	if got := letters(NewGraph(entries, nil).SupersededBy(entries[2])); got != "b" {
		t.Errorf("the successors are %q", got)
	}
}

func TestALinkFollowsAnAcceptedEntry(t *testing.T) {
	entries := history("f b>a")
	twice := map[string]string{idOf("a"): idOf("e"), idOf("e"): idOf("f")}
	if got := outline(NewGraph(entries, twice).Among(entries)); got != "b>f" {
		t.Errorf("by tombstones: %q", got)
	}

	entries[1].Meta = entries[1].Meta.With(logs.Field{Key: logs.AcceptedKey, Value: idOf("a")})
	if !NewGraph(entries[:1], nil).IsSuperseded(entries[1]) {
		t.Error("by its metadata, the accepted entry still stands")
	}
}

func TestLinksWrittenByHand(t *testing.T) {
	for value, want := range map[string]string{
		"AAAAAAAA":                "[aaaaaaaa]",
		`["aaaaaaaa","bbbbbbbb"]`: "[aaaaaaaa bbbbbbbb]",
		"the old plan, 2024":      "[]",
	} {
		if got := fmt.Sprint(Supersedes(logs.Entry{Meta: logs.Meta{{Key: SupersedesKey, Value: value}}})); got != want {
			t.Errorf("%q names %s", value, got)
		}
	}
}

func TestAbout(t *testing.T) {
	e := logs.Entry{Meta: logs.Meta{AboutField([]string{"a,b.go", "src"})}}
	for file, want := range map[string]bool{"a,b.go": true, "src/x.go": true, "src2/x.go": false, "b.go": false} {
		if IsAbout(e, file) != want {
			t.Errorf("about %s: %v", file, !want)
		}
	}
	if !IsAbout(logs.Entry{Meta: logs.Meta{{Key: AboutKey, Value: "main.go"}}}, "main.go") {
		t.Error("a plain value names no file")
	}
}

func TestHandOffsThatStand(t *testing.T) {
	for _, c := range []struct{ name, left, on, want string }{
		{"none", "", "main", ""},
		{"a later one replaces it", "main:1 main:2", "main", "2"},
		{"a branch just cut", "old:1 main:2", "feature", "2"},
		{"a branch with its own", "main:1 feature:2", "feature", "2"},
		{"a squash into a branch with none", "feature:1 feature:2", "main", "2"},
		{"a merge into a branch with its own", "old:1 main:2 feature:3 feature:4", "main", "2 4"},
		{"a detached HEAD", "HEAD:1 main:2", NoBranch, "2"},
	} {
		var entries []logs.Entry
		for _, word := range slices.Backward(strings.Fields(c.left)) {
			branch, text, _ := strings.Cut(word, ":")
			entries = append(entries, logs.Entry{Meta: HandOffFields(text, branch)})
		}

		var texts []string
		for _, h := range StandingOn(c.on, entries) {
			texts = append(texts, h.Text)
		}
		if got := strings.Join(texts, " "); got != c.want {
			t.Errorf("%s: %q stands, not %q", c.name, got, c.want)
		}
	}
}
