package files

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"

	"scribe/store"
)

// seamBytes is how much of a very long line is searched again with its next
// piece, and so the longest match that is sure to be found there.
const seamBytes = 4 << 10

// A matchSelection keeps the first lines that match, and counts them all.
type matchSelection struct {
	span
	find          func(line []byte) int // The offset of a match, or -1.
	context, most int

	matches   []Match
	total     int
	size      int
	stopLine  int      // The first match that was not kept.
	lastMatch int      // A line.
	recent    [][]byte // The last lines, clipped; line n is at n%len(recent).
	seam      []byte
}

func newMatchSelection(o ReadOptions, lines span) (*matchSelection, error) {
	if o.Search == "" {
		return nil, store.Invalid("the mode search needs the text to search for")
	}
	if err := checkRange("context_lines", o.ContextLines, maxContext); err != nil {
		return nil, err
	}
	find, err := o.finder()
	return &matchSelection{
		span:    lines,
		find:    find,
		context: o.ContextLines,
		most:    cmp.Or(o.MaxMatches, 200),
		matches: []Match{},
		recent:  make([][]byte, o.ContextLines+1),
	}, err
}

func (o ReadOptions) finder() (func(line []byte) int, error) {
	if err := checkChoice("search_mode", o.SearchMode, "literal", "regex", "smart", "fuzzy"); err != nil {
		return nil, err
	}
	if o.SearchMode == "fuzzy" {
		return newFuzzy(o.Search, cmp.Or(o.FuzzyThreshold, 0.7), o.CaseInsensitive)
	}
	if o.FuzzyThreshold != 0 {
		return nil, store.Invalid("fuzzy_threshold applies only to the search_mode fuzzy")
	}

	q := query{text: o.Search, regex: o.SearchMode == "regex", ignoreCase: o.CaseInsensitive}
	if _, err := regexp.Compile(o.Search); o.SearchMode == "smart" && err == nil {
		q.text = regexp.QuoteMeta(o.Search) + "|" + o.Search
		q.regex = true
	}
	p, err := q.compile()
	if err != nil {
		return nil, err
	}

	return func(line []byte) int {
		if !p.mayMatch(line) {
			return -1
		}
		return p.index(line)
	}, nil
}

func (s *matchSelection) visit(p piece) {
	line := trimEnd(p.text)
	if s.context > 0 && !p.continues && p.line >= s.from-s.context {
		s.remember(p.line, line)
	}
	if !s.holds(p.line) || s.lastMatch == p.line {
		return
	}

	if p.continues || p.goesOn {
		line = s.joinSeam(line, p.continues, p.goesOn)
	}
	if at := s.find(line); at >= 0 {
		s.total++
		s.lastMatch = p.line
		if p.continues || p.goesOn {
			line = bytes.Trim(line, "\x00")
		}
		s.keep(p.line, line, at)
	}
}

// joinSeam returns a piece of a very long line after the end of the piece
// before it. A NUL stands for the rest of the line, so that ^ and $ fail there.
func (s *matchSelection) joinSeam(part []byte, continues, goesOn bool) []byte {
	if continues {
		tail := s.seam[max(0, len(s.seam)-1-seamBytes) : len(s.seam)-1]
		s.seam = append(append(s.seam[:0], 0), tail...)
	} else {
		s.seam = s.seam[:0]
	}
	s.seam = append(s.seam, part...)
	if goesOn {
		s.seam = append(s.seam, 0)
	}
	return s.seam
}

// remember keeps a line as context for the matches around it.
func (s *matchSelection) remember(number int, line []byte) {
	for i := len(s.matches) - 1; i >= 0 && s.matches[i].LineNumber+s.context >= number; i-- {
		shown := clip(line, 0)
		s.matches[i].After = append(s.matches[i].After, shown)
		s.size += len(shown) + 1
	}
	if s.stopLine == 0 {
		slot := &s.recent[number%len(s.recent)]
		*slot = append((*slot)[:0], line[:min(len(line), maxShown+1)]...)
	}
}

func (s *matchSelection) keep(number int, line []byte, at int) {
	if s.stopLine == 0 && (len(s.matches) == s.most || s.size > MaxReplyBytes) {
		s.stopLine = number
	}
	if s.stopLine > 0 {
		return
	}

	m := Match{LineNumber: number, Line: clip(line, at)}
	for n := max(1, number-s.context); n < number; n++ {
		m.Before = append(m.Before, clip(s.recent[n%len(s.recent)], 0))
	}
	s.matches = append(s.matches, m)
	s.size += m.size()
}

func (s *matchSelection) report(r *Reading) error {
	if s.from > max(r.Scan.LineCount, 1) {
		return pastEnd(r, "line", s.from, r.Scan.LineCount)
	}

	// The lines after a match arrive once it is kept, and may overfill the reply.
	for s.size > MaxReplyBytes {
		last := s.matches[len(s.matches)-1]
		s.matches = s.matches[:len(s.matches)-1]
		s.size -= last.size()
		s.stopLine = last.LineNumber
	}

	r.Matches = s.matches
	r.MaxMatches = s.most
	r.TotalMatches = new(s.total)
	if s.stopLine > 0 {
		r.Truncated = true
		r.NextLine = s.stopLine
		r.Next = fmt.Sprintf("%d of %d matches are shown; search on with start_line=%d", len(s.matches), s.total, s.stopLine)
	}
	return nil
}
