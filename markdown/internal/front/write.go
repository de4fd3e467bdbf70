package front

import (
	"strconv"
	"strings"
	"time"
	"unicode"

	"go.yaml.in/yaml/v3"

	"scribe/markdown/internal/diff"
)

// DateKey is the key whose value is written as a bare date.
const DateKey = "last_updated"

// rewrite returns the block's source changed to hold the object want.
func (b Block) rewrite(want value, eol string) string {
	var out strings.Builder
	pending := want.byKey()
	for _, e := range b.Entries {
		out.WriteString(e.Above)
		if v, kept := pending[e.Key]; kept {
			out.WriteString(e.rewrite(v, eol))
			delete(pending, e.Key)
		}
	}

	tail := b.Tail
	if len(b.Entries) == 0 {
		out.WriteString(tail)
		tail = ""
	}
	for _, key := range want.keys {
		if v, added := pending[key]; added {
			out.WriteString(newEntry(b.indent, key, v, eol))
			delete(pending, key)
		}
	}
	return out.String() + tail
}

func newEntry(indent, key string, v value, eol string) string {
	head := indent + quote(key, 0, false) + ":"
	if v.kind == object && len(v.keys) > 0 {
		return head + eol + Block{indent: indent + "  "}.rewrite(v, eol)
	}
	return head + " " + spell(key, v, 0) + eol
}

// rewrite keeps the entry's key, comment, quotes and list style.
func (e Entry) rewrite(v value, eol string) string {
	if e.value.equal(v) {
		return e.Text
	}

	lines := diff.Split(e.Text)
	isBlock := e.node.Style&yaml.FlowStyle == 0 && e.node.Kind != yaml.AliasNode
	if isBlock && v.kind == e.value.kind && len(v.items) > 0 {
		if v.kind == list {
			return lines[0] + e.rewriteList(v, lines[1:], eol)
		}
		if nested := divide(e.node, e.value, lines[1:], e.key.Line+1); !nested.fixed {
			return lines[0] + nested.rewrite(v, eol)
		}
	}

	first := strings.TrimRight(lines[0], "\r\n")
	head := indentOf(first) + quote(e.Key, e.key.Style, false) + ":"
	if plain := indentOf(first) + e.Key + ":"; strings.HasPrefix(first, plain) {
		head = plain
	}

	gap := " "
	if rest, ok := strings.CutPrefix(first, head); ok && e.node.Line == e.key.Line && e.node.Value != "" {
		gap = " " + indentOf(strings.TrimPrefix(rest, " "))
	}
	return head + gap + spell(e.Key, v, e.node.Style) + e.comment(first) + lines[0][len(first):]
}

// comment returns the comment that ends the entry, with its spacing.
func (e Entry) comment(firstLine string) string {
	for _, comment := range []string{e.node.LineComment, e.key.LineComment} {
		if comment == "" {
			continue
		}
		if i := strings.LastIndex(firstLine, comment); i > 0 {
			return firstLine[len(strings.TrimRight(firstLine[:i], " \t")):]
		}
		return " " + strings.ReplaceAll(comment, "\n", " ")
	}
	return ""
}

// rewriteList writes a block list. Items that stay keep their lines, with the
// comments above them.
func (e Entry) rewriteList(v value, lines []string, eol string) string {
	kept := map[string][]string{}
	indent := strings.Repeat(" ", e.key.Column-1)
	done := 0
	for i, item := range e.node.Content {
		start := item.Line - e.key.Line - 1
		end := len(lines)
		if i+1 < len(e.node.Content) {
			end = e.node.Content[i+1].Line - e.key.Line - 1
		}
		if start < done || end > len(lines) || start >= end {
			break
		}
		for end > start+1 && i+1 < len(e.node.Content) && strings.HasPrefix(strings.TrimSpace(lines[end-1]), "#") {
			end--
		}

		key := e.value.items[i].json()
		kept[key] = append(kept[key], strings.Join(lines[done:end], ""))
		indent = indentOf(lines[start])
		done = end
	}

	var out strings.Builder
	for _, item := range v.items {
		if key := item.json(); len(kept[key]) > 0 {
			out.WriteString(kept[key][0])
			kept[key] = kept[key][1:]
		} else {
			out.WriteString(indent + "- " + item.yaml(e.node.Content[0].Style, false) + eol)
		}
	}
	return out.String()
}

func spell(key string, v value, style yaml.Style) string {
	if key == DateKey && style == 0 && v.kind == text {
		if _, err := time.Parse(time.DateOnly, v.text); err == nil {
			return v.text
		}
	}
	return v.yaml(style, false)
}

// yaml spells the value on one line.
func (v value) yaml(style yaml.Style, inFlow bool) string {
	switch v.kind {
	case literal:
		return v.text
	case text:
		return quote(v.text, style, inFlow)
	}
	parts := make([]string, len(v.items))
	for i, item := range v.items {
		parts[i] = item.yaml(0, true)
		if v.kind == object {
			parts[i] = quote(v.keys[i], 0, true) + ": " + parts[i]
		}
	}
	return v.brackets()[:1] + strings.Join(parts, ", ") + v.brackets()[1:]
}

func quote(s string, style yaml.Style, inFlow bool) string {
	unprintable := strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsPrint(r) })
	switch {
	case unprintable || style&yaml.DoubleQuotedStyle != 0:
		return strconv.Quote(s) // Go's escapes are a subset of YAML's
	case style&yaml.SingleQuotedStyle != 0 || !isPlain(s, inFlow):
		return "'" + strings.ReplaceAll(s, "'", "''") + "'"
	}
	return s
}

// isPlain reports whether s needs no quotes in either YAML 1.1 or 1.2.
func isPlain(s string, inFlow bool) bool {
	switch strings.ToLower(s) {
	case "", "true", "false", "null", "yes", "no", "on", "off", "y", "n":
		return false
	}
	if strings.ContainsAny(s[:1], "-?:,[]{}#&*!|>'\"%@`~=<.+ ") || (inFlow && strings.ContainsAny(s, ",[]{}:?")) {
		return false
	}
	// Numbers, dates and times in any base consist of these characters.
	if '0' <= s[0] && s[0] <= '9' && strings.Trim(s, "0123456789abcdefABCDEFoOxXtTZ_.:+- ") == "" {
		return false
	}
	return !strings.Contains(s+" ", ": ") && !strings.Contains(s, " #") && !strings.HasSuffix(s, " ")
}
