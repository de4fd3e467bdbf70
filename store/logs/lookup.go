package logs

import (
	"errors"
	"io"
	"slices"

	"scribe/store"
	"scribe/store/logs/internal/summary"
)

// selection is what a filter asks of a row. Each match has a row that passes it, or is unread.
type selection struct {
	marks        summary.Marks // Any one of them.
	since, until int64
	// isExact says that a row which passes is a match, unless it may be a repeat.
	// No row then has two of the marks.
	isExact bool
}

// selection reports false for a filter that is best served by a search for its text.
func (m *Matcher) selection() (s selection, ok bool) {
	f := &m.filter
	s = selection{since: m.since, until: m.until}
	if literal := m.Literal(); literal != "" {
		s.marks = topicIn(literal)
		return s, s.marks != 0
	}

	for _, status := range f.Statuses {
		s.marks |= statusMark(status)
	}
	if m.decisions {
		s.marks |= decisionMark
	}

	isByStatus := s.marks != 0
	switch {
	case f.Plans:
		s.marks = planMark
	case !isByStatus:
		s.marks = anyStatus
	}

	asksForBoth := f.Plans && isByStatus
	s.isExact = !f.needsFields() && !m.decisions && !asksForBoth
	return s, true
}

func (s *selection) passes(b *block, row int) bool {
	micros := b.micros(row)
	return b.Marks(row)&s.marks != 0 && micros >= s.since && micros <= s.until
}

// counted is the matches of a query whose lines are read only if they are shown.
type counted struct {
	selection
	blocks []*block // Those that have any.
	total  int
}

// counts reports whether a row is a match as it stands.
func (s *selection) counts(b *block, row int) bool {
	return s.passes(b, row) && b.Marks(row)&repeatMark == 0
}

// timesIn yields the times of the matches in each block that isWanted.
func (c *counted) timesIn(isWanted func(first, last int64) bool, yield func(int64) bool) {
	for _, b := range c.blocks {
		if !isWanted(b.span()) {
			continue
		}
		for row := range b.Len() {
			if c.counts(b, row) && !yield(b.micros(row)) {
				return
			}
		}
	}
}

// lookUp is scan during a reading. It passes the lines that rows cannot settle
// to the same scanner, so that the two differ only in what they leave unread.
func (m *Matches) lookUp(_ *store.Workspace, logs Set, matcher *Matcher) ([]segment, error) {
	redacted, err := m.reading.redacted()
	if err != nil {
		return nil, err
	}
	opened, err := m.borrow(logs)
	if err != nil {
		return nil, err
	}

	scanner := newScanner(m.sources, matcher, redacted)
	wanted, ok := matcher.selection()
	lacksRows := func(log *openLog) bool { return !log.summarize(m.reading.save, scanner.finder != nil, redacted) }
	if !ok || scanner.thorough || slices.ContainsFunc(opened, lacksRows) {
		return scanner.run(), nil
	}

	// Rows tell of the repeats within a log, but not of those between two.
	wanted.isExact = wanted.isExact && len(opened) == 1
	return m.searchRows(opened, scanner, wanted), nil
}

// borrow takes the files of the logs from the reading, and returns the logs that have any.
func (m *Matches) borrow(logs Set) ([]*openLog, error) {
	var opened []*openLog
	for _, log := range logs {
		open, err := m.reading.open(log)
		if err != nil {
			return nil, err
		}
		if len(open.sources) == 0 || slices.Contains(opened, open) {
			continue
		}

		opened = append(opened, open)
		for _, src := range open.sources {
			src.logType = log.Type
			m.sources = append(m.sources, src)
		}
	}
	return opened, nil
}

func (m *Matches) searchRows(opened []*openLog, s *scanner, wanted selection) []segment {
	var blocks [][]block // For each of the segments.
	for _, log := range opened {
		blocks = append(blocks, log.segments...)
	}

	segments := m.sources.segments()
	found := make([]counted, len(segments))
	onAllCores(len(segments), func(i int, own *scratch) {
		seg := &segments[i]
		for j := 0; j < len(blocks[i]) && seg.err == nil; j++ {
			b := &blocks[i][j]
			var count int
			if own.chosen, count = wanted.choose(b, own.chosen[:0]); count > 0 {
				found[i].blocks = append(found[i].blocks, b)
				found[i].total += count
			}
			seg.err = s.scanRows(seg, b, own)
		}
	})

	m.sources.keepExcerpts(segments)
	m.counted.selection = wanted
	for _, part := range found {
		m.counted.blocks = append(m.counted.blocks, part.blocks...)
		m.counted.total += part.total
	}
	return segments
}

// choose appends the rows whose lines must be read, and counts the other matches.
func (s *selection) choose(b *block, chosen []int) (_ []int, count int) {
	first, last := b.span()
	doubtful := s.marks
	switch {
	case last < s.since || first > s.until:
		doubtful = 0
	case s.isExact && first >= s.since && last <= s.until:
		count = b.Count(s.marks)
		doubtful = repeatMark
	case s.isExact:
		doubtful = repeatMark
		for row := range b.Len() {
			if s.passes(b, row) {
				count++
			}
		}
	}

	doubtful |= unreadMark
	for row := b.Next(0, doubtful); row < b.Len(); row = b.Next(row+1, doubtful) {
		passes := s.passes(b, row)
		if passes || b.Marks(row)&unreadMark != 0 {
			chosen = append(chosen, row)
		}
		if passes && s.isExact {
			count--
		}
	}
	return chosen, count
}

// scanRows scans the lines of the chosen rows. Where they are many, neighbours take one read.
func (s *scanner) scanRows(seg *segment, b *block, own *scratch) error {
	areMany := len(own.chosen) > 32
	nearRows := 0
	if areMany {
		nearRows = 16
	}

	src := s.sources[seg.source]
	for rows := own.chosen; len(rows) > 0; {
		n := 1
		for n < len(rows) && rows[n]-rows[n-1] <= nearRows {
			n++
		}

		from := b.start(rows[0])
		size := int(b.start(rows[n-1]+1) - from)
		own.buffer = slices.Grow(own.buffer[:0], size)[:size]
		if _, err := src.data.ReadAt(own.buffer, from); errors.Is(err, io.EOF) {
			return errRewritten(src.path)
		} else if err != nil {
			return store.FileError("read", src.path, err)
		}

		for _, row := range rows[:n] {
			line := own.buffer[b.start(row)-from : b.start(row+1)-from]
			s.scanBlock(seg, b.start(row), line)
			if !areMany {
				seg.excerpts = append(seg.excerpts, excerpt{offset: b.start(row), line: slices.Clone(line)})
			}
		}
		rows = rows[n:]
	}
	return nil
}

// start returns the offset of a row's line in its file. After the last row comes the block's end.
func (b *block) start(row int) int64 {
	if row == b.Len() {
		return b.offset + int64(b.size)
	}
	return b.offset + int64(b.Offset(row))
}

func (b *block) micros(row int) int64 {
	return int64(b.Seconds(row)) * 1e6
}

func (b *block) span() (first, last int64) {
	firstSecond, lastSecond := b.Span()
	return int64(firstSecond) * 1e6, int64(lastSecond) * 1e6
}

// ref is for a query of one log, whose sources are numbered as the log's are.
func (b *block) ref(row int) ref {
	return ref{micros: b.micros(row), offset: b.start(row), length: uint32(b.start(row+1) - b.start(row)), source: uint32(b.source)}
}
