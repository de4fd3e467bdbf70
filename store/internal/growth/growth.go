// Package growth tells, without reading a long log, that it has only grown.
//
// A file's stamp changes with every write, and no program can put it back. When
// scribe appends to a long log, it notes that the new stamp continues the old.
// Any other write leaves a stamp that continues nothing. So if two states of a
// file have the same origin, the earlier one is the start of the later.
//
// No failure here is an error: the caller reads the file.
package growth

import (
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"scribe/store/internal/checkout"
	"scribe/store/text"
)

// LongSize is the size from which a log is long.
const LongSize = 1 << 20

// longestTick is more than the step in which any file system counts time.
const longestTick = 3 * time.Second

// Stamp stands for one state of a file. The times are in nanoseconds.
type Stamp struct {
	Inode    uint64
	Size     int64
	Modified int64
	Changed  int64 // Only the kernel sets it.
}

// Place returns where to keep what is known of a log, given from the root of its
// workspace. That is under git's directory, where no commit can put a file, and
// so no clone brings one. Outside git it is empty.
func Place(root, log string) string {
	repo, found := checkout.Find(root)
	if !found {
		return ""
	}

	name := text.Hash([]byte(repo.Relative(filepath.Join(root, log))))[:16]
	return filepath.Join(repo.GitDir, "scribe", "logs", name)
}

// Origin returns the stamp from which a long log has grown to its present state.
func Origin(root, log string, present fs.FileInfo) (origin Stamp, isKnown bool) {
	stamp, ok := stampOf(present)
	if !ok || stamp.Size < LongSize {
		return Stamp{}, false
	}
	if n, ok := readNote(Place(root, log)); ok && n.Latest == stamp {
		return n.Origin, true
	}

	// A second write within the tick of the last would leave the same stamp.
	return stamp, time.Since(time.Unix(0, stamp.Changed)) > longestTick
}

// Append writes data to a log that is open for appending, and whose lock is held.
func Append(root *os.Root, log string, file *os.File, data []byte) error {
	before, hasStamp := stampOfOpen(file)
	if _, err := file.Write(data); err != nil {
		return err
	}
	if !hasStamp || before.Size < LongSize {
		return nil
	}

	after, ok := setBack(root, log, file)
	if ok && after.Size == before.Size+int64(len(data)) {
		extendNote(Place(root.Name(), log), before, after)
	}
	return nil
}

// setBack makes a file a nanosecond older than it is, and returns its stamp.
// The next write then changes the stamp even if it comes within the same tick.
func setBack(root *os.Root, log string, file *os.File) (Stamp, bool) {
	written, ok := stampOfOpen(file)
	if !ok || root.Chtimes(log, time.Time{}, time.Unix(0, written.Modified-1)) != nil {
		return Stamp{}, false
	}

	stamp, ok := stampOfOpen(file)
	return stamp, ok && stamp.Modified < written.Modified
}

func stampOfOpen(file *os.File) (Stamp, bool) {
	info, err := file.Stat()
	if err != nil {
		return Stamp{}, false
	}
	return stampOf(info)
}
