package commits

import (
	"slices"
	"strings"
)

// WithoutTrailers returns the body of a message without the lines that tools
// add to it, such as "Signed-off-by: ...". Git takes any closing "Key: value"
// for a trailer; here one that reads as a sentence stays, since it may be the reason.
func WithoutTrailers(body string) string {
	if body == "" {
		return ""
	}

	// A squashed commit has the signatures of its parts in the middle.
	lines := strings.Split(strings.ReplaceAll(body, "\r\n", "\n"), "\n")
	lines = slices.DeleteFunc(lines, isSignature)

	paragraphs := strings.Split(strings.Join(lines, "\n"), "\n\n")
	paragraphs = slices.DeleteFunc(paragraphs, func(paragraph string) bool { return strings.TrimSpace(paragraph) == "" })
	for i := range paragraphs {
		paragraphs[i] = strings.Trim(paragraphs[i], "\n")
	}

	for len(paragraphs) > 0 {
		last := len(paragraphs) - 1
		if paragraphs[last] = trimTrailers(paragraphs[last]); paragraphs[last] != "" {
			break
		}
		paragraphs = paragraphs[:last]
	}
	return strings.TrimRight(strings.Join(paragraphs, "\n\n"), " \t\n")
}

// trimTrailers drops the trailers that a paragraph ends in.
func trimTrailers(paragraph string) string {
	lines := strings.Split(paragraph, "\n")
	if len(lines) == 1 && strings.Trim(paragraph, "- ") == "" {
		return "" // The rule that GitHub puts above trailers.
	}

	// Below prose, "word: value" may be the end of a wrapped sentence.
	_, _, isBlock := cutKey(lines[0])
	var kept []string
	inTrailer := false
	for _, line := range lines {
		continues := inTrailer && strings.IndexAny(line, " \t") == 0
		inTrailer = continues || isKnownTrailer(line) || (isBlock && isLabel(line))
		if !inTrailer {
			kept = append(kept, line)
		}
	}
	return strings.Join(kept, "\n")
}

// cutKey splits "Key: value", and gives the key in lower case.
func cutKey(line string) (key, value string, ok bool) {
	key, value, ok = strings.Cut(line, ": ")
	key = strings.ToLower(key)
	isWord := key != "" && strings.Trim(key, "abcdefghijklmnopqrstuvwxyz0123456789-") == "" && key[0] != '-'

	return key, strings.TrimSpace(value), ok && isWord
}

func isSignature(line string) bool {
	key, value, ok := cutKey(line)
	return ok && strings.HasSuffix(key, "-by") && strings.HasSuffix(value, ">")
}

func isKnownTrailer(line string) bool {
	if strings.HasPrefix(line, "(cherry picked from commit ") {
		return true
	}

	key, value, ok := cutKey(line)
	if ok && strings.HasSuffix(key, "-by") {
		return true // A name can be as long as a sentence.
	}
	if !ok || isSentence(value) {
		return false
	}
	for _, ending := range []string{"-id", "-to", "-on", "-with", "-url"} {
		if strings.HasSuffix(key, ending) {
			return true
		}
	}

	isCapital := line[0] != key[0]
	return isCapital && slices.Contains([]string{"cc", "closes", "fixes", "link", "ref", "refs", "resolves"}, key)
}

// isSentence tells prose from an address, a link, a list of tickets and a commit with its subject.
func isSentence(value string) bool {
	const fewestWords = 4

	words := strings.Fields(value)
	if len(words) < fewestWords || strings.Contains(value, "@") || strings.Contains(value, `("`) {
		return false
	}
	return !strings.ContainsAny(words[0], "0123456789#/")
}

// isLabel reports whether a line gives one word for a key, as "Ticket: PAY-7" does.
func isLabel(line string) bool {
	key, value, ok := cutKey(line)
	explains := slices.Contains([]string{"because", "cause", "note", "reason", "why"}, key)

	return ok && !explains && !strings.Contains(value, " ")
}
