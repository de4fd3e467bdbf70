package audit

import (
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"scribe/store/logs"
)

// names reports whether an entry has a file's path, or for a file with an
// extension, an end of that path such as its name alone.
func names(e logs.Entry, file string) bool {
	return mentions(e.Message, file) || slices.ContainsFunc(e.Meta, func(f logs.Field) bool { return mentions(f.Value, file) })
}

func mentions(text, file string) bool {
	inPath := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_-./", r) }
	name := path.Base(file)
	for at := 0; ; at += len(name) {
		i := strings.Index(text[at:], name)
		if i < 0 {
			return false
		}
		at += i
		after := strings.TrimLeft(text[at+len(name):], ".")
		if next, _ := utf8.DecodeRuneInString(after); inPath(next) && next != '/' {
			continue
		}
		before := text[:at]
		if strings.HasSuffix(before+name, file) {
			before = before[:at+len(name)-len(file)]
			if rest := strings.TrimRightFunc(
				before,
				inPath,
			); rest == before || before[len(rest):] == "./" ||
				(before[len(rest)] == '/' && strings.HasSuffix(before, "/")) {
				return true
			}
			continue
		}
		typed := before[len(strings.TrimRightFunc(before, inPath)):] + name
		if path.Ext(name) != "" && strings.HasSuffix(file, "/"+typed) {
			return true
		}
	}
}
