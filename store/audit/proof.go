package audit

import (
	"bytes"
	"maps"
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/logs"
)

// prove finds each entry, rotation record and tombstone of the span's start
// that its end no longer has.
func (v *verifier) prove(s span) error {
	byLog, err := v.onlyIn(s.from, s.to, s.changed)
	if err != nil {
		return err
	}
	for _, live := range slices.Sorted(maps.Keys(byLog)) {
		if err := v.proveLog(s, live, byLog[live]); err != nil {
			return err
		}
	}
	if err := v.proveReach(s); err != nil {
		return err
	}
	for _, file := range s.changed {
		if whole := wholeRecordFile(file); whole == store.TombstoneFile || path.Base(whole) == logs.HistoryName {
			if err := v.proveRecords(s, file, whole); err != nil {
				return err
			}
		}
	}
	return nil
}

// proveReach finds a log that a change of the settings, or of a project's
// record, has put out of the readers' reach with its entries untouched.
func (v *verifier) proveReach(s span) error {
	cause := slices.IndexFunc(s.changed, func(file string) bool {
		if config.IsRepoFile(file) {
			return true
		}
		if path.Base(wholeRecordFile(file)) != "PROJECT.jsonl" {
			return false
		}
		before, _ := readOrNone(s.from, file) // The proof of the records reports one that cannot be read.
		after, _ := readOrNone(s.to, file)
		key := []byte(`"progress_log"`)
		return bytes.Count(before, key) != bytes.Count(after, key) || (bytes.Contains(before, key) && !bytes.HasPrefix(after, before))
	})
	earlier, isCommit := s.from.(stored)
	if cause < 0 || !isCommit {
		return nil
	}
	files, err := v.repo.Below(earlier.commit, ".")
	marked := map[string]bool{}
	for _, file := range files {
		if name := path.Base(file); name == ".gitattributes" || name == "PROJECT.jsonl" || name == "PROGRESS_LOG.md" {
			marked[path.Dir(file)] = true
		}
	}
	for _, file := range files {
		isArchived := slices.ContainsFunc(v.stones, func(stone store.Tombstone) bool {
			return stone.Kind == store.Archived && strings.HasPrefix(file, stone.To+"/")
		})
		if isArchived || (!marked[path.Dir(file)] && !marked[path.Dir(path.Dir(file))]) {
			continue
		}
		// A log that is still read has its type.
		if log, isLog := v.logOf(s.from, file); isLog && log.Type == "" {
			if content, _ := readOrNone(s.to, file); hasEntry(content) {
				v.add(
					Finding{
						Code:    "LOG_UNREACHABLE",
						File:    file,
						Line:    1,
						Message: "with the change to " + s.changed[cause] + ", no command reads this log's entries",
						Hint:    "undo that change, or move the log to its new place",
					},
				)
			}
		}
	}
	return err
}

func hasEntry(content []byte) bool {
	for line := range bytes.Lines(content) {
		if _, ok := logs.Parse(line); ok {
			return true
		}
	}
	return false
}

// wholeRecordFile returns the JSONL file that a file is or is a part of, or "".
func wholeRecordFile(file string) string {
	if path.Ext(file) != ".jsonl" {
		return ""
	}
	if stem, isPart := strings.CutSuffix(path.Dir(file), ".d"); isPart {
		return stem + ".jsonl"
	}
	return file
}

// homes returns where a file's lines may stand at the end of a span, or that
// its project was deleted. Only a tombstone that is new excuses anything: an
// older one is of an earlier project in the same folder.
func (v *verifier) homes(s span, file string) (homes []string, deleted bool) {
	homes = []string{file}
	for _, stone := range v.newStones {
		below, inside := strings.CutPrefix(homes[len(homes)-1], stone.From+"/")
		switch {
		case !inside || stone.From == "" || (stone.Kind == store.Deleted && v.projectDir(stone.From+"/x") != stone.From):
		case stone.Kind == store.Deleted:
			deleted = true
		case stone.Kind == store.Archived || v.projectDir(stone.To+"/x") == stone.To:
			homes = append(homes, path.Join(stone.To, below))
		}
	}
	// A project may also be moved or renamed with git alone.
	if dir := v.projectDir(file); dir != "" && !s.to.Exists(file) {
		for _, library := range v.libraries {
			if !s.from.Exists(library.Project.Dir) {
				homes = append(homes, library.Project.Dir+strings.TrimPrefix(file, dir))
			}
		}
	}
	return homes, deleted
}

func (v *verifier) proveLog(s span, live string, missing pending) error {
	maps.DeleteFunc(missing, func(_ string, l Located) bool { return v.isRedacted(l.ID) })
	if len(missing) == 0 {
		return nil
	}
	homes, deleted := v.homes(s, live)
	if deleted && !v.sharesEntries(s, live) {
		return nil
	}
	for _, home := range homes {
		if err := missing.strikeLog(s.to, logs.Log{Path: home}, s.changed); err != nil {
			return err
		}
	}
	now := map[string][]byte{}
	for _, gone := range missing.inOrder() {
		if _, read := now[gone.File]; !read {
			now[gone.File], _ = readOrNone(s.to, gone.File) // It was read before.
		}
		v.add(v.describeLoss(gone, now[gone.File]))
	}
	return nil
}

// sharesEntries reports whether a log still has any entry of the span's start.
// If so its project was not deleted, whatever a tombstone says.
func (v *verifier) sharesEntries(s span, live string) bool {
	log := logs.Log{Path: live}
	files, _ := filesOf(s.from, log) // What cannot be read shares nothing.
	byLog, _ := v.onlyIn(s.from, nothing{}, files)
	old := byLog[live]
	had := len(old)
	return old.strikeLog(s.to, log, nil) == nil && len(old) < had
}

func (v *verifier) describeLoss(gone Located, now []byte) Finding {
	f := Finding{Code: "ENTRY_REMOVED", File: gone.File, Line: gone.LineNumber}
	const randomDigits = 15
	if len(v.findings) < maxFindings {
		if at := bytes.Index(now, []byte("[ID: "+gone.ID[:randomDigits])); at >= 0 {
			f.Code = "ENTRY_CHANGED"
			f.Line = 1 + bytes.Count(now[:at], []byte("\n"))
		}
	}
	// The message is left out: it may be the secret that someone tried to remove.
	f.Message = "the entry " + gone.ID + " of " + gone.Time.Format(logs.TimeLayout)
	if f.Code == "ENTRY_CHANGED" {
		f.Message += " was changed"
	} else {
		f.Message += " is gone, or was changed"
	}
	f.Hint = "put the line back from \"git show " + v.since + ":./" + gone.File + "\", also after a revert; only scribe log redact may remove an entry"
	if v.options.Staged {
		f.Hint += ". After a rotation, git add the archive"
	}
	return f
}

func (v *verifier) proveRecords(s span, file, whole string) error {
	old, err := readOrNone(s.from, file)
	if err != nil || len(old) == 0 {
		return err
	}
	homes, deleted := v.homes(s, whole)
	if deleted {
		return nil
	}
	present := map[string]bool{}
	for _, home := range homes {
		lines, err := records(s.to, home)
		if err != nil {
			return err
		}
		for _, line := range lines {
			present[string(line.JSON)] = true
		}
	}
	for _, line := range store.SplitRecords(file, old) {
		if !present[string(line.JSON)] && recordFault(line) == nil {
			v.add(
				Finding{
					Code:    "RECORD_REMOVED",
					File:    file,
					Line:    line.Line,
					Message: "this record was removed or changed",
					Hint:    "put the line back as it is in " + v.since,
				},
			)
		}
	}
	return nil
}

// readStones finds the tombstones at the end of a span, and those that it adds.
func (v *verifier) readStones(s span) (err error) {
	if v.stones, err = tombstones(s.to); err != nil || len(v.stones) == 0 {
		return err
	}
	old, err := tombstones(s.from)
	v.newStones = slices.DeleteFunc(slices.Clone(v.stones), func(stone store.Tombstone) bool {
		return slices.ContainsFunc(old, func(o store.Tombstone) bool {
			return o.Time.Equal(stone.Time) && o.Kind == stone.Kind && o.From == stone.From && o.Entry == stone.Entry
		})
	})
	return err
}

func (v *verifier) isRedacted(id string) bool {
	return slices.ContainsFunc(v.stones, func(stone store.Tombstone) bool { return stone.Kind == store.Redacted && stone.Entry == id })
}
