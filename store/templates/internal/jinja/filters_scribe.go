package jinja

import (
	"fmt"
	"strings"
	"unicode"
)

// scribeFilter finds the filters that Jinja2 itself does not have.
func scribeFilter(name string) filter {
	switch name {
	case "slugify":
		return onText(slugify)
	case "format_bytes":
		return plain(formatBytes)
	case "markdown_text":
		return onText(markdownText)
	}
	return nil
}

func slugify(s string) string {
	kept := strings.Map(func(c rune) rune {
		switch {
		case c == '-' || isSpace(c):
			return ' '
		case isWord(c):
			return unicode.ToLower(c)
		}
		return -1
	}, s)
	return strings.Join(strings.Fields(kept), "-")
}

func formatBytes(_ *run, v Value) Value {
	size := asFloat(spelledNumber(v))
	units := []string{"B", "KB", "MB", "GB", "TB", "PB"}
	for size >= 1024 && len(units) > 1 {
		size /= 1024
		units = units[1:]
	}
	return fmt.Sprintf("%.1f %s", size, units[0])
}

// markdownText makes s plain text for use in a heading or after the start of a
// line. It escapes only what could be markup, so billing_api and R&D stay as
// they are, and puts a space for each control character.
func markdownText(s string) string {
	chars := []rune(" " + s + " ")
	inWord := func(c rune) bool { return c != '_' && isWord(c) }
	blank := func(c rune) bool { return c == ' ' || unicode.IsControl(c) }
	mayHoldEntity := strings.Contains(s, ";")

	var b strings.Builder
	for i := 1; i < len(chars)-1; i++ {
		before := chars[i-1]
		c := chars[i]
		after := chars[i+1]
		switch {
		case blank(c):
			c = ' '
		case strings.ContainsRune("\\`*[]<~$", c),
			c == '_' && (!inWord(before) || !inWord(after)),
			c == '#' && blank(before) && !inWord(after),
			c == '&' && mayHoldEntity:
			b.WriteByte('\\')
		}
		b.WriteRune(c)
	}
	return b.String()
}
