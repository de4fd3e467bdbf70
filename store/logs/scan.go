package logs

import (
	"bytes"
	"hash/maphash"
	"runtime"
	"sync"
	"sync/atomic"

	"scribe/store/logs/internal/summary"
	"scribe/store/text"
)

const (
	// segmentSize is the share of a file that one goroutine takes at a time.
	segmentSize = 4 << 20
	// thoroughSize is the size of log up to which a query checks every line.
	// In a larger one it checks the lines that it has to read anyway.
	thoroughSize = 1 << 20
	// maxProblems bounds what a query reports; verify reports them all.
	maxProblems = 10
)

// ref stands for a matching entry, which is decoded only if it is shown.
type ref struct {
	micros int64
	key    uint64 // A hash of its identity.
	offset int64
	length uint32
	source uint32
}

// segment is a stretch of a source, and what was found in it.
type segment struct {
	source   int
	from, to int64
	refs     []ref
	faults   []faultAt
	excerpts []excerpt
	err      error
}

type faultAt struct {
	offset int64
	fault  Fault
}

// scanner finds the lines that match. It reads the files on all cores, and a
// query for text looks only at lines that have the text.
type scanner struct {
	sources  sources
	matcher  *Matcher
	redacted map[string]bool
	finder   *text.Finder // Nil if every line must be read.
	seed     maphash.Seed
	thorough bool
}

func newScanner(all sources, m *Matcher, redacted map[string]bool) *scanner {
	s := &scanner{sources: all, matcher: m, redacted: redacted, seed: maphash.MakeSeed(), thorough: all.size() <= thoroughSize}
	if literal := m.Literal(); literal != "" && !s.thorough {
		s.finder = text.NewFinder(literal)
	}
	return s
}

// run returns the segments in the order of the files.
func (s *scanner) run() []segment {
	segments := s.sources.segments()
	onAllCores(len(segments), func(i int, own *scratch) { s.scanSegment(&segments[i], own) })
	return segments
}

func (all sources) segments() []segment {
	var segments []segment
	for i, src := range all {
		for from := int64(0); from < src.size; from += segmentSize {
			segments = append(segments, segment{source: i, from: from, to: min(from+segmentSize, src.size)})
		}
	}
	return segments
}

// onAllCores does some numbered tasks, and waits for them.
func onAllCores(tasks int, do func(task int, own *scratch)) {
	var next atomic.Int64
	work := func() {
		var own scratch
		for i := next.Add(1) - 1; i < int64(tasks); i = next.Add(1) - 1 {
			do(int(i), &own)
		}
	}

	var others sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), tasks) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
}

// scratch is the memory that one goroutine reuses from segment to segment.
type scratch struct {
	buffer []byte
	refs   []ref
	rows   []summary.Row
	chosen []int
}

func (s *scanner) scanSegment(seg *segment, own *scratch) {
	seg.refs = own.refs[:0]
	seg.err = s.sources[seg.source].blocks(seg.from, seg.to, &own.buffer, func(offset int64, block []byte) error {
		s.scanBlock(seg, offset, block)
		return nil
	})

	// The segment keeps a copy of the exact size.
	own.refs = seg.refs
	seg.refs = append([]ref(nil), seg.refs...)
}

func (s *scanner) scanBlock(seg *segment, offset int64, block []byte) {
	var raw rawEntry
	for start := 0; start < len(block); {
		if s.finder != nil {
			hit := s.finder.Index(block[start:])
			if hit < 0 {
				hit = len(block) - start // This leaves only a torn last line to look at.
			}
			start += bytes.LastIndexByte(block[start:start+hit], '\n') + 1
			if start == len(block) {
				return
			}
		}

		length := bytes.IndexByte(block[start:], '\n') + 1
		if length == 0 {
			length = len(block) - start
		}
		at := offset + int64(start)
		isEntry, fault := raw.inspect(block[start:start+length], s.thorough)
		if fault != "" && len(seg.faults) < maxProblems {
			seg.faults = append(seg.faults, faultAt{offset: at, fault: fault})
		}

		if isEntry && s.matcher.matchRaw(&raw) && !s.isRedacted(&raw) {
			seg.refs = append(seg.refs, ref{
				micros: raw.micros,
				key:    raw.key(s.seed),
				offset: at,
				length: uint32(length),
				source: uint32(seg.source),
			})
		}
		start += length
	}
}

func (s *scanner) isRedacted(raw *rawEntry) bool {
	if len(s.redacted) == 0 || raw.id != nil {
		return s.redacted[string(raw.id)]
	}
	return s.redacted[raw.madeID()]
}
