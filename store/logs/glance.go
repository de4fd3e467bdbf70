package logs

import (
	"bytes"
	"io"
	"time"

	"scribe/store"
)

// Reaches reports whether the log has n entries that are not yet rotated. Like
// LastWritten it is a glance: its cost does not grow with the log, and a file
// that it cannot read counts as empty.
func (l Log) Reaches(w *store.Workspace, n int) bool {
	n -= countUpTo(w, l.Path, n)
	if n <= 0 {
		return true
	}

	// A part has at least one entry, so only the newest need be read.
	parts, _ := w.Parts(l.Path)
	return len(parts) > 0 && len(parts)-1+countUpTo(w, parts[len(parts)-1], n) >= n
}

func countUpTo(w *store.Workspace, name string, limit int) (count int) {
	file, _, err := w.OpenFile(name)
	if err != nil {
		return 0
	}
	defer file.Close()

	const longestUsual = 4096 // Per entry; it bounds the reading of a file that has few.
	in := io.LimitReader(file, int64(limit)*longestUsual)
	buffer := make([]byte, 8<<10)

	// A label may span two reads, so each starts with the end of the one before.
	for kept := 0; count < limit; {
		n, _ := in.Read(buffer[kept:])
		if n == 0 {
			break
		}
		read := buffer[:kept+n]
		count += bytes.Count(read, []byte(projectLabel))
		kept = copy(buffer, read[max(len(read)-len(projectLabel)+1, 0):])
	}
	return count
}

// LastWritten returns the latest time among the entries near the end, or zero
// if there is none.
func (l Log) LastWritten(w *store.Workspace) (last time.Time) {
	name := l.Path
	if parts, _ := w.Parts(l.Path); len(parts) > 0 {
		name = parts[len(parts)-1]
	}

	file, info, err := w.OpenFile(name)
	if err != nil {
		return time.Time{}
	}
	defer file.Close()

	tail := make([]byte, min(info.Size(), 16<<10))
	n, _ := file.ReadAt(tail, info.Size()-int64(len(tail)))

	var raw rawEntry
	for line := range bytes.Lines(tail[:n]) {
		if raw.parse(line) && (last.IsZero() || raw.micros > last.UnixMicro()) {
			last = time.UnixMicro(raw.micros).UTC()
		}
	}
	return last
}
