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
	name := path.Base(file)
	for at := 0; ; at += len(name) {
		i := strings.Index(text[at:], name)
		if i < 0 {
			return false
		}
		at += i

		// A full stop after the name may end the sentence.
		next, _ := utf8.DecodeRuneInString(strings.TrimLeft(text[at+len(name):], "."))
		goesOn := inPath(next) && next != '/'
		if !goesOn && leadsTo(text[:at+len(name)], file) {
			return true
		}
	}
}

// leadsTo reports whether the path at the end of a text stands for a file.
func leadsTo(text, file string) bool {
	if before, hasWholePath := strings.CutSuffix(text, file); hasWholePath {
		lead := pathAtEnd(before)
		isAbsolute := strings.HasPrefix(lead, "/") && strings.HasSuffix(lead, "/")
		return lead == "" || lead == "./" || isAbsolute
	}

	name := path.Base(file)
	typed := pathAtEnd(strings.TrimSuffix(text, name)) + name
	return path.Ext(name) != "" && strings.HasSuffix(file, "/"+typed)
}

func pathAtEnd(text string) string {
	return text[len(strings.TrimRightFunc(text, inPath)):]
}

func inPath(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_-./", r)
}
