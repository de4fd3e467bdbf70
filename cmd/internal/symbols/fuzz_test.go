package symbols

import (
	"bytes"
	"path/filepath"
	"testing"
)

// oneOfEach has an extension for each way of reading.
var oneOfEach = []string{".go", ".md", ".py", ".rb", ".rs", ".php", ".java", ".cs", ".cpp", ".tsx", ".ts"}

func FuzzFind(f *testing.F) {
	f.Add([]byte("<?php class A { function f() {} }\ndef f(a):\n  end\nfunc (a A) f() {}\n# h\n#if 0\nconst f = <a>{`${x}`}</a>"))
	for _, c := range samples {
		f.Add([]byte(c.source))
	}

	f.Fuzz(func(t *testing.T, content []byte) {
		for _, extension := range oneOfEach {
			checkSound(t, extension, content)
		}
	})
}

// An editor may save a file at any moment.
func TestAFileCutShortAnywhereIsRead(t *testing.T) {
	for _, c := range samples {
		for end := range len(c.source) {
			checkSound(t, filepath.Ext(c.path), []byte(c.source[:end]))
		}
	}
}

// Work that grew with the square of these would not end within the test's time limit.
func TestEndlessRepetitionIsRead(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads 40 MB")
	}

	pieces := []string{"(", "{", "<", "a<", "a.", "`${", `"#{`, "<a>{", "class a ", "def a\n", "f(a) ", "typedef ", "a = ", "#if a\n",
		"/*", "a::", "func (", "<<a ", "x=>", "struct a:"}
	for _, piece := range pieces {
		content := append([]byte("<?php\n"), bytes.Repeat([]byte(piece), 200_000/len(piece))...)
		for _, extension := range oneOfEach {
			checkSound(t, extension, content)
		}
	}
}

// checkSound checks what holds for any bytes: symbols have names, are in order, and lie in the file.
func checkSound(t *testing.T, extension string, content []byte) {
	t.Helper()
	lines := bytes.Count(content, []byte("\n")) + 1

	previous := 1
	for _, s := range Find("a"+extension, content) {
		if s.Name == "" || s.Kind == "" || s.Line < previous || s.EndLine < s.Line || s.EndLine > lines {
			t.Fatalf("%s: %+v in %.2000q", extension, s, content)
		}
		previous = s.Line
	}
}
