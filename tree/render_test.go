package tree_test

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"scribe/tree"
)

func TestEachFormat(t *testing.T) {
	scanned := scan(t, folder(t, "b.txt", "A&.md", "Src/x", "big/1", "big/sub/2", "empty/", "self -> self"), tree.Options{})
	for format, want := range map[tree.Format]string{
		tree.XML: `<?xml version="1.0" ?>
<project_structure>
  <dir name="root">
    <dir name="big">
      <summary count="2"/>
    </dir>
    <dir name="empty"/>
    <dir name="Src">
      <file>x</file>
    </dir>
    <file>A&amp;.md</file>
    <file>b.txt</file>
  </dir>
  <warnings>
    <warning>symlink_loop: self -> self</warning>
  </warnings>
</project_structure>
`,
		tree.Text: `root/
├── big/ (2 files)
├── empty/
├── Src/
│   └── x
├── A&.md
└── b.txt

4 folders, 5 files
symlink_loop: self -> self
`,
		tree.JSON: `{"root":{"type":"dir","name":"root","count":5,"children":[` +
			`{"type":"dir","name":"big","count":2,"summarized":true},{"type":"dir","name":"empty","count":0,"children":[]},` +
			`{"type":"dir","name":"Src","count":1,"children":[{"type":"file","name":"x"}]},` +
			`{"type":"file","name":"A&.md"},{"type":"file","name":"b.txt"}]},` +
			`"warnings":[{"type":"symlink_loop","path":"self","target":"self"}]}` + "\n",
		tree.Paths: "A&.md\nSrc/x\nb.txt\nbig/ (2 files)\n",
	} {
		if got := render(t, scanned, tree.View{Format: format, MaxFiles: 1}); got != want {
			t.Errorf("%s: got\n%s", format, got)
		}
	}
	if got := render(t, scanned, tree.View{Format: tree.Text, Color: true}); !strings.Contains(got, "\x1b[1;34mSrc/\x1b[0m") {
		t.Errorf("no colour in %q", got)
	}
}

func TestTheThresholdCountsAtAnyDepthAndSparesTheRoot(t *testing.T) {
	entries := []string{"over/one more"}
	for i := range 50 {
		entries = append(entries, fmt.Sprint("at/sub/", i), fmt.Sprint("over/sub/", i))
	}
	scanned := scan(t, folder(t, entries...), tree.Options{})
	for view, want := range map[tree.View]string{
		{}:                            "50 files, summaries [51]",
		{MaxFiles: 49}:                "0 files, summaries [50 51]",
		{ExpandLarge: true}:           "101 files, summaries []",
		{ExpandLarge: true, Depth: 1}: "0 files, summaries [50 51]",
		{ExpandLarge: true, Depth: 2}: "1 files, summaries [50 50]",
	} {
		names, summaries := parseXML(t, render(t, scanned, view))
		if got := fmt.Sprintf("%d files, summaries %v", len(names), summaries); got != want {
			t.Errorf("%+v: got %s, want %s", view, got, want)
		}
	}
}

// parseXML returns the names of the files and the counts of the summaries.
func parseXML(t *testing.T, document string) (names []string, summaries []int) {
	t.Helper()
	decoder := xml.NewDecoder(strings.NewReader(document))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return names, summaries
		}
		must(t, err)
		var element struct {
			Text  string `xml:",chardata"`
			Count int    `xml:"count,attr"`
		}
		switch start, _ := token.(xml.StartElement); start.Name.Local {
		case "file":
			must(t, decoder.DecodeElement(&element, &start))
			names = append(names, element.Text)
		case "summary":
			must(t, decoder.DecodeElement(&element, &start))
			summaries = append(summaries, element.Count)
		}
	}
}

func TestAnyNameGivesWellFormedOutput(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("other systems refuse such names")
	}
	exact := []string{"<a>&\"'", "]]>", "a\tb", "a\nb", "a\rb", `a\b`, "第一章 📦", "\u202eexe", "\u0085", " a "}
	odd := []string{"\x01", "\x1b[31m", "\xff\xfe", "\xed\xa0\x80", "\uffff", "\x7f"}
	var entries []string
	for _, name := range slices.Concat(exact, odd) {
		entries = append(entries, name+"/"+name, name+"/link"+name+" -> link"+name)
	}
	scanned := scan(t, folder(t, entries...), tree.Options{})
	for _, format := range formats {
		out := render(t, scanned, tree.View{Format: format})
		isUnsafe := func(r rune) bool { return (r != '\n' && unicode.IsControl(r)) || r == '\u202e' }
		if !utf8.ValidString(out) || strings.ContainsFunc(out, isUnsafe) {
			t.Errorf("%s is not safe to print: %q", format, out)
		}
	}
	var document struct {
		Root struct{ Children []struct{ Name string } }
	}
	must(t, json.Unmarshal([]byte(render(t, scanned, tree.View{Format: tree.JSON})), &document))
	inXML, _ := parseXML(t, render(t, scanned, tree.View{}))
	for _, name := range exact {
		if !slices.Contains(inXML, name) || !slices.Contains(document.Root.Children, struct{ Name string }{name}) {
			t.Errorf("%q does not read back", name)
		}
	}
	agreesWithGit(t, repository(t, "a\tb", "a\nb/c", `a"b`, `a\b`, "\x01", "\x7f", "第"), "")
}

func TestSanitizedNames(t *testing.T) {
	scanned := scan(t, folder(t, "my dir/é+a_b-1.c"), tree.Options{})
	for _, format := range formats {
		out := render(t, scanned, tree.View{Format: format, SanitizeNames: true})
		if !strings.Contains(out, "my_dir") || !strings.Contains(out, "__a_b-1.c") {
			t.Errorf("%s: got %s", format, out)
		}
	}
}

func TestAnInvalidViewWritesNothing(t *testing.T) {
	scanned := scan(t, folder(t, "a"), tree.Options{})
	for _, view := range []tree.View{{Format: "yaml"}, {Depth: -1}, {MaxFiles: -1}, {Budget: -1}, {Budget: 1}} {
		var out strings.Builder
		if _, err := scanned.Render(&out, view); err == nil || out.Len() > 0 {
			t.Errorf("%+v: wrote %q, %v", view, out.String(), err)
		}
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	reader, writer := io.Pipe()
	must(t, reader.Close())
	if _, err := scan(t, folder(t, "a"), tree.Options{}).Render(writer, tree.View{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
