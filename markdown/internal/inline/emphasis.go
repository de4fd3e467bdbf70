package inline

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// delimiter is what is left of a run of *, _ or ~.
type delimiter struct {
	Span
	char          byte
	length        int
	opens, closes bool
}

func (p *parser) delimiterRun(start int) int {
	end := skipRun(p.source, start)
	before := ' '
	after := ' '
	if start > 0 {
		before, _ = utf8.DecodeLastRuneInString(p.source[:start])
	}
	if end < len(p.source) {
		after, _ = utf8.DecodeRuneInString(p.source[end:])
	}

	left := flanks(after, before)
	right := flanks(before, after)
	d := delimiter{Span: Span{start, end}, char: p.source[start], length: end - start, opens: left, closes: right}
	if d.char == '_' {
		d.opens = left && (!right || isPunctuation(before))
		d.closes = right && (!left || isPunctuation(after))
	}

	if d.char != '~' || d.length == 2 {
		p.delimiters = append(p.delimiters, d)
	}
	return end
}

func isPunctuation(r rune) bool { return unicode.IsPunct(r) || unicode.IsSymbol(r) }

func flanks(inner, outer rune) bool {
	return !unicode.IsSpace(inner) && (!isPunctuation(inner) || unicode.IsSpace(outer) || isPunctuation(outer))
}

// pairEmphasis matches the delimiters from index first on, and forgets them.
func (p *parser) pairEmphasis(first int) {
	var open []delimiter
	// searched[class] is the offset below which no opener suits that class of closer.
	var searched [3][2][3]int
	for _, d := range p.delimiters[first:] {
		both := 0
		if d.opens {
			both = 1
		}

		floor := &searched[strings.IndexByte("*_~", d.char)][both][d.length%3]
		for i := len(open) - 1; d.closes && d.Start < d.End && i >= 0 && open[i].End > *floor; i-- {
			o := &open[i]
			if !o.pairs(d) {
				continue
			}

			n := min(o.End-o.Start, d.End-d.Start)
			p.add(emphasis, o.End-n, o.End)
			d.Start = p.add(emphasis, d.Start, d.Start+n)
			o.End -= n
			open = open[:i+1]
			if o.Start == o.End {
				open = open[:i]
			}
		}

		if d.Start < d.End && d.closes {
			*floor = d.Start
		}
		if d.Start < d.End && d.opens {
			open = append(open, d)
		}
	}
	p.delimiters = p.delimiters[:first]
}

// pairs applies CommonMark's "multiple of 3" rule.
func (d delimiter) pairs(closer delimiter) bool {
	excluded := (d.closes || closer.opens) && (d.length+closer.length)%3 == 0 && d.length%3 != 0
	return d.char == closer.char && !excluded
}
