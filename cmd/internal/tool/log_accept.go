package tool

import (
	"strings"

	"scribe/store"
	"scribe/store/logs"
)

// AcceptRequest takes a damaged entry, or a changed archive, as it now is.
type AcceptRequest struct {
	Common
	Target string // An entry's ID, or an archive's path.
	Reason string
}

// AcceptResult says what was accepted.
type AcceptResult struct {
	Reply
	ID        string   `json:"id,omitempty"`           // That the entry had.
	Successor string   `json:"successor_id,omitempty"` // That it has now.
	Files     []string `json:"files"`
}

func acceptDamage(c *call, r *AcceptRequest) (*AcceptResult, error) {
	if strings.TrimSpace(r.Reason) == "" {
		return nil, store.Invalid("accepting damage needs a reason").
			WithHint(`scribe log accept %s --reason "rewritten by a formatter"`, ShellWord(r.Target))
	}
	all, err := c.allLogs()
	if err != nil {
		return nil, err
	}
	tombstone := store.Tombstone{Time: c.now, Agent: c.agent(nil), Reason: r.Reason}

	if logs.MayBeNamed(r.Target) {
		archive, err := c.workspace.Resolve(r.Target)
		if err == nil {
			err = logs.AcceptArchive(c.workspace, all, archive, tombstone)
		}
		return &AcceptResult{Files: c.abs([]string{archive})}, err
	}

	damaged, err := logs.Find(c.workspace, all, r.Target)
	if err != nil {
		return nil, err
	}
	successor, files, err := logs.AcceptEntry(c.workspace, all, damaged, tombstone)
	return &AcceptResult{Reply: Reply{Project: damaged.Project}, ID: damaged.ID, Successor: successor.ID, Files: c.abs(files)}, err
}
