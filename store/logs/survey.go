package logs

import (
	"bytes"
	"hash/maphash"
	"io"
	"strings"

	"scribe/store"
	"scribe/store/internal/fence"
)

// survey is what a rotation must know of the files that it will empty.
type survey struct {
	live     sources
	livePath string
	stored   *keySet // The entries that are archived, or that were surveyed already.
	seed     maphash.Seed

	header      []byte         // What the live file has before its first entry.
	liveHasMore bool           // It has an entry, and so more than that.
	dropped     []map[int]bool // For each file, the lines that the archive does without.
	repeatCount int            // Of those, the entries that are stored elsewhere too.
	entries     int
	hasProse    bool // Some text after the header is no entry.

	textSize    int64 // Of the lines that the archive takes.
	largestPart int64
	backticks   int // The most that stand together in those lines.
}

// surveyLive reads the live files. A line counts as a repeat only if the very
// same text is archived, so that a rotation never drops a word.
func surveyLive(w *store.Workspace, log Log, live sources) (s *survey, err error) {
	s = &survey{live: live, livePath: log.Path, seed: maphash.MakeSeed()}
	if s.stored, err = archivedLines(w, log, s.seed); err != nil {
		return nil, err
	}

	for _, src := range live {
		if err := s.read(src); err != nil {
			return nil, err
		}
		if src.path != log.Path {
			s.largestPart = max(s.largestPart, src.size)
		}
	}
	return s, nil
}

func (s *survey) read(src source) error {
	dropped := map[int]bool{}
	s.dropped = append(s.dropped, dropped)
	inHeader := src.path == s.livePath
	inBlock := false // One of ours is open.
	var raw rawEntry

	return src.lines(func(number int, line []byte) error {
		isEntry, fault := raw.inspect(line, false)
		if fault == Conflict {
			return store.Errorf("CONFLICT_MARKERS", "%s", Problem{File: src.path, Line: number, Fault: fault}).
				WithHint("delete the marker lines and keep the entries of both sides, then rotate")
		}

		// The archive has one block of its own around everything.
		if fence.IsOpening(line) || (inBlock && fence.IsClosing(line)) {
			inBlock = fence.IsOpening(line)
			dropped[number] = true
			return nil
		}
		if inHeader && inBlock && len(trimLine(line)) == 0 {
			dropped[number] = true // A formatter puts it in an empty block.
			return nil
		}
		if inHeader {
			inHeader = s.takeHeader(line, isEntry, fault, raw.line)
			s.liveHasMore = !inHeader
		}

		isFiller := len(trimLine(line)) == 0 || (number == 1 && store.IsPartHeader(line))
		switch {
		case isEntry && !s.stored.add(maphash.Bytes(s.seed, raw.line)):
			s.repeatCount++
			dropped[number] = true
		case isEntry:
			s.entries++
		case inHeader:
		case isFiller:
			dropped[number] = !s.hasProse || number == 1
		default:
			s.hasProse = true
		}

		if !dropped[number] {
			s.textSize += int64(len(archived(number, line)))
			s.backticks = max(s.backticks, fence.LongestRun(line))
		}
		return nil
	})
}

// takeHeader adds a line to the header, and reports whether that goes on.
func (s *survey) takeHeader(line []byte, isEntry bool, fault Fault, entry []byte) bool {
	if !isEntry && fault == "" {
		s.header = append(s.header, line...)
		return true
	}
	if isEntry && line[0] == '#' {
		s.header = append(s.header, line[:bytes.Index(line, entry)]...)
		s.header = append(s.header, '\n')
	}

	// A block that someone else opened for the entries would stay open.
	const marks = "\n```"
	if bytes.Count(s.header, []byte(marks))%2 == 1 {
		s.header = s.header[:bytes.LastIndex(s.header, []byte(marks))+1]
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

// archived returns a line as an archive has it: whole, and with no byte-order mark.
func archived(number int, line []byte) []byte {
	if number == 1 {
		line = bytes.TrimPrefix(line, []byte(bom))
	}
	if !bytes.HasSuffix(line, []byte("\n")) {
		return append(bytes.Clone(line), '\n')
	}
	return line
}

// frame returns what stands before and after the lines in the archive. Its
// hash is recorded, so a formatter must find nothing in it to change: even the
// header is inside the code block.
//
// Git takes a removed part for renamed to a file that is half made of it, and
// two branches' renames of one part conflict. Padding keeps any part below half.
func (s *survey) frame() (before, after string) {
	const (
		paddingStart = "\n<!-- Padding, so that git does not take this archive for a renamed part.\n"
		paddingWidth = 64
		paddingEnd   = "-->\n"
	)

	before, after = fence.Around(s.backticks)
	lacking := 2*s.largestPart - s.textSize - int64(len(before)+len(after))
	if lacking <= 0 {
		return before, after
	}

	row := strings.Repeat(".", paddingWidth-1) + "\n"
	return before, after + paddingStart + strings.Repeat(row, int(lacking/paddingWidth)) + paddingEnd
}

// size is that of the archive.
func (s *survey) size() int64 {
	before, after := s.frame()
	return s.textSize + int64(len(before)+len(after))
}

// copyTo writes the archive.
func (s *survey) copyTo(out io.Writer) error {
	before, after := s.frame()
	if _, err := io.WriteString(out, before); err != nil {
		return err
	}

	for i, src := range s.live {
		err := src.lines(func(number int, line []byte) error {
			if s.dropped[i][number] {
				return nil
			}
			_, err := out.Write(archived(number, line))
			return err
		})
		if err != nil {
			return err
		}
	}

	_, err := io.WriteString(out, after)
	return err
}
