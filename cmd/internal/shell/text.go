package shell

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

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

// takesAnyBytes reports whether a word of a usage line, such as "[DIR]", stands for
// something that may be in any encoding: a file's name, or another program's command line.
func takesAnyBytes(placeholder string) bool {
	name, _, _ := strings.Cut(strings.Trim(placeholder, "[]."), "[")
	return slices.Contains([]string{"DIR", "FILE", "PATH", "COMMAND"}, name)
}

// checkText refuses a value for the flag that is not text.
func (v *value) checkText(text string) error {
	if takesAnyBytes(placeholderIn(v.usage)) {
		return nil
	}

	return CheckText("the value of --"+v.name, text)
}

// checkWords refuses a positional argument that is not text. Programs run the
// hidden commands, with whatever names they come across.
func checkWords(c *cli.Command, words []string) error {
	placeholders := strings.Fields(c.ArgsUsage)
	for i, word := range words {
		placeholder := placeholders[min(i, len(placeholders)-1)]
		if c.Hidden || takesAnyBytes(placeholder) {
			continue
		}
		if err := CheckText("the "+strings.ToLower(strings.Trim(placeholder, "[].")), word); err != nil {
			return err
		}
	}

	return nil
}
