package tool

import (
	"cmp"
	"strconv"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/logs"
)

// RotateRequest archives logs.
type RotateRequest struct {
	Scoped
	Confirm       bool        `json:"confirm"`
	DryRun        bool        `json:"dry_run"`
	LogType       string      `json:"log_type" doc:"Default progress"`
	LogTypes      []string    `json:"log_types"`
	All           bool        `json:"rotate_all"`
	AutoThreshold bool        `json:"auto_threshold" doc:"Only a log that has reached the threshold"`
	Threshold     *int        `json:"threshold_entries"`
	Suffix        string      `json:"suffix" doc:"Of the archive's name"`
	Metadata      args.Object `json:"custom_metadata" doc:"Kept in the history"`
}

// Rotated is what became of one log, or would.
type Rotated struct {
	LogType     string `json:"log_type"`
	Status      string `json:"status"` // "rotated", "dry_run_complete" or "skipped".
	Reason      string `json:"reason,omitempty"`
	DryRun      bool   `json:"dry_run"`
	WouldRotate bool   `json:"would_rotate" compact:"-"`
	ID          string `json:"rotation_id,omitempty"`
	Project     string `json:"project" compact:"-"`
	Current     string `json:"current_file_path" compact:"-"`
	Archive     string `json:"archived_to,omitempty"`
	Entries     int    `json:"entry_count"`
	Repeats     int    `json:"repeats_dropped,omitempty"`
	Size        int64  `json:"archive_size_bytes" compact:"-"`
	Sequence    int    `json:"sequence_number,omitempty" compact:"-"`
	Hash        string `json:"archive_sha256,omitempty" compact:"-"`
	NeedsOK     bool   `json:"requires_confirmation"`
	Triggered   bool   `json:"auto_threshold_triggered" compact:"-"`
}

// RotateResult has a row for each log.
type RotateResult struct {
	Reply
	Executed  bool      `json:"rotation_executed"`
	DryRun    bool      `json:"dry_run"`
	Archive   string    `json:"archived_to,omitempty" compact:"-"` // If there is just one.
	Rotations []Rotated `json:"rotations"`
	Results   []Rotated `json:"results" compact:"-"` // The Python Scribe's later name for them.
	OneRotation
}

func rotateLog(c *call, r *RotateRequest) (*RotateResult, error) {
	p, err := c.project()
	if err != nil {
		return nil, err
	}
	set, err := r.logs(c.library(p).Logs)
	if err != nil {
		return nil, err
	}

	options := logs.RotateOptions{DryRun: r.DryRun || !r.Confirm, Suffix: r.Suffix, Agent: c.agent(p), Now: c.now}
	if r.AutoThreshold || r.Threshold != nil {
		options.MinEntries = *cmp.Or(r.Threshold, &c.settings.RotateAt)
		if options.MinEntries < 0 {
			return nil, store.Invalid("the threshold is %d, but must be 0 or more", options.MinEntries)
		}
	}

	if len(r.Metadata) > 0 {
		options.Metadata = args.Marshal(r.Metadata)
		if len(options.Metadata) > logs.MaxEntrySize {
			return nil, store.Errorf("LIMIT_EXCEEDED", "the rotation's metadata is larger than the limit of 1 MiB")
		}
	}

	outcomes, err := logs.Rotate(c.workspace, set, options)
	result := &RotateResult{DryRun: options.DryRun}
	for _, o := range outcomes {
		row := rotated(c, o, options)
		row.Project = p.Name
		row.NeedsOK = o.Due && !r.Confirm
		result.Rotations = append(result.Rotations, row)
		result.Executed = result.Executed || row.Status == "rotated"
		if len(outcomes) == 1 {
			result.Archive = row.Archive
		}
	}

	if len(outcomes) == 1 && err == nil && c.showsDetail() { // It reads the log again.
		result.OneRotation = c.oneRotation(result.Rotations[0], outcomes[0])
	}

	result.Results = result.Rotations
	return result, err
}

func (r *RotateRequest) logs(all logs.Set) (logs.Set, error) {
	types := r.LogTypes
	if r.All {
		types = append(types, "all")
	}
	if r.LogType != "" || len(types) == 0 {
		types = append([]string{r.LogType}, types...)
	}

	var set logs.Set
	for _, name := range types {
		more, err := all.Select(name)
		if err != nil {
			return nil, err
		}
		set = append(set, more...)
	}
	return set, nil
}

func rotated(c *call, o logs.Outcome, options logs.RotateOptions) Rotated {
	row := Rotated{
		LogType:     o.Log.Type,
		Status:      "skipped",
		DryRun:      options.DryRun,
		WouldRotate: o.Due,
		Current:     c.workspace.Abs(o.Log.Path),
		Entries:     o.Entries,
		Repeats:     o.Repeats,
		Triggered:   o.Due && options.MinEntries > 0,
	}

	switch {
	case !o.Due && o.Entries == 0:
		row.Reason = "it has no entries to archive"
	case !o.Due:
		row.Reason = "it is below the threshold of " + strconv.Itoa(options.MinEntries)
	case options.DryRun:
		row.Status = "dry_run_complete"
		row.Size = o.Size
		row.Archive = c.workspace.Abs(o.Record.Archive)
	default:
		row.Status = "rotated"
		row.Size = o.Size
		row.Archive = c.workspace.Abs(o.Record.Archive)
		row.ID = o.Record.ID
		row.Sequence = o.Record.Sequence
		row.Hash = o.Record.ArchiveHash
	}
	return row
}
