package logs

import (
	"slices"
	"sync"

	"scribe/store"
	"scribe/store/internal/growth"
	"scribe/store/logs/internal/summary"
)

// readings has the *reading of each *store.Workspace that is in one.
var readings sync.Map

// Summarize makes the queries of a workspace fast on long logs, until done is
// called. It is for a command that asks several questions and writes to no log:
// each log stays as the first query found it, and no Matches may be used after done.
//
// Each long log is then checked once, block by block, against a summary under
// git's directory. Only the blocks that the summary lacks are parsed, and with
// save it is renewed once those are many. The answers are the same without it.
func Summarize(w *store.Workspace, save bool) (done func()) {
	r := &reading{workspace: w, save: save, redacted: sync.OnceValues(w.RedactedIDs), logs: map[string]*openLog{}}
	if _, isNested := readings.LoadOrStore(w, r); isNested {
		return func() {}
	}

	return func() {
		readings.Delete(w)
		for _, log := range r.logs {
			log.close()
		}
	}
}

// reading is the logs that the queries of one command share.
type reading struct {
	workspace *store.Workspace
	save      bool
	redacted  func() (map[string]bool, error)

	mutex sync.Mutex
	logs  map[string]*openLog // By the path of the live file.
}

// openLog is the files of one log, and their rows once a query has needed them.
type openLog struct {
	sources sources
	file    summary.File
	origins map[int]growth.Stamp // Of those sources that have one.

	mutex        sync.Mutex
	stored       *summary.Summary
	sums         summary.Sums
	release      func() // Nil until the stored summary is loaded.
	segments     [][]block
	isSummarized bool
}

// block is the rows of some lines, and where those are now.
type block struct {
	summary.Block
	source  int // Among those of its log.
	offset  int64
	size    int
	isFresh bool // It was parsed just now.
}

// renewalSize is how much of a log is parsed on each run before the summary is
// written again, which costs more than parsing that much.
const renewalSize = 1 << 20

func (r *reading) open(log Log) (*openLog, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()

	if opened := r.logs[log.Path]; opened != nil {
		return opened, nil
	}
	all, err := openSources(r.workspace, Set{log})
	if err != nil {
		return nil, err
	}

	opened := &openLog{sources: all, origins: map[int]growth.Stamp{}}
	if all.size() >= renewalSize {
		opened.file = summary.FileOf(r.workspace.Root(), log.Path)
	}
	for i, src := range all {
		if origin, isKnown := growth.Origin(r.workspace.Root(), src.path, src.info); isKnown {
			opened.origins[i] = origin
		}
	}

	r.logs[log.Path] = opened
	return opened, nil
}

func (l *openLog) close() {
	l.sources.close()
	if l.release != nil {
		l.release()
	}
}

// summarize reports whether the log has its rows. A search for text is much
// faster than parsing, so for that they are made only if they can be kept.
// A log that cannot be read has none, and the search then finds out why.
func (l *openLog) summarize(save, isForText bool, redacted map[string]bool) bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()

	if l.isSummarized {
		return true
	}
	if l.release == nil {
		var content []byte
		content, l.release = l.file.Load()
		l.stored = summary.Parse(summaryVersion, content)
		l.sums = l.file.LoadSums()
	}

	isLong := l.sources.size() >= renewalSize
	if isForText && isLong && l.stored.IsEmpty() && (!save || !l.file.CanSave()) {
		return false
	}
	if !l.readBlocks() {
		return false
	}

	l.settle(save, redacted)
	l.isSummarized = true
	return true
}

// readBlocks finds the rows of every block. It reads all that takeUnread cannot vouch for.
func (l *openLog) readBlocks() (ok bool) {
	segments := l.sources.segments()
	l.segments = make([][]block, len(segments))

	onAllCores(len(segments), func(i int, own *scratch) {
		seg := &segments[i]
		var from int64
		if l.segments[i], from = l.takeUnread(seg); from >= seg.to {
			return
		}

		seg.err = l.sources[seg.source].blocks(from, seg.to, &own.buffer, func(offset int64, lines []byte) error {
			b := block{source: seg.source, offset: offset, size: len(lines)}
			b.Block, b.isFresh = l.rowsFor(lines, own)
			l.segments[i] = append(l.segments[i], b)
			return nil
		})
	})
	return !slices.ContainsFunc(segments, func(seg segment) bool { return seg.err != nil })
}

func (l *openLog) rowsFor(lines []byte, own *scratch) (rows summary.Block, isFresh bool) {
	sum := l.stored.SumOf(lines)
	if rows, isKnown := l.stored.Take(sum); isKnown && rows.Fits(len(lines)) {
		return rows, false
	}

	own.rows = rowsOf(own.rows[:0], lines)
	return summary.NewBlock(sum, own.rows), true
}

// settle marks the rows that may not count, and saves the summary if that is due.
// A mark that has lost its reason only makes a query read one more line.
func (l *openLog) settle(save bool, redacted map[string]bool) {
	var known, fresh []summary.Block
	parsed := 0
	for _, b := range slices.Concat(l.segments...) {
		if b.isFresh {
			fresh = append(fresh, b.Block)
			parsed += b.size
		} else {
			known = append(known, b.Block)
		}
	}

	var removed []uint32
	for id := range redacted {
		removed = append(removed, rowKey([]byte(id)))
	}
	summary.MarkRepeats(known, fresh, removed, repeatMark)

	if save && parsed >= renewalSize {
		l.file.Save(l.stored, slices.Concat(known, fresh))
	}
	if save {
		l.file.SaveSums(l.presentSums(), l.sums)
	}
}
