package markdown

import (
	"fmt"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"
)

// TextEdit finds text and replaces it. A newline in Find matches either line end,
// and an accented letter either Unicode form.
type TextEdit struct {
	Find, Replace string

	// Mode is "literal" (the default), "prefix" (literal, at the start of a
	// line) or "regex". In a regex ^ and $ match at each line, and Replace may
	// use \1, \g<name>, $1, ${name}, \n, \t, \\ and \$.
	Mode string

	Scope        string // "section:ID" (also of a checklist item) or "line:N"; the whole body if empty
	All          bool   // replace every match; otherwise several are an error
	AllowNoMatch bool
}

// replacement puts text in place of the bytes [start, end).
type replacement struct {
	start, end int
	text       string
}

// ReplaceText applies the edit to the body and counts the matches. Malformed
// frontmatter is searched too, so that it can be repaired.
func (d *Document) ReplaceText(edit TextEdit) (edited []byte, matches int, err error) {
	if edit.Find == "" {
		return nil, 0, refuse("REPLACE_TEXT_MISSING_FIND", "the text to find is empty")
	}
	start, end, err := d.scope(edit.Scope)
	if err != nil {
		return nil, 0, err
	}

	found, err := edit.matches(toLF(d.src[start:end]))
	if err != nil {
		return nil, 0, err
	}
	d.locate(found, start, end)

	switch {
	case len(found) == 0 && edit.AllowNoMatch:
		return []byte(d.src), 0, nil
	case len(found) == 0 && edit.Scope != "":
		return nil, 0, refuse("REPLACE_TEXT_NO_MATCH", "%.200q is not in %s", edit.Find, edit.Scope)
	case len(found) == 0:
		return nil, 0, refuse("REPLACE_TEXT_NO_MATCH", "%.200q is not in the body", edit.Find)
	case len(found) > 1 && !edit.All:
		return nil, 0, d.ambiguous("REPLACE_TEXT_AMBIGUOUS", fmt.Sprintf("%.200q", edit.Find), d.linesOf(found))
	}

	for i, r := range found {
		found[i].text = d.keepLineEnds(d.src[r.start:r.end], r.text)
	}
	edited, err = d.checked(replaceAll("", d.src, found))
	return edited, len(found), err
}

// scope returns the bytes of the file to search.
func (d *Document) scope(scope string) (start, end int, err error) {
	head := len(d.head())
	kind, name, _ := strings.Cut(scope, ":")
	switch kind = strings.TrimSpace(kind); {
	case scope == "":
		if _, malformed := d.frontBlock(); malformed != nil {
			head = len(d.mark)
		}
		return head, len(d.src), nil
	case kind == "section" && name != "":
		if it, isItem := d.itemScope(name); isItem {
			return head + d.start(it.line), head + d.start(it.end), nil
		}
		i, err := d.find(name)
		if err != nil {
			return 0, 0, err
		}
		s := d.sections()[i]
		return head + d.contentStart(s), head + d.start(s.end), nil
	case kind == "line":
		line, err := strconv.Atoi(strings.TrimSpace(name))
		if err != nil {
			break
		}
		if line < 1 || line > d.LineCount() {
			return 0, 0, refuse("REPLACE_TEXT_SCOPE_LINE_MISSING", "there is no line %d: the body has %d lines", line, d.LineCount())
		}
		return head + d.start(line-1), head + d.start(line), nil
	}
	return 0, 0, refuse("REPLACE_TEXT_SCOPE_INVALID", `the scope %q is neither "section:ID" nor "line:N"`, scope)
}

// itemScope returns the one checklist item with an ID, unless a section has that ID too.
func (d *Document) itemScope(id string) (found item, ok bool) {
	id = strings.TrimSpace(id)
	items := slices.DeleteFunc(d.items(0, d.LineCount()), func(it item) bool { return it.id != id })
	if id == "" || len(items) != 1 || slices.Contains(d.sectionIDs(), id) {
		return item{}, false
	}
	return items[0], true
}

func (e TextEdit) matches(text string) ([]replacement, error) {
	switch e.Mode {
	case "", "literal", "prefix":
		if found := e.literalMatches(text); len(found) > 0 && !e.All {
			return found, nil
		}
		return e.matchesInAnyForm(text)
	case "regex":
		return e.regexMatches(text)
	}

	return nil, refuse("REPLACE_TEXT_MATCH_MODE_INVALID", "the match mode %q is not literal, prefix or regex", e.Mode)
}

// matchesInAnyForm is literalMatches, whichever Unicode form the text is in.
func (e TextEdit) matchesInAnyForm(text string) ([]replacement, error) {
	quoted := regexp.QuoteMeta(e.Find)
	if InAnyUnicodeForm(quoted) == quoted || !utf8.ValidString(quoted) {
		return e.literalMatches(text), nil
	}

	if e.Mode == "prefix" {
		quoted = "^" + quoted
	}
	found, err := TextEdit{Find: quoted}.regexMatches(text)
	for i := range found {
		found[i].text = e.Replace
	}

	return found, err
}

func (e TextEdit) literalMatches(text string) []replacement {
	find := toLF(e.Find)
	needle := find
	if e.Mode == "prefix" {
		text = "\n" + text
		needle = "\n" + find
	}

	var found []replacement
	for from := 0; ; {
		n := strings.Index(text[from:], needle)
		if n < 0 {
			return found
		}
		found = append(found, replacement{start: from + n, end: from + n + len(find), text: e.Replace})
		from += n
		if !e.All && len(found) == 1 {
			from++ // a second match makes the first a guess even if they overlap
		} else {
			from += len(find)
		}
	}
}

func (e TextEdit) regexMatches(text string) ([]replacement, error) {
	// It is first compiled as it was given, for an error to quote it so.
	pattern, err := regexp.Compile("(?m)" + toLF(e.Find))
	if err == nil {
		pattern, err = regexp.Compile(InAnyUnicodeForm(pattern.String()))
	}
	if err != nil {
		return nil, refuse(codeRegex, "%s", strings.Replace(err.Error(), "(?m)", "", 1))
	}
	template, err := expandTemplate(pattern, e.Replace)
	if err != nil {
		return nil, err
	}

	var found []replacement
	for _, match := range pattern.FindAllStringSubmatchIndex(text, -1) {
		if match[0] == len(text) && strings.HasSuffix(text, "\n") {
			break // no line follows the last line end
		}
		found = append(found, replacement{
			start: match[0],
			end:   match[1],
			text:  string(pattern.ExpandString(nil, template, text, match)),
		})
	}
	return found, nil
}

const codeRegex = "REPLACE_TEXT_REGEX_INVALID"

// expandTemplate translates a replacement into the syntax of regexp.Expand. A
// "$" that names no group of the pattern is text.
func expandTemplate(pattern *regexp.Regexp, replace string) (template string, err error) {
	token := regexp.MustCompile(`\\(?:g<\w+>|\d+|[nt\\$])|\$(?:\{\w+\}|\d+)?`)
	escapes := map[string]string{`\n`: "\n", `\t`: "\t", `\\`: `\`, `\$`: "$$"}
	template = token.ReplaceAllStringFunc(replace, func(text string) string {
		if escaped, ok := escapes[text]; ok {
			return escaped
		}
		name := strings.Trim(strings.TrimPrefix(text, `\g`), `\$<>{}`)
		number, notNumber := strconv.Atoi(name)
		switch {
		case notNumber == nil && number <= pattern.NumSubexp():
			return "${" + strconv.Itoa(number) + "}"
		case pattern.SubexpIndex(name) >= 0:
			return "${" + name + "}"
		case text[0] == '\\':
			err = refuse(codeRegex, "the replacement uses %s, but the pattern has no such group", text)
		}
		return "$" + text
	})
	return template, err
}

// locate turns offsets in the LF form of src[start:end] into offsets in src.
func (l layout) locate(found []replacement, start, end int) {
	var folded []int // where the LF form has a line end that was CRLF
	for at := start; ; {
		n := strings.Index(l.src[at:end], "\r\n")
		if n < 0 {
			break
		}
		folded = append(folded, at+n-start-len(folded))
		at += n + 2
	}
	for i, r := range found {
		found[i].start = start + r.start + sort.SearchInts(folded, r.start)
		found[i].end = start + r.end + sort.SearchInts(folded, r.end)
	}
}

// linesOf returns the body line of each replacement in the file.
func (d *Document) linesOf(found []replacement) []int {
	lines := make([]int, len(found))
	line := -d.frontLines
	at := 0
	for i, r := range found {
		line += strings.Count(d.src[at:r.start], "\n")
		lines[i] = line
		at = r.start
	}
	return lines
}

// replaceAll returns head and then text with the ordered replacements made.
func replaceAll(head, text string, replacements []replacement) []byte {
	parts := append(make([]string, 0, 2*len(replacements)+2), head)
	done := 0
	for _, r := range replacements {
		parts = append(parts, text[done:r.start], r.text)
		done = r.end
	}
	return concat(append(parts, text[done:])...)
}
