package splice

import (
	"errors"
	"slices"
	"strings"
)

// mark ends each line that is added to a list in TOML or YAML.
const mark = " # scribe install"

// marked returns the lines, each with the mark.
func marked(lines ...string) string {
	return strings.Join(lines, mark+"\n") + mark
}

// lacking returns those of the wanted strings that a list does not have.
func lacking(list, wanted []string) []string {
	return slices.DeleteFunc(slices.Clone(wanted), func(value string) bool { return slices.Contains(list, value) })
}

// findMarked returns the first run of marked lines, or a start of -1.
func findMarked(text string) (start, stop int) {
	start = -1
	offset := 0
	for whole := range strings.Lines(text) {
		line := trimEnding(whole)
		switch isMarked := strings.HasSuffix(line, mark); {
		case !isMarked && start >= 0:
			return start, stop
		case isMarked && start < 0:
			start = offset
		}

		stop = offset + len(line)
		offset += len(whole)
	}
	return start, stop
}

// removeMarked cuts out the marked lines, provided that what is left passes the check.
func removeMarked(text string, check func(rest string) bool) (string, error) {
	rest := text
	for start, stop := findMarked(rest); start >= 0; start, stop = findMarked(rest) {
		rest = cutBlock(rest, start, stop)
	}

	if rest != text && !check(rest) {
		return "", errors.New("lines of your own depend on those that end in" + mark)
	}
	return rest, nil
}

// insertBelow puts lines under the line that holds the offset.
func insertBelow(text string, offset int, lines string) string {
	at := lineStop(text, offset)
	return text[:at] + inStyleOf(text, "\n"+lines) + text[at:]
}
