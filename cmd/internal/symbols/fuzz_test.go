package symbols

import (
	"bytes"
	"testing"
)

// oneOfEach has an extension for each way of reading.
var oneOfEach = []string{".go", ".md", ".py", ".rb", ".rs", ".php", ".java", ".cs", ".cpp", ".tsx", ".ts"}

func FuzzFind(f *testing.F) {
	f.Add([]byte("<?php class A { function f() {} }\ndef f(a):\n  end\nfunc (a A) f() {}\n# h\n#if 0\nconst f = <a>{`${x}`}</a>"))

	f.Fuzz(func(t *testing.T, content []byte) {
		for _, extension := range oneOfEach {
			checkSound(t, extension, content)
		}
	})
}

// checkSound checks what holds for any bytes: symbols have names, are in order, and lie in the file.
func checkSound(t *testing.T, extension string, content []byte) {
	t.Helper()
	lines := bytes.Count(content, []byte("\n")) + 1

	previous := 1
	for _, s := range Find("a"+extension, content) {
		if s.Name == "" || s.Kind == "" || s.Line < previous || s.EndLine < s.Line || s.EndLine > lines {
			t.Fatalf("%s: %+v in %q", extension, s, content)
		}
		previous = s.Line
	}
}
