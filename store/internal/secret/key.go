package secret

import "strings"

const (
	keyOpening = "-----BEGIN "
	keyClosing = "-----END "
	keyDashes  = "-----"
)

// privateKeyAt returns the PEM or PGP private key that starts at an offset. Its
// first line alone is no secret: some of the key must follow.
func privateKeyAt(text string, at int) (Match, bool) {
	label, rest, ok := cutKeyLine(text[at:], keyOpening)
	if !ok || !strings.Contains(label, "PRIVATE KEY") {
		return Match{}, false
	}

	material, rest := cutMaterial(skipKeyHeaders(rest))
	if material == "" {
		return Match{}, false
	}
	if _, after, closed := cutKeyLine(skipMargin(rest), keyClosing); closed {
		rest = after
	}
	return Match{Kind: "private key", Start: at, End: len(text) - len(rest), Masked: label + " " + stars, Value: material}, true
}

// cutKeyLine takes the first or last line of a key off the start of text.
func cutKeyLine(text, opening string) (label, rest string, ok bool) {
	const longestLabel = 48
	text, ok = strings.CutPrefix(text, opening)
	if !ok {
		return "", "", false
	}

	end := strings.Index(text[:min(len(text), longestLabel)], keyDashes)
	if end < 0 {
		return "", "", false
	}
	return text[:end], text[end+len(keyDashes):], true
}

// skipMargin passes what parts the lines of a key: line ends, plain or escaped,
// and the marks of a quotation, a comment or a string.
func skipMargin(text string) string {
	for {
		text = strings.TrimLeft(text, " \t\r\n>#\"'")
		escaped := strings.TrimLeft(text, `\`)
		if escaped == text || escaped == "" || !strings.Contains(`nrt"`, escaped[:1]) {
			return text
		}
		text = escaped[1:]
	}
}

// skipKeyHeaders passes the lines that an encrypted key or a PGP key starts with.
func skipKeyHeaders(text string) string {
	const mostHeaders, longestHeader = 8, 200
	for range mostHeaders {
		text = skipMargin(text)
		name := (alphanumeric | hyphen).span(text)
		if name == 0 || !strings.HasPrefix(text[name:], ": ") {
			break
		}

		end := strings.IndexAny(text[:min(len(text), longestHeader)], "\n\\")
		if end < 0 {
			break
		}
		text = text[end:]
	}
	return text
}

// cutMaterial takes the lines of base64 off the start of text, and joins them.
// A short line counts only at the end of a whole key, since prose may follow a
// key that is cut short.
func cutMaterial(text string) (material, rest string) {
	const shortestLine, mostShortLines = 16, 2 // PGP ends with a checksum on its own line.
	var lines []string
	short := 0
	rest = text

	for short <= mostShortLines {
		text = skipMargin(text)
		if len(lines) > short && strings.HasPrefix(text, keyClosing) {
			return strings.Join(lines, ""), text
		}

		length := base64.span(text)
		if length == 0 {
			break
		}
		lines = append(lines, text[:length])
		text = text[length:]
		if length < shortestLine || short > 0 {
			short++
		} else {
			rest = text
		}
	}
	return strings.Join(lines[:len(lines)-short], ""), rest
}
