package splice

import (
	"path"
	"regexp"
	"strings"
)

// notProse matches a comment and a code span, in which an @ imports nothing.
const notProse = "(?s:<!--.*?-->)|`+[^`\n]*`+"

// Imports reports whether markdown has an @ before the path of a file, outside code and comments.
func Imports(text, file string) bool {
	var prose strings.Builder
	fence := ""

	for whole := range strings.Lines(text) {
		run, info := fenceOf(strings.TrimRight(whole, " \t\r\n"))
		isIndentedCode := strings.HasPrefix(whole, "    ") || strings.HasPrefix(whole, "\t")
		switch {
		case fence != "":
			if strings.HasPrefix(run, fence) && info == "" {
				fence = ""
			}
		case run != "":
			fence = run
		case !isIndentedCode:
			prose.WriteString(whole)
		}
	}

	for word := range strings.FieldsSeq(regexp.MustCompile(notProse).ReplaceAllString(prose.String(), " ")) {
		if target, isImport := strings.CutPrefix(word, "@"); isImport && path.Clean(target) == file {
			return true
		}
	}
	return false
}
