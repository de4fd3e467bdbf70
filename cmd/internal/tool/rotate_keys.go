package tool

import "scribe/store/logs"

// OneRotation is the Python Scribe's keys for a call that rotates one log, or would.
type OneRotation struct {
	ID          string `json:"rotation_id,omitempty" compact:"-"`
	Entries     *int   `json:"entry_count,omitempty" compact:"-"`
	Estimate    *int   `json:"estimated_entry_count,omitempty" compact:"-"` // It is exact.
	Sequence    int    `json:"sequence_number,omitempty" compact:"-"`
	FileHash    string `json:"file_hash,omitempty" compact:"-"`
	ArchivePath string `json:"archive_path,omitempty" compact:"-"`
	ArchiveHash string `json:"archive_hash,omitempty" compact:"-"`
	Completed   *bool  `json:"rotation_completed,omitempty" compact:"-"`
	Verified    *bool  `json:"integrity_verified,omitempty" compact:"-"` // The archive was read back.
}

func (c *call) oneRotation(row Rotated, o logs.Outcome) OneRotation {
	one := OneRotation{
		ID:          o.Record.ID,
		Entries:     &row.Entries,
		Estimate:    &row.Entries,
		ArchivePath: row.Archive,
		Completed:   new(row.Status == "rotated"),
	}

	switch {
	case *one.Completed:
		digest, err := logs.DigestFile(c.workspace, o.Record.Archive)
		one.Verified = new(err == nil && digest.Hash == row.Hash)
		one.Sequence = row.Sequence
		one.FileHash = row.Hash
		one.ArchiveHash = row.Hash
	case o.Due: // A preview has no archive, and does without what it cannot read.
		if digest, err := logs.DigestFile(c.workspace, o.Log.Path); err == nil {
			one.FileHash = digest.Hash
		}
		if history, err := logs.ReadHistory(c.workspace, o.Log.History); err == nil {
			one.Sequence = 1
			for _, earlier := range history.Rotations {
				one.Sequence = max(one.Sequence, earlier.Sequence+1)
			}
		}
	}
	return one
}
