package store

import (
	"encoding/json"
	"slices"
	"time"

	"scribe/store/internal/layout"
)

// TombstoneFile lists what was removed from the record, or moved, on purpose.
const TombstoneFile = layout.Tombstones

// The kinds of tombstone.
const (
	Redacted = "redacted" // An entry was removed.
	Deleted  = "deleted"  // A project's folder was removed.
	Archived = "archived" // A project's folder was moved out of use.
	Restored = "restored" // It was moved back.
	Accepted = "accepted" // An archive that had been changed was taken as it is.
)

// Tombstone is one line of TombstoneFile.
type Tombstone struct {
	Time      time.Time `json:"ts"`
	Kind      string    `json:"kind"`
	Agent     string    `json:"agent,omitempty"`
	Project   string    `json:"project,omitempty"`
	Reason    string    `json:"reason,omitempty"`
	Entry     string    `json:"entry_id,omitempty"`
	Successor string    `json:"successor_id,omitempty"` // The entry that has a damaged one's text.
	Archives  []Rewrite `json:"archives,omitempty"`
	From      string    `json:"from,omitempty"`
	To        string    `json:"to,omitempty"`
}

// Rewrite is the change that a redaction made to an archive. Its hash tells of
// one redaction after another. Those of two branches, which a merge combines,
// are told by the sum of its lines' hashes, in which order plays no part.
type Rewrite struct {
	Name      string `json:"name"`
	Before    string `json:"before"`
	After     string `json:"after"`
	SumBefore uint64 `json:"line_sum_before,string"`
	SumAfter  uint64 `json:"line_sum_after,string"`
}

// Bury adds a tombstone. TombstoneFile must be among the locked files.
func (tx *Tx) Bury(tombstone Tombstone) error {
	tombstone.Time = tombstone.Time.UTC().Truncate(time.Millisecond)
	line, err := MarshalRecord(tombstone)
	if err != nil {
		return err
	}
	return tx.Append(TombstoneFile, nil, line)
}

// Tombstones returns the workspace's tombstones, the oldest first.
func (w *Workspace) Tombstones() ([]Tombstone, error) {
	records, err := w.Records(TombstoneFile)
	return ParseTombstones(records), err
}

// RedactedIDs returns the set of the entries that were redacted.
func (w *Workspace) RedactedIDs() (map[string]bool, error) {
	tombstones, err := w.Tombstones()
	ids := map[string]bool{}
	for _, tombstone := range tombstones {
		if tombstone.Kind == Redacted && tombstone.Entry != "" {
			ids[tombstone.Entry] = true
		}
	}
	return ids, err
}

// ParseTombstones is Tombstones for lines that have been read already. It
// passes over a line that is none.
func ParseTombstones(records []Record) []Tombstone {
	tombstones := []Tombstone{}
	for _, record := range records {
		var tombstone Tombstone
		if json.Unmarshal(record.JSON, &tombstone) == nil && tombstone.Kind != "" {
			tombstones = append(tombstones, tombstone)
		}
	}
	slices.SortStableFunc(tombstones, func(a, b Tombstone) int { return a.Time.Compare(b.Time) })
	return tombstones
}
