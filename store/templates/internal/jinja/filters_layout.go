package jinja

import (
	"fmt"
	"html"
	"net/url"
	"strings"
	"unicode/utf8"
)

// layoutFilter returns one of the filters that count, pad, wrap or recode text.
func layoutFilter(name string) filter {
	switch name {
	case "center":
		return keepingMarkup(func(r *run, v Value, args arguments) Value {
			return pad(r.text(v), asInt(args.bind(optional("width", 80))[0]), " ", "center")
		})
	case "wordcount":
		return plain(func(r *run, v Value) Value { return len(wordPattern().FindAllStringIndex(r.text(v), maxTextBytes)) })
	case "wordwrap":
		return filterWordwrap
	case "striptags":
		return onText(func(s string) string {
			return html.UnescapeString(strings.Join(strings.FieldsFunc(markupPattern().ReplaceAllString(s, ""), isSpace), " "))
		})
	case "urlencode":
		return plain(filterURLEncode)
	case "filesizeformat":
		return filterFileSize
	}
	return nil
}

var (
	wordPattern   = lazyRegexp(`[\pL\pN_]+`)
	markupPattern = lazyRegexp(`(?s)<!--.*?-->|<.*?>`)
	// A line may break at spaces, and after a hyphen that follows two letters.
	wrapPattern       = lazyRegexp(`\s+|\S*?\pL\pL-\b|\S+`)
	wrapSpacesPattern = lazyRegexp(`\s+|\S+`)
)

// pad is Python's ljust, rjust or center, by the name.
func pad(s string, width int, fill, name string) string {
	missing := max(width, 0) - utf8.RuneCountInString(s)
	before := 0
	switch {
	case missing <= 0:
		return s
	case name == "rjust":
		before = missing
	case name == "center":
		before = missing/2 + (missing & width & 1)
	}
	return repeatText(fill, before) + s + repeatText(fill, missing-before)
}

func filterWordwrap(r *run, v Value, args arguments) Value {
	a := args.bind(
		optional("width", 79), optional("break_long_words", true), optional("wrapstring", nil), optional("break_on_hyphens", true),
	)
	width := asInt(a[0])
	if width < 1 {
		fail("wordwrap needs a width of at least 1")
	}
	separator := "\n"
	if a[2] != nil {
		separator = asText(a[2])
	}
	pattern := wrapSpacesPattern()
	if truth(a[3]) {
		pattern = wrapPattern()
	}

	var lines list
	for _, line := range splitLines(r.text(v)) {
		lines = append(lines, r.wrap(pattern.FindAllString(asText(line), -1), width, truth(a[1]))...)
		checkItems(len(lines))
	}
	return r.join(lines, separator, asText)
}

// wrap fills lines with the pieces of one line, which are words and the spaces between them.
func (r *run) wrap(pieces []string, width int, breaksWords bool) (lines list) {
	var line []rune
	end := func() {
		r.step(1)
		if text := strings.TrimRightFunc(string(line), isSpace); text != "" {
			lines = append(lines, text)
		}
		line = nil
	}

	for _, text := range pieces {
		piece := []rune(text)
		for breaksWords && len(piece) > width && len(line)+len(piece) > width {
			fits := max(width-len(line), 0)
			line = append(line, piece[:fits]...)
			piece = piece[fits:]
			end()
		}
		if len(line)+len(piece) > width {
			end()
		}
		if line != nil || lines == nil || !isSpace(piece[0]) {
			line = append(line, piece...)
		}
	}

	if end(); lines == nil {
		return list{""}
	}
	return lines
}

func filterURLEncode(r *run, v Value) Value {
	if isText(v) || !isSequence(v) {
		return strings.NewReplacer("+", "%20", "%2F", "/").Replace(url.QueryEscape(r.text(v)))
	}

	var fields list
	for _, e := range r.pairsOf(v) {
		fields = append(fields, url.QueryEscape(r.text(e.key))+"="+url.QueryEscape(r.text(e.value)))
	}
	return r.join(fields, "&", asText)
}

func filterFileSize(_ *run, v Value, args arguments) Value {
	size := asFloat(spelledNumber(v))
	base := 1000.0
	units := strings.Fields("kB MB GB TB PB EB ZB YB")
	if truth(args.bind(optional("binary", false))[0]) {
		base = 1024
		units = strings.Fields("KiB MiB GiB TiB PiB EiB ZiB YiB")
	}

	switch {
	case size == 1:
		return "1 Byte"
	case size < base:
		return fmt.Sprintf("%d Bytes", truncated(size))
	}
	for size /= base; size >= base && len(units) > 1; size /= base {
		units = units[1:]
	}
	return fmt.Sprintf("%.1f %s", size, units[0])
}
