package splice

import (
	"strings"
	"testing"
)

var (
	patterns = []string{"a*", "b/**"}
	inJSON   = JSONList{Path: []string{"skip"}, Values: patterns}
	inTOML   = TOMLList{Table: []string{"tool", "fmt"}, Key: "skip", Values: patterns}
	inYAML   = YAMLList{Key: "skip", Values: patterns}
	inIgnore = IgnoreRules{Patterns: patterns}
)

// withMarks puts the mark in the place of each @.
func withMarks(text string) string {
	return strings.ReplaceAll(text, "@", mark)
}

func TestAJSONListIsMadeOrExtended(t *testing.T) {
	checkRoundTrips(t, inJSON, []roundTrip{
		{"no file", "", "{\n  \"skip\": [\"a*\", \"b/**\"]\n}\n"},
		{"one line", `{"skip": ["x"]}`, `{"skip": ["x", "a*", "b/**"]}`},
		{"a comment", "{\"skip\": [\n\t\"x\", // why\n]}", "{\"skip\": [\n\t\"x\", // why\n\t\"a*\",\n\t\"b/**\",\n]}"},
	})
	checkRefusals(t, inJSON, map[string]string{`{"skip": "x"}`: `line 1: "skip" should be an array`})
}

func TestATOMLListIsMadeOrExtended(t *testing.T) {
	elements := withMarks("  \"a*\",@\n  \"b/**\",@\n")
	array := withMarks("skip = [@\n" + elements + "]@\n")

	checkRoundTrips(t, inTOML, []roundTrip{
		{"no table", "[tool.fmt.x]\ny = 1\n", withMarks("[tool.fmt.x]\ny = 1\n\n[tool.fmt]@\n") + array},
		{"no key", "[tool.fmt] # c\ny = 1\n", "[tool.fmt] # c\n" + array + "y = 1\n"},
		{"an array", "[tool.fmt]\nskip = [ # c\n  'x'\n]", "[tool.fmt]\nskip = [ # c\n" + elements + "  'x'\n]"},
		{"the owner has them", "[tool]\nfmt.skip = ['b/**', 'a*']", "[tool]\nfmt.skip = ['b/**', 'a*']"},
	})
	if got := checkAdding(t, inTOML, "[tool.fmt]\nskip = ['x']\n"); got != "[tool.fmt]\nskip = [\n"+elements+"  'x']\n" {
		t.Errorf("an array on one line became %q", got)
	}

	checkRefusals(t, inTOML, map[string]string{
		"[tool.fmt]\nskip = 'x'": "line 2: skip should be an array",
		"[tool]\nfmt = {y = 1}":  "line 2: tool.fmt is written in a form",
		"[tool]\nfmt.y = 1":      "line 2: tool.fmt is written in a form",
	})
}

func TestAYAMLListIsMadeOrExtended(t *testing.T) {
	checkRoundTrips(t, inYAML, []roundTrip{
		{"no key", "fix: true\n", withMarks("fix: true\n\nskip:@\n  - \"a*\"@\n  - \"b/**\"@\n")},
		{"a list", "skip: # c\r\n- x\r\n", withMarks("skip: # c\r\n- \"a*\"@\r\n- \"b/**\"@\r\n- x\r\n")},
	})
	checkRefusals(t, inYAML, map[string]string{
		"skip: [x]\n":       "it is written in a style",
		"{fix: true}\n":     "it is written in a style",
		"a: 1\n---\nb: 2\n": "it is written in a style",
		"skip: x\n":         "line 1: skip should be a list",
		"- x\n":             "it is not a valid mapping",
	})
}

func TestMarkedLinesStayWhileTheOwnersDependOnThem(t *testing.T) {
	for text, entry := range map[string]Entry{
		"[tool.fmt]\nskip = [@\n  'mine',\n]@\n":         inTOML,
		"[other]\n[tool.fmt]@\nskip = []@\nmine = 1\n":   inTOML,
		"other:\n  - x\nskip:@\n  - \"a*\"@\n  - mine\n": inYAML,
	} {
		if got, err := entry.Remove(withMarks(text)); err == nil {
			t.Errorf("Remove(%q) = %q", text, got)
		}
	}
}

func TestIgnoreRulesOnlyGrow(t *testing.T) {
	checkRoundTrips(t, inIgnore, []roundTrip{
		{"no file", "", inIgnore.Snippet() + "\n"},
		{"the owner has one", "a*\n", "a*\n\n" + inIgnore.Snippet() + "\n"},
	})

	shared := IgnoreRules{Patterns: []string{"other", "a*"}}.Snippet()
	if got := checkAdding(t, inIgnore, shared); got != strings.Replace(shared, "a*", "a*\nb/**", 1) {
		t.Errorf("a shared block became %q", got)
	}
	if got, _ := inIgnore.Remove(shared); got != "other" {
		t.Errorf("removal left %q", got)
	}
}

func FuzzLists(f *testing.F) {
	for _, seed := range []string{"", "[tool.fmt]\nskip = ['x']", "skip:\n  - x\n", `{"skip": ["x",]}`, inIgnore.Snippet()} {
		f.Add(seed)
	}

	f.Fuzz(func(t *testing.T, text string) {
		for _, entry := range []Entry{inJSON, inTOML, inYAML, inIgnore} {
			_, _ = entry.Remove(text) // Any text must end, without a panic.
			if _, err := entry.Add(text); err == nil {
				checkAdding(t, entry, text)
			}
		}
	})
}
