// Package inline reads CommonMark's inline markup: the text that a reader
// sees, and the links with their exact places in the source.
package inline

import (
	"slices"
	"strings"
)

// Span is a range of bytes; End is exclusive.
type Span struct{ Start, End int }

// Labels is the set of link references that a document defines.
type Labels map[string]bool

// Link is an inline link or image, or an href or src attribute.
type Link struct {
	Target Span
	Image  bool
}

// Markup is a parsed paragraph or heading.
type Markup struct {
	Links []Link
	IDs   []string // id and name attributes, which a link may point to

	source string
	marks  []mark
}

type markKind uint8

const (
	bracket markKind = iota // a link's syntax around its text
	image
	tag
	address // an autolink
	code
	emphasis
)

// mark is a part of the source that is not plain text.
type mark struct {
	Span
	kind markKind
}

type opener struct {
	Span
	image      bool
	delimiters int // how many came before it
}

type parser struct {
	Markup
	labels     Labels
	openers    []opener
	inactive   int // openers below this index precede a link, and links do not nest
	delimiters []delimiter
	lastTicks  map[int]int // where the last backtick run of each length starts
	noComment  bool        // no "-->" lies ahead
	mathEnd    int         // where the last formula ends
}

// Parse reads text in linear time.
func Parse(text string, labels Labels) Markup {
	p := parser{Markup: Markup{source: text}, labels: labels}
	for i := 0; i < len(text); {
		i = p.step(i)
	}
	p.pairEmphasis(0)
	slices.SortFunc(p.marks, func(a, b mark) int {
		if a.Start == b.Start {
			return b.End - a.End
		}
		return a.Start - b.Start
	})
	return p.Markup
}

func (p *parser) step(i int) int {
	switch p.source[i] {
	case '\\':
		if isEscape(p.source, i) {
			return i + 2
		}
	case '`':
		return p.codeSpan(i)
	case '$':
		p.noteMath(i)
	case '<':
		return p.angle(i)
	case '*', '_', '~':
		return p.delimiterRun(i)
	case '!':
		if strings.HasPrefix(p.source[i:], "![") {
			p.openers = append(p.openers, opener{Span: Span{i, i + 2}, image: true, delimiters: len(p.delimiters)})
			return i + 2
		}
	case '[':
		p.openers = append(p.openers, opener{Span: Span{i, i + 1}, image: false, delimiters: len(p.delimiters)})
	case ']':
		return p.closeBracket(i)
	}
	return i + 1
}

func (p *parser) add(kind markKind, start, end int) int {
	p.marks = append(p.marks, mark{Span{start, end}, kind})
	return end
}

// noteMath notes where a formula that starts at a dollar sign ends. As on
// GitHub, one between single signs has no space inside them and no word after.
func (p *parser) noteMath(start int) {
	if start < p.mathEnd {
		return
	}

	fence := "$"
	if strings.HasPrefix(p.source[start:], "$$") {
		fence = "$$"
	}
	formula, after, closed := strings.Cut(p.source[start+len(fence):], fence)
	isTight := formula != "" && strings.Trim(formula, whitespace) == formula
	startsWord := after != "" && (isLetter(after[0]) || isDigit(after[0]))

	if closed && (fence == "$$" || (isTight && !startsWord)) {
		p.mathEnd = len(p.source) - len(after)
	}
}

func (p *parser) codeSpan(start int) int {
	if p.lastTicks == nil {
		p.lastTicks = map[int]int{}
		for at, end := p.ticks(start); at >= 0; at, end = p.ticks(end) {
			p.lastTicks[end-at] = at
		}
	}

	open := skipRun(p.source, start)
	if p.lastTicks[open-start] < open {
		return open
	}
	at, end := p.ticks(open)
	for end-at != open-start {
		at, end = p.ticks(end)
	}
	return p.add(code, start, end)
}

// ticks finds the next run of backticks; start is -1 if there is none.
func (p *parser) ticks(from int) (start, end int) {
	n := strings.IndexByte(p.source[from:], '`')
	if n < 0 {
		return -1, -1
	}
	return from + n, skipRun(p.source, from+n)
}

func (p *parser) angle(i int) int {
	rest := p.source[i:]
	if strings.HasPrefix(rest, "<!--") && !p.noComment {
		if n := strings.Index(rest[2:], "-->"); n >= 0 {
			return p.add(tag, i, i+n+5)
		}
		p.noComment = true
	}

	if n := autolink(rest); n > 0 {
		return p.add(address, i, i+n)
	}
	if Tag(rest) == 0 {
		return i + 1
	}

	return p.add(tag, i, i+readTag(rest, func(name string, value Span) {
		switch name {
		case "href", "src":
			p.Links = append(p.Links, Link{Span{i + value.Start, i + value.End}, name == "src"})
		case "id", "name":
			p.IDs = append(p.IDs, rest[value.Start:value.End])
		}
	}))
}

func (p *parser) closeBracket(i int) int {
	last := len(p.openers) - 1
	if last < 0 {
		return i + 1
	}

	open := p.openers[last]
	usable := last >= p.inactive
	p.openers = p.openers[:last]
	p.inactive = min(p.inactive, last)
	if i < p.mathEnd || (!usable && !open.image) {
		return i + 1
	}

	end := p.inlineTarget(i+1, open.image)
	if end == 0 {
		end = p.reference(p.source[open.End:i], i+1)
	}
	if end == 0 {
		return i + 1
	}

	p.pairEmphasis(open.delimiters)
	if open.image {
		return p.add(image, open.Start, end)
	}
	p.inactive = last
	p.add(bracket, open.Start, open.End)
	return p.add(bracket, i, end)
}

// inlineTarget records the "(target)" at i and returns its end, or 0.
func (p *parser) inlineTarget(i int, isImage bool) int {
	if !strings.HasPrefix(p.source[i:], "(") {
		return 0
	}
	target, next, ok := destination(p.source, skipSpace(p.source, i+1))
	if !ok {
		return 0
	}
	next = skipTitle(p.source, next)
	if !strings.HasPrefix(p.source[next:], ")") {
		return 0
	}
	p.Links = append(p.Links, Link{target, isImage})
	return next + 1
}

// reference returns the end of a reference link whose text ends before i, or 0.
func (p *parser) reference(label string, i int) int {
	if len(p.labels) == 0 {
		return 0
	}
	if strings.HasPrefix(p.source[i:], "[") {
		if end, stop := until(p.source, i+1, "[]"); stop == ']' {
			if end > i+1 {
				label = p.source[i+1 : end]
			}
			i = end + 1
		}
	}
	if len(label) > maxLabel || !p.labels[foldLabel(label)] {
		return 0
	}
	return i
}
