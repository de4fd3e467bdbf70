package audit

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"unicode/utf8"

	"scribe/store/logs"
)

// difference is what two versions of a file do not share. A log only grows at
// its end, so cutting off their common start leaves little to parse.
type difference struct {
	own         []byte // The whole lines that only the first version may have.
	other       []byte // The same of the second.
	linesBefore int
}

func differenceOf(a, b []byte) difference {
	start := 0
	for _, step := range []int{64 << 10, 256, 1} {
		for start+step <= min(len(a), len(b)) && bytes.Equal(a[start:start+step], b[start:start+step]) {
			start += step
		}
	}
	if start == len(a) && start == len(b) {
		return difference{}
	}

	start = bytes.LastIndexByte(a[:start], '\n') + 1
	d := difference{own: a[start:], other: b[start:]}

	// A merge puts the other side's lines before ours.
	if before, endsAlike := bytes.CutSuffix(d.other, d.own); endsAlike && (len(before) == 0 || before[len(before)-1] == '\n') {
		return difference{other: before}
	}
	d.linesBefore = bytes.Count(a[:start], []byte("\n"))
	return d
}

// differenceIn compares a file in two states.
func differenceIn(first, second *record, file string) (difference, error) {
	a, err := first.read(file)
	if err != nil {
		return difference{}, err
	}
	b, err := second.read(file)
	return differenceOf(a, b), err
}

// lines passes to visit the first version's own lines, with their numbers.
func (d difference) lines(visit func(number int, line []byte)) {
	number := d.linesBefore
	for line := range bytes.Lines(d.own) {
		number++
		visit(number, line)
	}
}

// pending is entries that have not been found yet, by their line.
type pending map[string]Located

// collect adds the entries that only the first version of a log's file has.
func (p pending) collect(d difference, log logs.Log, file string) {
	d.lines(func(number int, line []byte) {
		if e, isEntry, _ := logs.Inspect(line); isEntry {
			e.LogType = log.Type
			p[e.Line] = Located{Entry: e, File: file, LineNumber: number, Log: log}
		}
	})
}

// strike removes the entries that a reader finds in a text.
func (p pending) strike(content []byte) {
	for line := range bytes.Lines(content) {
		if len(p) == 0 {
			return
		}

		_, entry, _ := logs.Cut(line)
		if utf8.Valid(entry) {
			delete(p, string(entry))
		} else if e, ok := logs.Parse(line); ok {
			delete(p, e.Line)
		}
	}
}

// strikeLog removes the entries that a log has. It reads first the files for
// which isLikely holds.
func (p pending) strikeLog(in *record, log logs.Log, isLikely func(file string) bool) error {
	if len(p) == 0 {
		return nil
	}
	files, err := in.filesOf(log)
	if err != nil {
		return err
	}
	slices.SortStableFunc(files, func(x, y string) int { return trueFirst(isLikely(x), isLikely(y)) })

	for _, file := range files {
		if len(p) == 0 {
			break
		}
		content, err := in.read(file)
		if err != nil {
			return err
		}
		p.strike(content)
	}
	return nil
}

func (p pending) inOrder() []Located {
	return slices.SortedFunc(maps.Values(p), byPlace)
}

// byPlace puts a log's archives before its live file.
func byPlace(x, y Located) int {
	return cmp.Or(
		cmp.Compare(x.Log.Path, y.Log.Path),
		trueFirst(x.File != x.Log.Path, y.File != y.Log.Path),
		cmp.Compare(x.File, y.File),
		cmp.Compare(x.LineNumber, y.LineNumber),
	)
}

// trueFirst orders two truths.
func trueFirst(x, y bool) int {
	switch {
	case x == y:
		return 0
	case x:
		return -1
	}
	return 1
}
