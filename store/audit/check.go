package audit

import (
	"bytes"
	"encoding/json"
	"hash/maphash"

	"scribe/store"
	"scribe/store/logs"
)

// checkAll checks every log, archive, JSONL file and document on disk.
func (v *verifier) checkAll(r *record) error {
	if err := v.checkLogs(r); err != nil {
		return err
	}

	checks, err := logs.CheckArchives(r.workspace, r.catalog.Logs)
	if err != nil {
		return err
	}
	for _, check := range checks {
		v.verdict.Checked.Archives++
		if check.Fault != "" {
			v.add(findingOf(check))
		}
	}

	for _, file := range r.lists() {
		lines, err := r.workspace.Records(file)
		if err != nil {
			return err
		}
		v.checkRecords(lines...)
	}
	return v.checkDocuments(r)
}

func (v *verifier) checkLogs(r *record) error {
	redacted := r.redacted()
	seed := maphash.MakeSeed()
	texts := map[uint64]uint64{} // What each ID says.

	check := func(line logs.Line) error {
		v.checkLine(line, redacted)
		if !line.IsEntry || line.Fault != "" {
			return nil
		}

		id := maphash.String(seed, line.Entry.ID)
		text := maphash.Bytes(seed, copyText(line.Entry))
		if earlier, isRepeated := texts[id]; isRepeated && earlier != text {
			v.add(duplicateID(line))
		}
		texts[id] = text
		return nil
	}

	inUse, archived := r.catalog.Partition()
	if err := logs.Walk(r.workspace, inUse, check); err != nil {
		return err
	}
	v.verdict.Checked.Entries += len(texts)

	counted := len(texts)
	err := logs.Walk(r.workspace, archived, check)
	v.verdict.ArchivedEntries = len(texts) - counted
	return err
}

// copyText is what all copies of an entry have in common.
func copyText(e logs.Entry) []byte {
	return logs.WithoutLogType([]byte(e.Line))
}

func duplicateID(line logs.Line) Finding {
	return Finding{
		Code:    "DUPLICATE_ENTRY_ID",
		File:    line.File,
		Line:    line.Number,
		Message: "another line has the ID " + line.Entry.ID + " and other text, so readers show only one of them",
		Hint:    "delete the line that git's history does not have",
	}
}

func (v *verifier) checkLine(line logs.Line, redacted map[string]bool) {
	f := Finding{File: line.File, Line: line.Number, Message: string(line.Fault)}
	switch {
	case line.Fault == logs.Conflict:
		f.Code = "CONFLICT_MARKERS"
		f.Hint = "delete the marker lines and keep the entries of both sides"
	case redacted[line.Entry.ID]:
		f.Code = "REDACTED_ENTRY_PRESENT"
		f.Message = "this entry was redacted, and a merge has brought it back"
		f.Hint = "scribe log redact " + line.Entry.ID + " --reason TEXT"
	case line.Fault == logs.Damaged:
		f.Code = "CHECKSUM_MISMATCH"
		f.Hint = "put the line back as it was written; a correction is a new entry. " +
			"If the true text is lost: scribe log accept " + line.Entry.ID + " --reason TEXT"
	case line.Fault == logs.Misdated:
		f.Code = "TORN_LINE"
		f.Hint = "correct the date, if the line was written by hand; otherwise put it back as git has it"
	case line.Fault != "":
		f.Code = "TORN_LINE"
		f.Hint = "log what it was meant to say, then delete the line"
	default:
		return
	}
	v.add(f)
}

func (v *verifier) checkRecords(lines ...store.Record) {
	for _, line := range lines {
		if f := recordFault(line); f != nil {
			v.add(*f)
		}
	}
}

func recordFault(line store.Record) *Finding {
	f := &Finding{File: line.File, Line: line.Line}
	switch {
	case line.JSON[0] == '{' && json.Valid(line.JSON):
		return nil
	case bytes.ContainsAny(line.JSON[:1], "<=>|"):
		f.Code = "CONFLICT_MARKERS"
		f.Message = string(logs.Conflict)
		f.Hint = "delete the marker lines and keep the records of both sides"
	default:
		f.Code = "TORN_LINE"
		f.Message = "this line is not a JSON object"
		f.Hint = "put it back as git has it, or delete it"
	}
	return f
}

func findingOf(check logs.ArchiveCheck) Finding {
	f := Finding{Code: check.Code, File: check.Archive, Line: 1, Message: check.Fault, Hint: "put the file back as git has it"}
	switch check.Code {
	case logs.ArchiveChanged:
		f.Hint += "; if git never had it whole: scribe log accept " + check.Archive + " --reason TEXT"
	case logs.ArchiveUnrecorded:
	default:
		f.File = check.Rotation.File
		f.Line = check.Rotation.Line
		f.Hint = "put it back as git has it; after a cherry-pick, pick the branch's earlier rotations too"
	}
	return f
}
