package audit

import (
	"bytes"
	"maps"
	"path"
	"slices"

	"scribe/store"
	"scribe/store/internal/layout"
	"scribe/store/logs"
)

// checkChanged checks the changed files, for what the change brings.
func (v *verifier) checkChanged(s span) error {
	histories := map[string]bool{}
	var lined []string // The logs and the JSONL files, at either end.

	for _, file := range s.changed {
		if library, d, isDocument := s.to.documentOf(file); isDocument {
			v.checkChangedDocument(s, library, d)
			continue
		}

		log, isLog := s.to.logOf(file)
		if isLog && logs.MadeByScribe(file) && log.History != "" {
			histories[log.History] = true
		}
		if s.to.isList(file) {
			if list, _ := layout.ListOf(file); path.Base(list) == layout.Rotations {
				histories[list] = true
			}
		}

		if _, wasLog := s.from.logOf(file); isLog || wasLog || s.to.isList(file) {
			lined = append(lined, file)
		}
	}

	if err := v.checkNewLines(s, lined); err != nil {
		return err
	}
	for _, history := range slices.Sorted(maps.Keys(histories)) {
		if err := v.checkChangedArchives(s, history); err != nil {
			return err
		}
	}
	return nil
}

// checkNewLines checks the lines that the files gain. One that a rotation or a
// move only carries over from another of them is not new.
func (v *verifier) checkNewLines(s span, files []string) error {
	differences := make([]difference, len(files))
	carried := map[string]bool{}
	for i, file := range files {
		var err error
		if differences[i], err = differenceIn(s.to, s.from, file); err != nil {
			return err
		}
		for line := range bytes.Lines(differences[i].other) {
			carried[string(bytes.TrimSpace(line))] = true
		}
	}

	var twins []logs.Line // New entries whose ID has no checksum, and so may be that of another.
	redacted := s.to.redacted()
	for i, file := range files {
		isList := s.to.isList(file)
		differences[i].lines(func(number int, text []byte) {
			trimmed := bytes.TrimSpace(text)
			switch {
			case len(trimmed) == 0 || carried[string(trimmed)]:
			case isList:
				v.checkRecords(store.Record{File: file, Line: number, JSON: trimmed})
			default:
				line := v.checkNewLogLine(logs.Line{File: file, Number: number}, text, redacted)
				if line.IsEntry && !line.Entry.IsSealed() {
					twins = append(twins, line)
				}
			}
		})
	}
	return v.checkTwins(s.to, twins)
}

// checkTwins finds a new line that has an older entry's ID, and could hide it.
func (v *verifier) checkTwins(in *record, lines []logs.Line) error {
	byLog := map[string]map[string]logs.Line{}
	for _, line := range lines {
		log, _ := in.logOf(line.File)
		if byLog[log.Path] == nil {
			byLog[log.Path] = map[string]logs.Line{}
		}
		byLog[log.Path][line.Entry.ID] = line
	}

	for live, byID := range byLog {
		err := in.eachEntry(logs.Log{Path: live}, func(e logs.Entry) {
			if line, isNew := byID[e.ID]; isNew && !bytes.Equal(copyText(e), copyText(line.Entry)) {
				v.add(duplicateID(line))
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (v *verifier) checkNewLogLine(line logs.Line, text []byte, redacted map[string]bool) logs.Line {
	line.Entry, line.IsEntry, line.Fault = logs.Inspect(text)
	if line.IsEntry {
		v.verdict.Checked.Entries++
	}
	v.checkLine(line, redacted)
	return line
}

func (v *verifier) checkChangedArchives(s span, file string) error {
	history, err := logs.ReadHistory(s.to.workspace, file)
	if err != nil {
		return err
	}
	old, err := logs.ReadHistory(s.from.workspace, file)
	if err != nil {
		return err
	}

	for _, r := range history.Rotations {
		isOld := slices.ContainsFunc(old.Rotations, func(o logs.Rotation) bool { return o.Hash == r.Hash })
		if isOld && !s.hasChanged(r.Archive) {
			continue
		}
		if err := v.checkChangedArchive(s.to, history, r); err != nil {
			return err
		}
	}
	return nil
}

func (v *verifier) checkChangedArchive(in *record, history logs.History, r logs.Rotation) error {
	var digest logs.Digest
	if in.workspace.Exists(r.Archive) {
		content, err := in.read(r.Archive)
		if err != nil {
			return err
		}
		if digest, err = logs.DigestOf(content); err != nil {
			return err
		}
	}

	v.verdict.Checked.Archives++
	check := history.Check(r, digest, in.tombstones)
	if check.Fault == "" {
		return nil
	}

	f := findingOf(check)
	if onDisk := path.Join(v.prefix, r.Archive); digest.Hash == "" && v.workspace.Exists(onDisk) {
		f.Message = "the archive of this rotation is not staged"
		f.Hint = "git add " + onDisk
	}
	v.add(f)
	return nil
}
