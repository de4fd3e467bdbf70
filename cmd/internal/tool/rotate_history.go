package tool

import (
	"cmp"
	"encoding/json"
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/logs"
)

// HistoryRequest asks for a project's rotations.
type HistoryRequest struct {
	Scoped
	Limit   *int   `json:"limit" doc:"Default 50"`
	LogType string `json:"log_type"`
}

// Rotation is a line of the history in a reply.
type Rotation struct {
	ID          string          `json:"rotation_id"`
	Stamp       string          `json:"timestamp"`
	LogType     string          `json:"log_type"`
	Entries     int             `json:"entry_count"`
	Sequence    int             `json:"sequence_number"`
	Agent       string          `json:"agent,omitempty" compact:"-"`
	Archive     string          `json:"archive_path"`
	ArchiveHash string          `json:"archive_sha256" compact:"-"`
	Metadata    json.RawMessage `json:"custom_metadata,omitempty"`
	Previous    []string        `json:"previous" compact:"-"`
	Hash        string          `json:"hash" compact:"-"`
}

// HistoryResult lists rotations, the newest first.
type HistoryResult struct {
	Reply
	Count     int        `json:"rotation_count"` // Of all, not only those listed.
	Rotations []Rotation `json:"rotations"`
}

func rotationHistory(c *call, r *HistoryRequest) (*HistoryResult, error) {
	window, err := Paging{}.Window(r.Limit, 50)
	if err != nil {
		return nil, err
	}

	p, err := c.project()
	if err != nil {
		return nil, err
	}
	set, err := c.library(p).Logs.Select(cmp.Or(r.LogType, "all"))
	if err != nil {
		return nil, err
	}

	var all []logs.Rotation
	for _, log := range set {
		history, err := logs.ReadHistory(c.workspace, log.History)
		if err != nil {
			return nil, err
		}
		for _, line := range history.Unreadable {
			c.warn("%s:%d: this line is no record of a rotation", line.File, line.Line)
		}
		all = append(all, slices.DeleteFunc(history.Rotations, func(r logs.Rotation) bool { return r.LogType != log.Type })...)
	}

	slices.SortStableFunc(all, func(a, b logs.Rotation) int { return cmp.Or(b.Time.Compare(a.Time), b.Sequence-a.Sequence) })

	result := &HistoryResult{Count: len(all), Rotations: []Rotation{}}
	listed, _ := pageOf(all, window)
	for _, r := range listed {
		result.Rotations = append(result.Rotations, Rotation{
			ID:          r.ID,
			Stamp:       r.Time.UTC().Format(logs.TimeLayout),
			LogType:     r.LogType,
			Entries:     r.Entries,
			Sequence:    r.Sequence,
			Agent:       r.Agent,
			Archive:     c.workspace.Abs(r.Archive),
			ArchiveHash: r.ArchiveHash,
			Metadata:    r.Metadata,
			Previous:    r.Previous,
			Hash:        r.Hash,
		})
	}
	return result, nil
}

// VerifyRotationRequest checks archives: one that is named, or else all.
type VerifyRotationRequest struct {
	Scoped
	Archive string `json:"archive_path"`
	ID      string `json:"rotation_id"`
}

// ArchiveVerdict is one archive held against the history.
type ArchiveVerdict struct {
	Archive  string `json:"archive_path"`
	Status   string `json:"status"` // "valid", "invalid", or "unrecorded" for one of the Python Scribe.
	Problem  string `json:"problem,omitempty"`
	ID       string `json:"rotation_id,omitempty"`
	Entries  int    `json:"entry_count,omitempty"`
	Expected string `json:"expected_sha256,omitempty" compact:"-"`
	Actual   string `json:"actual_sha256,omitempty" compact:"-"`
}

// VerifyRotationResult has a verdict for each archive.
type VerifyRotationResult struct {
	Reply
	Valid    bool             `json:"integrity_valid"`
	Archives []ArchiveVerdict `json:"archives"`
}

func verifyRotation(c *call, r *VerifyRotationRequest) (*VerifyRotationResult, error) {
	checks, err := r.checks(c)
	if err != nil {
		return nil, err
	}

	result := &VerifyRotationResult{Archives: []ArchiveVerdict{}}
	for _, check := range checks {
		verdict := ArchiveVerdict{
			Archive:  c.workspace.Abs(check.Archive),
			Status:   "valid",
			Problem:  check.Fault,
			ID:       check.Rotation.ID,
			Entries:  check.Rotation.Entries,
			Expected: check.Expected,
			Actual:   check.Actual,
		}

		switch {
		case check.Fault != "":
			verdict.Status = "invalid"
			result.fail(store.Errorf(check.Code, "%s: %s", check.Archive, check.Fault).WithHint("put it back as git has it"))
		case check.Rotation.ID == "":
			verdict.Status = "unrecorded"
			verdict.Problem = "the rotation history has no record of it, so there is no hash to check"
			if r.Archive != "" {
				result.fail(store.Errorf(logs.ArchiveUnrecorded, "%s: %s", check.Archive, verdict.Problem))
			}
		}
		result.Archives = append(result.Archives, verdict)
	}

	result.Valid = result.Code == ""
	return result, nil
}

func (r *VerifyRotationRequest) checks(c *call) ([]logs.ArchiveCheck, error) {
	set, err := c.allLogs()
	if c.named != "" && err == nil {
		p, err := c.project()
		if err != nil {
			return nil, err
		}
		set = c.library(p).Logs
	}

	var file string
	if r.Archive != "" && err == nil {
		file, err = c.workspace.Resolve(r.Archive)
	}
	if err != nil {
		return nil, err
	}

	checks, err := logs.CheckArchives(c.workspace, set)
	if err != nil || (r.Archive == "" && r.ID == "") {
		return checks, err
	}

	checks = slices.DeleteFunc(checks, func(check logs.ArchiveCheck) bool {
		isNamed := r.Archive == "" || check.Archive == file || (path.Base(check.Archive) == path.Base(file) && !c.workspace.Exists(file))
		return !isNamed || !strings.HasPrefix(check.Rotation.ID, r.ID)
	})
	if len(checks) == 0 {
		return nil, store.Errorf("ARCHIVE_NOT_FOUND", "%s is no archive of a log here", cmp.Or(r.Archive, r.ID)).
			WithHint("scribe rotate history")
	}
	return checks, nil
}
