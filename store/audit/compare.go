package audit

import (
	"bytes"
	"cmp"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"scribe/store"
	"scribe/store/logs"
)

// ownPart returns the whole lines of a that remain once the start and the end
// that it shares with b are cut off, and the number of lines before them. A
// log only grows at its end, so this leaves little to parse.
func ownPart(a, b []byte) (part []byte, linesBefore int) {
	start := 0
	for _, step := range []int{64 << 10, 256, 1} {
		for start+step <= min(len(a), len(b)) && bytes.Equal(a[start:start+step], b[start:start+step]) {
			start += step
		}
	}
	if start == len(a) && start == len(b) {
		return nil, 0
	}
	start = bytes.LastIndexByte(a[:start], '\n') + 1
	if a, b := a[start:], b[start:]; bytes.HasSuffix(b, a) && (len(a) == len(b) || b[len(b)-len(a)-1] == '\n') {
		return nil, 0
	}
	return a[start:], bytes.Count(a[:start], []byte("\n"))
}

// eachLine passes to visit each line that file has in one state, less those
// that stand unchanged at its start in the other. It returns the same of the
// other state.
func eachLine(in, other state, file string, visit func(number int, line []byte)) (otherPart []byte, err error) {
	content, err := readOrNone(in, file)
	if err != nil {
		return nil, err
	}
	otherContent, err := readOrNone(other, file)
	if err != nil {
		return nil, err
	}
	part, number := ownPart(content, otherContent)
	for line := range bytes.Lines(part) {
		number++
		visit(number, line)
	}
	if len(part) > 0 {
		otherPart = otherContent[len(content)-len(part):]
	}
	return otherPart, nil
}

// pending is entries of one log that have not been found yet, by their line.
type pending map[string]Located

// strike removes the entries that a text has.
func (p pending) strike(content []byte) {
	for line := range bytes.Lines(content) {
		if len(p) == 0 {
			return
		}
		trimmed := bytes.TrimSpace(line)
		if len(trimmed) > 0 && trimmed[0] == '[' && utf8.Valid(trimmed) {
			delete(p, string(trimmed))
		} else if e, ok := logs.Parse(line); ok {
			delete(p, e.Line)
		}
	}
}

// onlyIn returns, for each log, the whole entries that the changed files have
// in one state and that the same files lack in the other.
func (a *Auditor) onlyIn(in, other state, changed []string) (map[string]pending, error) {
	byLog := map[string]pending{}
	for _, file := range changed {
		log, ok := a.logOf(in, file)
		if !ok {
			continue
		}
		found := pending{}
		rest, err := eachLine(in, other, file, func(number int, line []byte) {
			if e, isEntry, fault := logs.Inspect(line); isEntry && fault == "" {
				e.LogType = log.Type
				found[e.Line] = Located{Entry: e, File: file, LineNumber: number, Log: log}
			}
		})
		if err != nil {
			return nil, err
		}
		found.strike(rest)
		if byLog[log.Path] == nil {
			byLog[log.Path] = found
			continue
		}
		for line, entry := range found {
			byLog[log.Path][line] = entry
		}
	}
	return byLog, nil
}

// filesOf lists the live file, parts and archives that a log has in a state.
func filesOf(s state, log logs.Log) ([]string, error) {
	beside, err := s.list(path.Dir(log.Path))
	if err != nil {
		return nil, err
	}
	parts, err := s.list(store.PartsDir(log.Path))
	return slices.DeleteFunc(append(beside, parts...), func(file string) bool { return !log.Owns(file) }), err
}

// strikeFiles removes the entries that any of the files has in a state.
func (p pending) strikeFiles(s state, files []string) error {
	for _, file := range files {
		if len(p) == 0 {
			break
		}
		content, err := readOrNone(s, file)
		if err != nil {
			return err
		}
		p.strike(content)
	}
	return nil
}

// strikeLog removes the entries that a log has in a state. It reads the
// changed files first, since a rotation puts the entries there.
func (p pending) strikeLog(s state, log logs.Log, changed []string) error {
	if len(p) == 0 {
		return nil
	}
	files, err := filesOf(s, log)
	if err != nil {
		return err
	}
	slices.SortStableFunc(files, func(x, y string) int { return rank(slices.Contains(changed, x)) - rank(slices.Contains(changed, y)) })
	return p.strikeFiles(s, files)
}

// added returns the entries that a span adds, the newest first. Unless
// thorough, it reads only the changed files, and so takes for new an archived
// entry that a merge put back.
func (a *Auditor) added(s span, thorough bool) ([]Located, error) {
	byLog, err := a.onlyIn(s.to, s.from, s.changed)
	if err != nil {
		return nil, err
	}
	var found []Located
	for live, entries := range byLog {
		// It may have been rotated, or have moved with its project.
		stem := strings.TrimSuffix(path.Base(live), path.Ext(live))
		sources := slices.DeleteFunc(slices.Clone(s.changed), func(file string) bool { return !strings.Contains(file, stem) })
		if len(sources) > 1 {
			err = entries.strikeFiles(s.from, sources)
		}
		if thorough && err == nil {
			err = entries.strikeLog(s.from, logs.Log{Path: live}, nil)
		}
		if err != nil {
			return nil, err
		}
		found = append(found, entries.inOrder()...)
	}
	slices.SortStableFunc(found, byPlace)
	return a.distinct(found)
}

func (p pending) inOrder() []Located {
	list := make([]Located, 0, len(p))
	for _, entry := range p {
		list = append(list, entry)
	}
	slices.SortFunc(list, byPlace)
	return list
}

// byPlace puts a log's archives before its live file.
func byPlace(x, y Located) int {
	return cmp.Or(cmp.Compare(x.Log.Path, y.Log.Path), rank(x.File != x.Log.Path)-rank(y.File != y.Log.Path),
		cmp.Compare(x.File, y.File), x.LineNumber-y.LineNumber)
}

// Range returns the entries that commits add to some logs, the newest first.
// "A..B" is what B has and A lacks, "A...B" what B added since the two parted,
// and "A" alone what the work tree has and A lacks.
func (a *Auditor) Range(revisions string, of logs.Set) ([]Located, error) {
	from, to, isRange := strings.Cut(revisions, "..")
	to, sinceBase := strings.CutPrefix(to, ".")
	from = cmp.Or(from, "HEAD")
	to = cmp.Or(to, "HEAD")
	first, err := a.repo.Resolve(from)
	if sinceBase {
		first, err = a.repo.MergeBase(from, to)
	}
	if err != nil {
		return nil, err
	}
	var s span
	if isRange {
		s, err = a.commitSpan(first, to)
	} else {
		s, err = a.workSpan(first)
	}
	if err != nil {
		return nil, err
	}
	s.changed = slices.DeleteFunc(s.changed, func(file string) bool {
		return !slices.ContainsFunc(of, func(log logs.Log) bool { return log.Owns(file) })
	})
	return a.added(s, true)
}

func (a *Auditor) commitSpan(from, revision string) (span, error) {
	to, err := a.repo.Resolve(revision)
	if err != nil {
		return span{}, err
	}
	changed, err := a.repo.Changed(from, to, "--")
	return span{from: a.commit(from), to: a.commit(to), changed: changed}, err
}
