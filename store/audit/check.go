package audit

import (
	"bytes"
	"encoding/json"
	"hash/maphash"
	"slices"

	"scribe/store"
	"scribe/store/logs"
)

// checkAll checks every log, history and document of the work tree.
func (v *verifier) checkAll(s span) error {
	all := v.allLogs()
	seed := maphash.MakeSeed()
	seen := map[uint64]uint64{} // What each ID says.
	err := logs.Walk(v.workspace, all, func(line logs.Line) error {
		if e := line.Entry; line.IsEntry && line.Fault == "" {
			id := maphash.String(seed, e.ID)
			hash := maphash.Bytes(seed, logs.WithoutLogType([]byte(e.Line)))
			if earlier, repeated := seen[id]; repeated && earlier != hash {
				v.add(
					Finding{
						Code:    "DUPLICATE_ENTRY_ID",
						File:    line.File,
						Line:    line.Number,
						Message: "another line has the ID " + e.ID + " and other text, so readers show only one of them",
						Hint:    "delete the line that git's history does not have",
					},
				)
			}
			seen[id] = hash
		}
		v.checkLine(line)
		return nil
	})
	v.checked.Entries = len(seen)
	if err != nil {
		return err
	}
	if err := v.checkArchives(all); err != nil {
		return err
	}
	files := []string{store.TombstoneFile}
	for _, library := range v.libraries {
		files = append(files, library.Project.RecordFile())
	}
	for _, log := range all {
		files = append(files, log.History)
	}
	for _, file := range slices.Compact(slices.Sorted(slices.Values(files))) {
		lines, err := v.workspace.Records(file)
		if err != nil {
			return err
		}
		v.checkRecords(lines)
	}
	return v.checkDocuments(s.to)
}

func (v *verifier) checkLine(line logs.Line) {
	f := Finding{File: line.File, Line: line.Number, Message: string(line.Fault)}
	switch {
	case line.Fault == logs.Torn:
		f.Code = "TORN_LINE"
		f.Hint = "log what it was meant to say, then delete the line"
	case line.Fault == logs.Conflict:
		f.Code = "CONFLICT_MARKERS"
		f.Hint = "delete the marker lines and keep the entries of both sides"
	case line.Fault == logs.Damaged:
		f.Code = "CHECKSUM_MISMATCH"
		f.Hint = "put the line back as git has it; a correction is a new entry"
	case v.isRedacted(line.Entry.ID):
		f.Code = "REDACTED_ENTRY_PRESENT"
		f.Message = "this entry was redacted, and a merge has brought it back"
		f.Hint = "scribe log redact " + line.Entry.ID + " --reason TEXT"
	default:
		return
	}
	v.add(f)
}

func (v *verifier) checkRecords(lines []store.Record) {
	for _, line := range lines {
		if f := recordFault(line); f != nil {
			v.add(*f)
		}
	}
}

func recordFault(line store.Record) *Finding {
	switch {
	case line.JSON[0] == '{' && json.Valid(line.JSON):
		return nil
	case bytes.ContainsAny(line.JSON[:1], "<=>|"):
		return &Finding{
			Code:    "CONFLICT_MARKERS",
			File:    line.File,
			Line:    line.Line,
			Message: string(logs.Conflict),
			Hint:    "delete the marker lines and keep the records of both sides",
		}
	}
	return &Finding{
		Code:    "TORN_LINE",
		File:    line.File,
		Line:    line.Line,
		Message: "this line is not a JSON object",
		Hint:    "put it back as git has it, or delete it",
	}
}

func (v *verifier) checkArchives(all logs.Set) error {
	checks, err := logs.CheckArchives(v.workspace, all)
	for _, check := range checks {
		v.checked.Archives++
		if check.Fault != "" {
			v.add(findingOf(check))
		}
	}
	return err
}

func findingOf(check logs.ArchiveCheck) Finding {
	f := Finding{Code: check.Code, File: check.Archive, Line: 1, Message: check.Fault, Hint: "put the file back as git has it"}
	if check.Code != logs.ArchiveChanged && check.Code != logs.ArchiveUnrecorded {
		f.File = check.Rotation.File
		f.Line = check.Rotation.Line
		f.Hint = "put it back as git has it; after a cherry-pick, pick the branch's earlier rotations too"
	}
	return f
}
