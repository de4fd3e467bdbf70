package logs

import (
	"bytes"
	"hash/maphash"
	"io"

	"scribe/store"
)

// survey is what a rotation must know of the files that it will empty.
type survey struct {
	live        sources
	livePath    string
	header      []byte         // What the live file has before its first entry.
	repeats     []map[int]bool // For each file, the lines that are stored elsewhere too.
	repeatCount int
	entries     int
	size        int64
	hasProse    bool // Some text after the header is no entry.
}

// surveyLive reads the live files. A line counts as a repeat only if the very
// same text is archived, so that a rotation never drops a word.
func surveyLive(w *store.Workspace, log Log, live sources) (*survey, error) {
	seed := maphash.MakeSeed()
	stored, err := archivedLines(w, log, seed)
	if err != nil {
		return nil, err
	}
	s := &survey{live: live, livePath: log.Path}
	var raw rawEntry
	for _, src := range live {
		repeats := map[int]bool{}
		inHeader := src.path == log.Path
		err := src.lines(func(number int, line []byte) error {
			if number == 1 && store.IsPartHeader(line) {
				return nil
			}
			isEntry, fault := raw.inspect(line, false)
			if fault == Conflict {
				return store.Errorf("CONFLICT_MARKERS", "%s", Problem{File: src.path, Line: number, Fault: fault}).
					WithHint("delete the marker lines and keep the entries of both sides, then rotate")
			}
			if inHeader {
				inHeader = s.takeHeader(line, isEntry, fault, raw.line)
			}
			switch {
			case isEntry && !stored.add(maphash.Bytes(seed, raw.line)):
				repeats[number] = true
				return nil
			case isEntry:
				s.entries++
			case !inHeader && len(trimLine(line)) > 0:
				s.hasProse = true
			}
			s.size += int64(len(line))
			return nil
		})
		if err != nil {
			return nil, err
		}
		s.repeats = append(s.repeats, repeats)
		s.repeatCount += len(repeats)
	}
	return s, nil
}

// takeHeader adds a line to the header, and reports whether that goes on.
func (s *survey) takeHeader(line []byte, isEntry bool, fault Fault, entry []byte) bool {
	if !isEntry && fault == "" {
		s.header = append(s.header, line...)
		return true
	}
	if isEntry && line[0] == '#' {
		s.header = append(append(s.header, line[:bytes.Index(line, entry)]...), '\n')
	}
	// A first entry inside a code fence would leave the fence open.
	const fence = "\n```"
	if bytes.Count(s.header, []byte(fence))%2 == 1 {
		s.header = s.header[:bytes.LastIndex(s.header, []byte(fence))+1]
	}
	return false
}

func archivedLines(w *store.Workspace, log Log, seed maphash.Seed) (*keySet, error) {
	archives, err := openArchives(w, log)
	if err != nil {
		return nil, err
	}
	defer archives.close()
	stored := newKeySet(0)
	var raw rawEntry
	for _, src := range archives {
		err := src.lines(func(_ int, line []byte) error {
			if raw.parse(line) {
				stored.add(maphash.Bytes(seed, raw.line))
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return stored, nil
}

// copyTo writes the archive: every line of the live files but the repeats.
func (s *survey) copyTo(out io.Writer) error {
	for i, src := range s.live {
		// Git takes a removed file for renamed to one that shares half its bytes,
		// and two branches' renames conflict. To git, an indented line is another.
		indent := src.path != s.livePath && 3*src.size > s.size
		err := src.lines(func(number int, line []byte) error {
			if s.repeats[i][number] || (number == 1 && store.IsPartHeader(line)) {
				return nil
			}
			if number == 1 {
				line = bytes.TrimPrefix(line, []byte(bom))
			}
			if indent {
				line = append([]byte(" "), line...)
			}
			_, err := out.Write(line)
			if err == nil && !bytes.HasSuffix(line, []byte("\n")) {
				_, err = out.Write([]byte("\n"))
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}
