package evidence

import (
	"fmt"
	"regexp"
	"strings"

	"scribe/store/text"
)

// Excerpt returns the end of a command's output as it may be logged: with its
// secrets masked, without colours, and without the workspace's absolute path.
func Excerpt(output, root string) string {
	const (
		mostLines = 30
		mostBytes = 2000
	)

	// A code for a colour may be all that parts a secret from a word, or may stand inside one.
	terminalCodes := regexp.MustCompile(`\x1b(\[[0-?]*[ -/]*[@-~]|\][^\a\x1b\n]*(\a|\x1b\\)|\(B)`)
	output = text.MaskSecrets(terminalCodes.ReplaceAllString(text.MaskSecrets(output), ""))
	if len(root) > 1 {
		output = strings.NewReplacer(root+"/", "", root+`\`, "").Replace(output)
	}

	lines := strings.Split(strings.TrimRight(output, " \t\r\n"), "\n")
	lines = lines[max(len(lines)-mostLines, 0):]
	for i, line := range lines {
		line = strings.TrimRight(line, "\r")
		lines[i] = line[strings.LastIndexByte(line, '\r')+1:] // A progress bar leaves only its last state.
	}

	output = strings.Join(lines, "\n")
	if len(output) > mostBytes {
		output = "…" + strings.ToValidUTF8(output[len(output)-mostBytes:], "")
	}
	return strings.ToValidUTF8(output, "\ufffd")
}

// NameFew names the first few of a list, and counts the rest.
func NameFew(names []string) string {
	const most = 3

	named := text.MaskSecrets(strings.Join(names[:min(len(names), most)], ", "))
	if len(names) > most {
		named += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return named
}
