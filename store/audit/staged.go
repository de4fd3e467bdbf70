package audit

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/logs"
)

// checkChanged checks the changed files, for what the change brings.
func (v *verifier) checkChanged(s span) error {
	histories := map[string]bool{}
	for _, file := range s.changed {
		var err error
		if log, isLog := v.logOf(s.to, file); isLog {
			if logs.MadeByScribe(file) && log.History != "" {
				histories[log.History] = true
			}
			err = v.checkNewLines(s, file, func(number int, text []byte) {
				line := logs.Line{File: file, Number: number}
				line.Entry, line.IsEntry, line.Fault = logs.Inspect(text)
				if line.IsEntry {
					v.checked.Entries++
				}
				if line.IsEntry || line.Fault != "" {
					v.checkLine(line)
				}
			})
		} else if whole := wholeRecordFile(file); whole != "" && v.isRecord(s.to, file) && !strings.HasPrefix(path.Base(file), "TOOL_LOG") {
			histories[whole] = histories[whole] || path.Base(whole) == logs.HistoryName
			err = v.checkNewLines(s, file, func(number int, text []byte) {
				text = bytes.TrimSpace(text)
				if len(text) > 0 {
					v.checkRecords([]store.Record{{File: file, Line: number, JSON: text}})
				}
			})
		} else if library, d, isDoc := v.libraryOf(file); isDoc {
			v.checkChangedDocument(s, library, d)
		}
		if err != nil {
			return err
		}
	}
	for history, isHistory := range histories {
		if isHistory {
			if err := v.checkChangedArchives(s, history); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkNewLines passes to check the lines that a file gains. A line that a
// rotation or a move only carries over from another changed file is not new.
func (v *verifier) checkNewLines(s span, file string, check func(number int, line []byte)) error {
	type numbered struct {
		number int
		text   []byte
	}
	var gained []numbered
	rest, err := eachLine(s.to, s.from, file, func(number int, line []byte) { gained = append(gained, numbered{number, line}) })
	if err != nil || len(gained) == 0 {
		return err
	}
	texts := [][]byte{rest}
	stem, _, _ := strings.Cut(path.Base(file), ".")
	for _, other := range s.changed {
		if other != file && strings.Contains(other, stem) && !s.from.Exists(file) {
			content, err := readOrNone(s.from, other)
			if err != nil {
				return err
			}
			texts = append(texts, content)
		}
	}
	had := map[string]bool{}
	for _, content := range texts {
		for line := range bytes.Lines(content) {
			had[string(bytes.TrimSpace(line))] = true
		}
	}
	for _, line := range gained {
		if !had[string(bytes.TrimSpace(line.text))] {
			check(line.number, line.text)
		}
	}
	return nil
}

func (v *verifier) checkChangedArchives(s span, file string) error {
	now, err := records(s.to, file)
	if err != nil {
		return err
	}
	before, err := records(s.from, file)
	if err != nil {
		return err
	}
	history := logs.ParseHistory(file, now)
	old := logs.ParseHistory(file, before)
	for _, r := range history.Rotations {
		isNew := !slices.ContainsFunc(old.Rotations, func(o logs.Rotation) bool { return o.Hash == r.Hash })
		if !isNew && !slices.Contains(s.changed, r.Archive) {
			continue
		}
		var digest logs.Digest
		content, err := s.to.read(r.Archive)
		if err == nil {
			digest, err = logs.DigestOf(content)
		}
		if err != nil && !store.IsMissing(err) {
			return err
		}
		v.checked.Archives++
		if check := history.Check(r, digest, v.stones); check.Fault != "" {
			f := findingOf(check)
			if digest.Hash == "" && v.workspace.Exists(r.Archive) {
				f.Message = "the archive of this rotation is not staged"
				f.Hint = "git add " + r.Archive
			}
			v.add(f)
		}
	}
	return nil
}
