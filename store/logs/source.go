package logs

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"slices"

	"scribe/store"
	"scribe/store/text"
)

// source is one file of a log, as it was when it was opened.
type source struct {
	path    string
	logType string
	data    io.ReaderAt
	size    int64
	info    fs.FileInfo
}

// smallFile is the size up to which a file is read at once, so that a log of
// many parts does not hold a descriptor for each.
const smallFile = 256 << 10

func openSource(w *store.Workspace, path, logType string) (source, error) {
	file, info, err := w.OpenFile(path)
	if err != nil {
		return source{}, err
	}

	s := source{path: path, logType: logType, data: file, size: info.Size(), info: info}
	head := make([]byte, 4)
	n, _ := file.ReadAt(head, 0)
	isUTF8 := text.Sniff(head[:n]).Encoding == text.UTF8
	if isUTF8 && s.size > smallFile {
		return s, nil
	}

	defer file.Close()
	if s.size > store.MaxFileSize {
		return source{}, store.Errorf("ENCODING_ERROR", "%s is saved as UTF-16, and is too large to read so", path).
			WithHint("save it as UTF-8")
	}

	content := make([]byte, s.size)
	if n, err = file.ReadAt(content, 0); err != nil && !errors.Is(err, io.EOF) {
		return source{}, store.FileError("read", path, err)
	}
	content = content[:n]

	if !isUTF8 {
		if content, _, err = store.DecodeText(path, content); err != nil {
			return source{}, err
		}
	}

	s.data = bytes.NewReader(content)
	s.size = int64(len(content))
	return s, store.CheckLineEnds(path, content)
}

type sources []source

// openSources opens the files of the logs, each log's oldest first.
//
// It needs no lock. A rotation puts its archive in place before it empties
// the live file, so a reader that opens the live file first and lists the
// archives last may see an entry twice, but never misses one.
func openSources(w *store.Workspace, logs Set) (sources, error) {
	var all sources
	seen := map[string]bool{}

	for _, log := range logs {
		if seen[log.Path] {
			continue
		}
		seen[log.Path] = true

		live, err := openLive(w, log)
		var archived sources
		if err == nil {
			archived, err = openArchives(w, log)
		}

		all = slices.Concat(all, archived, live)
		if err != nil {
			all.close()
			return nil, err
		}
	}
	return all, nil
}

// openLive opens what has not been rotated: the live file and the parts.
func openLive(w *store.Workspace, log Log) (sources, error) {
	parts, err := w.Parts(log.Path)
	if err != nil {
		return nil, err
	}
	return openEach(w, log, append([]string{log.Path}, parts...))
}

func openArchives(w *store.Workspace, log Log) (sources, error) {
	archives, err := log.Archives(w)
	if err != nil {
		return nil, err
	}
	return openEach(w, log, archives)
}

func openEach(w *store.Workspace, log Log, files []string) (sources, error) {
	var opened sources
	for _, file := range files {
		s, err := openSource(w, file, log.Type)
		if store.IsMissing(err) {
			continue
		}
		if err != nil {
			opened.close()
			return nil, err
		}
		opened = append(opened, s)
	}
	return opened, nil
}

func (all sources) close() {
	for _, s := range all {
		if file, ok := s.data.(io.Closer); ok {
			_ = file.Close()
		}
	}
}

func (all sources) size() (total int64) {
	for _, s := range all {
		total += s.size
	}
	return total
}

const (
	blockSize = 128 << 10 // Small enough to stay in the processor's cache.
	// maxLine is far above the longest line that an entry can have.
	maxLine = 16 * MaxEntrySize
)

// blocks passes to visit, in blocks of whole lines, the lines that start in
// [from, to). The last line of the file may lack its line end. A block is
// valid only during the call, and buffer is reused from call to call.
func (s source) blocks(from, to int64, buffer *[]byte, visit func(offset int64, block []byte) error) error {
	// Reading from the byte before tells whether a line starts at from.
	at := max(from-1, 0)
	skipping := from > 0

	for want := blockSize; at < to; {
		size := int(min(int64(want), s.size-at))
		*buffer = slices.Grow((*buffer)[:0], size)
		block := (*buffer)[:size]
		n, err := s.data.ReadAt(block, at)
		if err != nil && !errors.Is(err, io.EOF) {
			return store.FileError("read", s.path, err)
		}

		atEnd := n < len(block) || at+int64(n) == s.size
		block = block[:n]

		if skipping {
			end := bytes.IndexByte(block, '\n')
			skipping = end < 0
			if skipping {
				end = n - 1
			}
			at = at + int64(end+1)
			block = block[end+1:]
		}

		block = wholeLines(block, to-at, atEnd)
		if len(block) > 0 {
			if err := visit(at, block); err != nil {
				return err
			}
			at += int64(len(block))
			want = blockSize
		} else if !skipping && at < to && !atEnd {
			want *= 2
			if want > 2*maxLine {
				return store.Errorf("LIMIT_EXCEEDED", "%s:%d is longer than any entry can be (the limit is 1 MiB an entry)", s.path, s.lineAt(at)).
					WithHint("move that line out of the log")
			}
		}

		if atEnd {
			break
		}
	}
	return nil
}

// wholeLines cuts a block after its last whole line that starts before limit.
func wholeLines(block []byte, limit int64, atEnd bool) []byte {
	if limit <= 0 {
		return nil
	}
	if limit <= int64(len(block)) {
		if end := bytes.IndexByte(block[limit-1:], '\n'); end >= 0 {
			return block[:limit+int64(end)]
		}
	}
	if atEnd {
		return block
	}
	return block[:bytes.LastIndexByte(block, '\n')+1]
}

// lines passes each line of the file to visit, with its line end.
func (s source) lines(visit func(number int, line []byte) error) error {
	var buffer []byte
	number := 0
	return s.blocks(0, s.size, &buffer, func(_ int64, block []byte) error {
		for line := range bytes.Lines(block) {
			number++
			if err := visit(number, line); err != nil {
				return err
			}
		}
		return nil
	})
}

// lineAt returns the number of the line at an offset.
func (s source) lineAt(offset int64) int {
	number := 1
	buffer := make([]byte, blockSize)
	for in := io.NewSectionReader(s.data, 0, offset); ; {
		n, err := in.Read(buffer)
		number += bytes.Count(buffer[:n], []byte("\n"))
		if err != nil {
			return number
		}
	}
}
