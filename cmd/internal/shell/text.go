package shell

import (
	"slices"
	"strings"
	"unicode/utf8"

	"scribe/store"
)

// CheckText refuses an argument that JSON could not carry unchanged. It names
// the first wrong byte, and does not quote the text, which may be secret.
func CheckText(what, text string) error {
	if utf8.ValidString(text) {
		return nil
	}

	at := 0
	for {
		r, size := utf8.DecodeRuneInString(text[at:])
		if r == utf8.RuneError && size == 1 {
			return store.Invalid("%s is not valid UTF-8: its byte %d is 0x%02x", what, at+1, text[at]).
				WithHint("convert it, for example with: iconv -f WINDOWS-1252 -t UTF-8")
		}
		at += size
	}
}

// isPath reports whether a word of a usage line, such as "[DIR]", stands for a
// path. A file's name is the one thing that may be in any encoding.
func isPath(placeholder string) bool {
	name, _, _ := strings.Cut(strings.Trim(placeholder, "[]."), "[")
	return slices.Contains([]string{"DIR", "FILE", "PATH"}, name)
}

// checkValue refuses a value for the flag that is not text.
func (f Flag) checkValue(value string) error {
	_, rest, _ := strings.Cut(f.usage, "`")
	if placeholder, _, _ := strings.Cut(rest, "`"); isPath(placeholder) {
		return nil
	}
	return CheckText("the value of --"+f.Names[0], value)
}

// checkWords refuses a positional argument that is not text. Programs run the
// hidden commands, with whatever names they come across.
func (c *Command) checkWords(words []string) error {
	placeholders := strings.Fields(c.Args)
	for i, word := range words {
		placeholder := placeholders[min(i, len(placeholders)-1)]
		if c.Hidden || isPath(placeholder) {
			continue
		}
		if err := CheckText("the "+strings.ToLower(strings.Trim(placeholder, "[].")), word); err != nil {
			return err
		}
	}
	return nil
}
