package audit

import (
	"bytes"
	"fmt"
	"path"
	"strings"

	"scribe/store/logs"
)

// reportLosses says of each missing entry whether it is gone, was changed, or
// stands in a file that no command reads any more.
func (p *proof) reportLosses(missing pending) error {
	var file string
	var now []byte
	var left pending

	for _, gone := range missing.inOrder() {
		p.lost[gone.ID] = true
		if gone.File != file {
			var err error
			file = gone.File
			if now, left, err = p.lookAt(file, missing); err != nil {
				return err
			}
		}

		if _, isGone := left[gone.Line]; isGone {
			p.findings = append(p.findings, p.describeLoss(gone, now))
		}
	}
	return nil
}

// lookAt returns a file as it is now, and those of its missing entries that it
// does not have. If it has some, it reports the file as out of reach.
func (p *proof) lookAt(file string, missing pending) (now []byte, left pending, err error) {
	if now, err = p.to.read(file); err != nil || now == nil {
		return nil, missing, err
	}

	left = pending{}
	for line, gone := range missing {
		if gone.File == file {
			left[line] = gone
		}
	}
	had := len(left)
	left.strike(now)

	if len(left) < had {
		p.findings = append(p.findings, Finding{
			Code:    "LOG_UNREACHABLE",
			File:    file,
			Line:    1,
			Message: "since " + p.since + ", a change to the settings or to the projects has put this log's entries out of their readers' reach",
			Hint:    "undo that change, or move the log to its new place",
		})
	}
	return now, left, nil
}

// describeLoss leaves the message out: it may be the secret that someone tried to remove.
func (p *proof) describeLoss(gone Located, now []byte) Finding {
	const randomDigits = 15

	entry := "the entry " + gone.ID + " of " + gone.Time.Format(logs.TimeLayout)
	f := Finding{Code: "ENTRY_REMOVED", File: gone.File, Line: gone.LineNumber, Message: entry + " is gone, or was changed"}
	if len(p.findings) < maxFindings {
		if at := bytes.Index(now, []byte("[ID: "+gone.ID[:randomDigits])); at >= 0 {
			f.Code = "ENTRY_CHANGED"
			f.Line = 1 + bytes.Count(now[:at], []byte("\n"))
			f.Message = entry + " was changed"
		}
	}

	earlier := p.since + ":./" + gone.File
	if p.fromRoot != "." {
		earlier = p.since + ":" + path.Join(p.fromRoot, gone.File)
	}
	f.Hint = `put the line back from "git show ` + earlier + `", also after a revert; only scribe log redact may remove an entry`
	if p.staged {
		f.Hint += ". After a rotation, git add the archive"
	}
	return f
}

func withoutID(e logs.Entry) string {
	return strings.Replace(e.Line, e.ID, "", 1)
}

func projectDeleted(p logs.ProjectLogs, entries int) Finding {
	return Finding{
		Code:    "PROJECT_DELETED",
		File:    p.Project.Dir,
		Line:    1,
		Message: fmt.Sprintf("the project %s was deleted, and with it %s", p.Project.Name, countEntries(entries)),
	}
}

func countEntries(count int) string {
	if count == 1 {
		return "1 entry"
	}
	return fmt.Sprint(count, " entries")
}
