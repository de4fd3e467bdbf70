package splice

import (
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var (
	table   = Table{Path: []string{"mcp", "scribe"}, Lines: []string{`run = "scribe"`}}
	block   = Block{Begin: "<!-- b -->", Body: "Use it.", End: "<!-- e -->"}
	command = &Commands{Lines: "check # ours", Supersedes: func(line string) bool { return strings.HasPrefix(line, "old ") }}
)

type roundTrip struct {
	name, before, after string
}

func checkRoundTrips(t *testing.T, entry Entry, cases []roundTrip) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			if got := checkAdding(t, entry, c.before); got != c.after {
				t.Errorf("Add = %q, want %q", got, c.after)
			}
			if got, err := entry.Remove(c.after); got != c.before || err != nil {
				t.Errorf("Remove = %q, %v; want %q", got, err, c.before)
			}
		})
	}
}

// checkAdding adds the entry, and checks that this only inserts and is stable.
func checkAdding(t rapid.TB, entry Entry, text string) string {
	t.Helper()
	added, err := entry.Add(text)
	if err != nil {
		t.Fatalf("Add(%q): %v", text, err)
	}
	rest := added
	for i := range len(text) {
		var found bool
		if _, rest, found = strings.Cut(rest, text[i:i+1]); !found {
			t.Fatalf("Add(%q) = %q, which lost byte %d", text, added, i)
		}
	}
	if again, err := entry.Add(added); again != added || err != nil {
		t.Fatalf("a second Add turns %q into %q, %v", added, again, err)
	}
	return added
}

func checkTaken(t *testing.T, entry Entry, text string) {
	t.Helper()
	_, addErr := entry.Add(text)
	_, removeErr := entry.Remove(text)
	if !errors.Is(addErr, ErrTaken) || !errors.Is(removeErr, ErrTaken) {
		t.Errorf("%q: Add says %v and Remove %v; want ErrTaken", text, addErr, removeErr)
	}
}

func checkRefusals(t *testing.T, entry Entry, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		if _, err := entry.Add(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("Add(%.40q) says %v, want %q", text, err, want)
		}
	}
}

func TestTableGoesLast(t *testing.T) {
	const ours = "[mcp.scribe]\nrun = \"scribe\""
	const tricky = "a = '''\n[mcp.scribe]\n''''\nb = [ # [\n  \"\\\"]\", {c.d = 1979-05-27 07:32:00Z}, -inf,\n]\n[[x]]\nmcp = true\n"
	checkRoundTrips(t, table, []roundTrip{
		{"no file", "", ours + "\n"},
		{"no final newline", "a = 1 # c", "a = 1 # c\n\n" + ours},
		{"CRLF", "[mcp.x]\r\n", "[mcp.x]\r\n\r\n[mcp.scribe]\r\nrun = \"scribe\"\r\n"},
		{"dotted keys", "mcp.x.run = 'y'\n", "mcp.x.run = 'y'\n\n" + ours + "\n"},
		{"its header inside a string", tricky, tricky + "\n" + ours + "\n"},
	})
}

func TestTableLeavesTheOwnersEntry(t *testing.T) {
	checkTaken(t, table, "[mcp.scribe]\nrun = \"scribe\"\nenabled = false\n")
	checkTaken(t, table, "[mcp.scribe]\nrun = \"scribe\"\n[mcp.scribe.env]\n")
	checkTaken(t, table, "[ 'mcp' . \"scribe\" ]\n")
	checkTaken(t, table, "[mcp]\nscribe = { run = 'x' }\n")
}

func TestTableNamesTheLineItCannotUse(t *testing.T) {
	checkRefusals(t, table, map[string]string{
		"\nmcp = { x = 1 }\n": "line 2: mcp is written in a form",
		"[[mcp]]\n":           "line 1: mcp is written in a form",
		"a = 1\n[b\n":         "line 2: it is not valid TOML",
		"a = \"\"\"\nopen\n":  "line 2: it is not valid TOML",
		"a = word\n":          "line 1: it is not valid TOML",
		"a = [1\n'x']\n":      "line 2: it is not valid TOML",
		"a = 'x' b = 2\n":     "line 1: it is not valid TOML",
	})
}

func TestBlockGoesLast(t *testing.T) {
	ours := block.Snippet()
	example := "````\n```\n" + ours + "\n````\n"
	checkRoundTrips(t, block, []roundTrip{
		{"no file", "", ours + "\n"},
		{"no final newline", "# T", "# T\n\n" + ours},
		{"blank lines at the end", "# T\n\n", "# T\n\n\n" + ours + "\n"},
		{"CRLF", "# T\r\n", "# T\r\n\r\n<!-- b -->\r\nUse it.\r\n<!-- e -->\r\n"},
		{"its markers in a fence", example, example + "\n" + ours + "\n"},
	})
}

func TestBlockIsUpdatedAndRemovedWhereItStands(t *testing.T) {
	const text = "a\n\n<!-- b -->\nOld.\n<!-- e -->\nb\n"
	if got, _ := block.Add(text); got != strings.Replace(text, "Old.", "Use it.", 1) {
		t.Errorf("Add = %q", got)
	}
	if got, _ := block.Remove(text); got != "a\n\nb\n" {
		t.Errorf("Remove = %q, want the paragraphs kept apart", got)
	}
}

func TestBlockNamesTheLineItCannotUse(t *testing.T) {
	checkRefusals(t, block, map[string]string{
		"a\n<!-- b -->\nmine\n": "line 2: no <!-- e --> closes",
		"a\n<!-- e -->\n":       "line 2: <!-- e --> is out of place",
		"a\n~~~\n":              "line 2: this code fence is never closed",
	})
}

func TestCommandGoesFirst(t *testing.T) {
	const husky = "#!/usr/bin/env sh\n. \"$(dirname -- \"$0\")/_/husky.sh\"\n"
	checkRoundTrips(t, command, []roundTrip{
		{"no file", "", scriptHeader + "check # ours\n"},
		{"exec", "#!/bin/sh\nexec other", "#!/bin/sh\ncheck # ours\nexec other"},
		{"only a first line", "#!/bin/sh", "#!/bin/sh\ncheck # ours"},
		{"no interpreter", "npm test\r\n", "check # ours\r\nnpm test\r\n"},
		{"husky 8", husky + "npm test\n", husky + "check # ours\nnpm test\n"},
	})
}

func TestAddThenRemoveRestoresAnyLines(t *testing.T) {
	for entry, lines := range map[Entry][]string{
		block:   {"", "# T", "text ", "```\n<!-- b -->\n```", "    ~~~", "> <!-- e -->"},
		command: {"", "#!/bin/sh", "# check # ours", "exit 1", ". ./_/husky.sh"},
		&table:  {"", "# [mcp.scribe]", "[t]", "a = '''\n[mcp.scribe]'''", "b = [\n1, # ]\n]"},
	} {
		rapid.Check(t, func(t *rapid.T) {
			var text string
			for _, line := range rapid.SliceOf(rapid.SampledFrom(lines)).Draw(t, "lines") {
				text += line + rapid.SampledFrom([]string{"\n", "\r\n"}).Draw(t, "end")
			}
			if rapid.Bool().Draw(t, "no final newline") {
				text = trimEnding(text)
			}
			if got, err := entry.Remove(checkAdding(t, entry, text)); got != text || err != nil {
				t.Fatalf("%q came back as %q, %v", text, got, err)
			}
		})
	}
}

// fuzzLines checks the round trip of any text that lacks the entry. A final CR
// is left out, as it joins the added LF into one line end, and so is a bare
// header, which means that nothing is left.
func fuzzLines(f *testing.F, entry Entry, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		without, _ := entry.Remove(text)
		_, err := entry.Add(text)
		if err != nil || without != text || strings.HasSuffix(text, "\r") || strings.ReplaceAll(text, "\r", "") == scriptHeader {
			return
		}
		if got, err := entry.Remove(checkAdding(t, entry, text)); got != text || err != nil {
			t.Fatalf("%q came back as %q, %v", text, got, err)
		}
	})
}

func FuzzTOML(f *testing.F) {
	fuzzLines(f, table, "a.'b' = [1, {c = \"\\\"\"}] # d\r\n[[e]]", "a = \"\"\"x\"\"\"\"", "[mcp.scribe]")
}

func FuzzMarkdown(f *testing.F) {
	fuzzLines(f, block, "# T\n```\nx\n```", "<!-- b -->\r\n<!-- e -->")
}

func FuzzShell(f *testing.F) {
	fuzzLines(f, command, "#!/bin/sh\n# c\n. \"x/_/husky.sh\"", "exit\r\n")
}

func TestAReformattedEntryIsStillOurs(t *testing.T) {
	list := Block{Begin: "<!-- b -->", Body: "## Title\n\n- One `x`.\n- Two words.", End: "<!-- e -->"}
	for text, entry := range map[string]Entry{
		"<!-- b -->\n\nTitle\n-----\n\n*   One `x`.\n*   Two\n    words.\n\n<!-- e -->\n": list,
		"[mcp.scribe]\n  run='scribe'\n": table,
	} {
		added, _ := entry.Add(text)
		removed, err := entry.Remove(text)
		if added != text || removed != "" || err != nil {
			t.Errorf("%q: Add gives %q, and Remove %q, %v", text, added, removed, err)
		}
	}
}

func TestATitleComesAndGoesWithTheFile(t *testing.T) {
	titled := block
	titled.Title = "# Title"
	checkRoundTrips(t, titled, []roundTrip{
		{"no file", "", "# Title\n\n" + block.Snippet() + "\n"},
		{"a file", "# Mine\n", "# Mine\n\n" + block.Snippet() + "\n"},
	})
}

func TestCommandsTakeThePlaceOfTheirEarlierForms(t *testing.T) {
	const earlier = "first\nold a\nold b\nlast"
	added, _ := command.Add(earlier)
	if added != "first\ncheck # ours\nlast" {
		t.Errorf("Add = %q", added)
	}

	for _, text := range []string{earlier, added, "old c\n" + added} {
		if got, _ := command.Remove(text); got != "first\nlast" {
			t.Errorf("Remove(%q) = %q", text, got)
		}
	}
}

func TestCommandsAreWrittenWithLFAndFoundWithCRLF(t *testing.T) {
	two := Commands{Lines: "check\n# ours", Supersedes: command.Supersedes}
	checkRoundTrips(t, two, []roundTrip{{"CRLF", "mine\r\n", "check\n# ours\r\nmine\r\n"}})

	if got, _ := two.Remove("check\r\n# ours\r\nmine\r\n"); got != "mine\r\n" {
		t.Errorf("Remove = %q", got)
	}
}
