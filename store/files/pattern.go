package files

import (
	"bytes"
	"iter"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/text"
)

// A query is a pattern as the caller gave it.
type query struct {
	text                         string
	regex, ignoreCase, multiline bool
}

// A pattern is a compiled query. It is safe for concurrent use.
type pattern struct {
	literal   []byte // Used if there is no regexp.
	regexp    *regexp.Regexp
	multiline bool
	// Every match holds one of the needles, if there are any. Finding those is
	// many times faster than running a regexp.
	needles       []*text.Finder
	asciiNeedles  bool
	longestNeedle int
}

func (q query) compile() (*pattern, error) {
	switch {
	case q.text == "":
		return nil, store.Invalid("the pattern is empty")
	case !utf8.ValidString(q.text):
		return nil, store.Invalid("the pattern is not UTF-8")
	case !q.multiline && strings.Contains(q.text, "\n"):
		return nil, store.Invalid("the pattern has a line break, so no line can match it").
			WithHint("use the search tool with multiline")
	}

	source := string(toLF([]byte(q.text)))
	if !q.regex {
		source = regexp.QuoteMeta(source)
	}
	// Parsing it bare keeps our flags out of the message.
	if _, err := syntax.Parse(source, syntax.Perl); err != nil {
		return nil, store.Invalid("%w", err).WithHint("the syntax is RE2, which has no look-around or back-references")
	}

	if widened := markdown.InAnyUnicodeForm(source); widened != source {
		source = widened
		q.regex = true
	}
	if q.ignoreCase {
		source = "(?i)" + source
	}
	if q.multiline {
		source = "(?ms)" + source
	}
	return q.compileSource(source)
}

func (q query) compileSource(source string) (*pattern, error) {
	p := &pattern{literal: []byte(q.text), multiline: q.multiline}
	parsed, err := syntax.Parse(source, syntax.Perl)
	if err == nil && (q.regex || q.ignoreCase || q.multiline) {
		p.regexp, err = regexp.Compile(source)
	}
	if err != nil {
		return nil, store.Invalid("%w", err)
	}

	needles := needlesOf(parsed)
	for _, needle := range needles {
		p.needles = append(p.needles, text.NewFinder(needle))
		p.longestNeedle = max(p.longestNeedle, len(needle))
	}
	p.asciiNeedles = isASCII([]byte(strings.Join(needles, "")))
	return p, nil
}

// needlesOf returns texts of which every match holds one, whatever the case of
// their ASCII letters, or nil if it knows of none.
func needlesOf(re *syntax.Regexp) (needles []string) {
	const most = 16
	switch re.Op {
	case syntax.OpLiteral:
		return longestPlainRun(re)
	case syntax.OpCapture, syntax.OpPlus, syntax.OpRepeat:
		if re.Op != syntax.OpRepeat || re.Min > 0 {
			return needlesOf(re.Sub[0])
		}
	case syntax.OpConcat:
		for _, sub := range re.Sub {
			if other := needlesOf(sub); shortest(other) > shortest(needles) {
				needles = other
			}
		}
	case syntax.OpAlternate:
		for _, sub := range re.Sub {
			other := needlesOf(sub)
			needles = append(needles, other...)
			if other == nil || len(needles) > most {
				return nil
			}
		}
	}
	return needles
}

func shortest(needles []string) int {
	if len(needles) == 0 {
		return 0
	}
	return len(slices.MinFunc(needles, func(a, b string) int { return len(a) - len(b) }))
}

// longestPlainRun leaves out what a file may spell in other bytes: line ends,
// and letters whose other case is not ASCII, as the Kelvin sign is to K.
func longestPlainRun(literal *syntax.Regexp) []string {
	varies := func(r rune) bool {
		for other := unicode.SimpleFold(r); literal.Flags&syntax.FoldCase != 0 && other != r; other = unicode.SimpleFold(other) {
			if max(r, other) >= utf8.RuneSelf {
				return true
			}
		}
		return r == '\n' || r == '\r' || r == utf8.RuneError
	}
	runs := strings.FieldsFunc(string(literal.Rune), varies)
	if len(runs) == 0 {
		return nil
	}
	return []string{slices.MaxFunc(runs, func(a, b string) int { return len(a) - len(b) })}
}

// mayMatch is false only if content has no match.
func (p *pattern) mayMatch(content []byte) bool {
	for _, needle := range p.needles {
		if needle.Index(content) >= 0 {
			return true
		}
	}
	return len(p.needles) == 0
}

// index returns the offset of the first match in a line, or -1.
func (p *pattern) index(line []byte) int {
	if p.regexp == nil {
		return bytes.Index(line, p.literal)
	}
	if found := p.regexp.FindIndex(line); found != nil {
		return found[0]
	}
	return -1
}

// A hit is the whole lines content[start:end], in which a match begins at at.
type hit struct {
	start, at, end int
}

// hits yields the lines that match, each once. For a multiline pattern the
// content must have LF line ends.
func (p *pattern) hits(content []byte) iter.Seq[hit] {
	if p.multiline {
		return p.multilineHits(content)
	}
	return func(yield func(hit) bool) {
		next := slices.Repeat([]int{-1}, len(p.needles))
		for from := 0; from < len(content); {
			at := p.nextNeedle(content, from, next)
			if at == len(content) {
				return
			}
			start := lineStart(content, at)
			end := lineEnd(content, at)
			if i := p.index(trimEnd(content[start:end])); i >= 0 && !yield(hit{start: start, at: start + i, end: end}) {
				return
			}
			from = end
		}
	}
}

// nextNeedle returns the first offset from from on where a match may be, or
// len(content). next remembers where each needle is, between calls.
func (p *pattern) nextNeedle(content []byte, from int, next []int) int {
	if len(next) == 0 {
		return from
	}
	for i, needle := range p.needles {
		if next[i] >= from {
			continue
		}
		next[i] = len(content)
		if at := needle.Index(content[from:]); at >= 0 {
			next[i] = from + at
		}
	}
	return slices.Min(next)
}

func (p *pattern) multilineHits(content []byte) iter.Seq[hit] {
	return func(yield func(hit) bool) {
		done := 0
		for found := range allMatches(p.regexp, content) {
			last := max(found[0], found[1]-1)
			if last < done || (found[0] == len(content) && lineStart(content, found[0]) == found[0]) {
				continue // Its lines are shown, or it is past the last.
			}
			done = lineEnd(content, last)
			if !yield(hit{start: lineStart(content, found[0]), at: found[0], end: done}) {
				return
			}
		}
	}
}

// allMatches finds matches in growing batches, since callers mostly stop early
// and package regexp cannot resume a search.
func allMatches(re *regexp.Regexp, content []byte) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for done, batch := 0, 256; ; done, batch = batch, batch*16 {
			matches := re.FindAllIndex(content, batch)
			for _, found := range matches[done:] {
				if !yield(found) {
					return
				}
			}
			if len(matches) < batch {
				return
			}
		}
	}
}
