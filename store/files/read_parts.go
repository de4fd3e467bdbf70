package files

import (
	"fmt"
	"slices"

	"scribe/store"
)

// A span is a range of lines or chunks, both ends included.
type span struct {
	from, to int
}

func (s span) holds(n int) bool { return s.from <= n && n <= s.to }

// An excerpt is consecutive pieces.
type excerpt struct {
	first, last int // Lines.
	chunk       int // That of the last piece.
	text        []byte
}

func (e *excerpt) add(p piece) {
	if e.first == 0 {
		e.first = p.line
	}
	e.last = p.line
	e.chunk = p.chunk
	e.text = append(e.text, p.text...)
}

// pastEnd refuses a place that the file does not have. An empty file can be
// read from its start.
func pastEnd(r *Reading, unit string, asked, count int) *store.Error {
	return store.Invalid("there is no %s %d: %s has %d", unit, asked, r.Scan.RepoRelativePath, count)
}

type nothing struct{}

func (nothing) visit(piece)           {}
func (nothing) report(*Reading) error { return nil }

// A lineSelection keeps whole lines while they fit, or else the start of one.
type lineSelection struct {
	span
	room      int
	kept      excerpt
	lineStart int   // Where the current line starts in the kept text.
	stop      piece // The first that did not fit.
}

func (s *lineSelection) visit(p piece) {
	if !s.holds(p.line) || s.stop.line > 0 {
		return
	}
	if !p.continues {
		s.lineStart = len(s.kept.text)
	}

	left := s.room - len(s.kept.text)
	switch {
	case len(p.text) <= left:
		s.kept.add(p)
		return
	case s.lineStart > 0:
		s.kept.text = s.kept.text[:s.lineStart]
		s.kept.last = p.line - 1
	case !p.continues:
		p.text = p.text[:wholeUTF8(p.text[:left])]
		s.kept.add(p)
	}
	s.stop = p
}

func (s *lineSelection) report(r *Reading) error {
	if s.from > max(r.Scan.LineCount, 1) {
		return pastEnd(r, "line", s.from, r.Scan.LineCount)
	}
	r.Chunk = new(r.chunk(&s.kept))
	r.Truncated = s.stop.line > 0
	switch {
	case !r.Truncated:
	case s.kept.last == s.stop.line:
		r.NextChunk = new(s.stop.chunk)
		r.Next = fmt.Sprintf("line %d is too long for one reply; read on with mode=full_stream start_chunk=%d",
			s.stop.line, s.stop.chunk)
	default:
		r.NextLine = s.stop.line
		r.Next = fmt.Sprintf("the reply is full; read on with mode=line_range start_line=%d", s.stop.line)
	}
	return nil
}

type pageSelection struct {
	lineSelection
	number, size int
}

func newPageSelection(number, size int) *pageSelection {
	lines := lineSelection{span: span{(number-1)*size + 1, number * size}, room: MaxReplyBytes}
	return &pageSelection{lineSelection: lines, number: number, size: size}
}

func (s *pageSelection) report(r *Reading) error {
	r.PageNumber = s.number
	r.PageSize = s.size
	r.TotalPages = max(1, (r.Scan.LineCount+s.size-1)/s.size)
	if s.number > r.TotalPages {
		return pastEnd(r, "page", s.number, r.TotalPages)
	}
	err := s.lineSelection.report(r)
	if !r.Truncated && s.number < r.TotalPages {
		r.NextLine = s.to + 1
		r.Next = fmt.Sprintf("read on with page_number=%d", s.number+1)
	}
	return err
}

// A chunkSelection keeps whole chunks, in the file's order, while they fit.
type chunkSelection struct {
	span
	listed []int // Sorted. If nil, the whole span is wanted, as far as the file goes.
	kept   []excerpt
	size   int
	stop   *int // The first chunk that did not fit.
}

func newChunkSelection(indexes []int) (*chunkSelection, error) {
	listed := []int{0}
	if len(indexes) > 0 {
		listed = slices.Compact(slices.Sorted(slices.Values(indexes)))
	}
	return &chunkSelection{span: span{listed[0], listed[len(listed)-1]}, listed: listed},
		checkRange("chunk_index", listed[0], maxNumber)
}

func (s *chunkSelection) visit(p piece) {
	if !s.holds(p.chunk) || s.stop != nil {
		return
	}
	if _, found := slices.BinarySearch(s.listed, p.chunk); !found && s.listed != nil {
		return
	}
	if len(s.kept) == 0 || s.kept[len(s.kept)-1].chunk != p.chunk {
		s.kept = append(s.kept, excerpt{})
	}
	s.size += len(p.text)
	if s.size > MaxReplyBytes {
		s.kept = s.kept[:len(s.kept)-1]
		s.stop = new(p.chunk)
		return
	}
	s.kept[len(s.kept)-1].add(p)
}

func (s *chunkSelection) report(r *Reading) error {
	needed := s.from
	if s.listed != nil {
		needed = s.to
	}
	if needed >= max(r.Scan.ChunkCount, 1) {
		return pastEnd(r, "chunk", needed, r.Scan.ChunkCount).WithHint("chunks count from 0")
	}

	r.Chunks = make([]Chunk, len(s.kept))
	for i := range s.kept {
		r.Chunks[i] = r.chunk(&s.kept[i])
		r.Chunks[i].Index = new(s.kept[i].chunk)
	}

	r.Truncated = s.stop != nil
	r.NextChunk = s.stop
	switch {
	case s.listed != nil && r.Truncated:
		r.Next = fmt.Sprintf("the reply is full; ask again for the chunks from %d on", *s.stop)
	case r.Truncated:
		r.Next = fmt.Sprintf("the reply is full; read on with start_chunk=%d", *s.stop)
	case s.listed == nil && s.to+1 < r.Scan.ChunkCount:
		r.NextChunk = new(s.to + 1)
		r.Next = fmt.Sprintf("read on with start_chunk=%d", s.to+1)
	}
	return nil
}
