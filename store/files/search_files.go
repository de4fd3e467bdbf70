package files

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"scribe/store"
	"scribe/store/internal/cores"
	"scribe/store/text"
)

// A fate is what became of a file in a search.
type fate uint8

const (
	passedOver fate = iota
	searched
	skippedBinary
	skippedLarge
	unreadable
)

type outcome struct {
	fate    fate
	matches int // Counted to one past the limits, to show that they hide something.
	err     error
}

var errTooLarge = errors.New("the file is too large")

// countAll counts the matches of each file, in parallel. Files are handed out in
// order until a limit is passed, so those that it leaves out are never needed.
func (s *search) countAll(w *store.Workspace, names []string) []outcome {
	const batch = 32 // Neighbours share a folder, which the loader keeps open.
	outcomes := make([]outcome, len(names))

	most, done := cores.ForFiles(len(names))
	defer done()

	var taken, files, matches atomic.Int64
	var workers sync.WaitGroup
	for range min(most, 1+len(names)/batch) {
		workers.Go(func() {
			l := loader{workspace: w}
			defer l.close()
			for files.Load() <= int64(s.fileLimit) && matches.Load() <= int64(s.total) {
				first := int(taken.Add(batch)) - batch
				if first >= len(names) {
					return
				}
				for i := first; i < min(first+batch, len(names)); i++ {
					outcomes[i] = s.count(&l, names[i])
					if outcomes[i].matches > 0 {
						files.Add(1)
						matches.Add(int64(min(outcomes[i].matches, s.perFile)))
					}
				}
			}
		})
	}

	workers.Wait()
	return outcomes
}

func (s *search) count(l *loader, name string) outcome {
	content, o := s.textOf(l, name)
	if content == nil {
		return o
	}
	for range s.pattern.hits(content) {
		o.matches++
		if o.matches > s.perFile || o.matches > s.total {
			break
		}
	}
	return o
}

// textOf returns the text of a file, or nil if it can have no match to show.
// The text is valid until the loader's next file.
func (s *search) textOf(l *loader, name string) ([]byte, outcome) {
	if secretKind(name) != "" {
		return nil, outcome{fate: passedOver}
	}

	// A key counts as searched whether or not it matches, or the totals would tell what it holds.
	raw, o := s.bytesOf(l, name)
	if raw == nil || holdsKey(raw) {
		return nil, o
	}

	content := raw
	if !isBinary(raw) {
		var err error
		if content, _, err = text.Decode(raw); err != nil {
			_, _, err = store.DecodeText(name, raw) // For the error that names the file.
			return nil, outcome{fate: unreadable, err: err}
		}
	}
	if !s.pattern.mayMatch(content) {
		return nil, o
	}
	if s.pattern.multiline {
		content = toLF(content)
	}
	return content, o
}

// bytesOf returns a file as it is stored, or nil if that shows it to have no
// match. Most files end here, and are never held whole or decoded.
func (s *search) bytesOf(l *loader, name string) ([]byte, outcome) {
	switch err := l.open(name, s.maxSize); {
	case errors.Is(err, errTooLarge):
		return nil, outcome{fate: skippedLarge}
	case err != nil:
		return nil, outcome{fate: unreadable, err: err}
	}
	defer l.closeFile()

	head, err := l.part(0, windowSize)
	if err != nil {
		return nil, outcome{fate: unreadable, err: err}
	}
	if s.skipBinary && isBinary(head) {
		return nil, outcome{fate: skippedBinary}
	}

	isWanted := true
	if s.pattern.asciiNeedles && text.Sniff(head).Encoding == text.UTF8 {
		isWanted, err = l.mayMatch(s.pattern, head)
	}

	var raw []byte
	if isWanted {
		raw, err = l.whole()
	}
	if err != nil {
		return nil, outcome{fate: unreadable, err: err}
	}
	return raw, outcome{fate: searched}
}

// quoteAll returns the matches numbered from up to to. Reading the few files of
// one page again spares keeping the text of every match.
func (s *search) quoteAll(w *store.Workspace, counts []FileCount, from, to int) []Match {
	l := loader{workspace: w}
	defer l.close()
	matches := []Match{}
	for _, c := range counts {
		if from < c.Count && to > 0 {
			content, _ := s.textOf(&l, c.File) // One that has just gone has no matches.
			matches = append(matches, s.quote(c.File, content, from, min(to, c.Count))...)
		}
		from -= c.Count
		to -= c.Count
	}
	return matches
}

func (s *search) quote(name string, content []byte, from, to int) (matches []Match) {
	number := -1
	line := 1
	counted := 0

	for h := range s.pattern.hits(content) {
		number++
		if number < from {
			continue
		}

		line += countLines(content[counted:h.start])
		counted = h.start

		m := Match{File: name, Line: clip(trimEnd(content[h.start:h.end]), h.at-h.start)}
		if s.lineNumbers {
			m.LineNumber = line
		}
		m.Before, m.After = s.context(content, h)
		matches = append(matches, m)
		if number+1 == to {
			break
		}
	}
	return matches
}

func (s *search) context(content []byte, h hit) (before, after []string) {
	for end := h.start; end > 0 && len(before) < s.before; {
		start := lineStart(content, end-1)
		before = append(before, clip(trimEnd(content[start:end]), 0))
		end = start
	}
	slices.Reverse(before)
	for start := h.end; start < len(content) && len(after) < s.after; {
		end := lineEnd(content, start)
		after = append(after, clip(trimEnd(content[start:end]), 0))
		start = end
	}
	return before, after
}
