package logs

import (
	"bytes"
	"cmp"
	"encoding/json"
	"path"
	"path/filepath"
	"slices"
	"time"

	"scribe/store"
	"scribe/store/text"
)

// Rotation is one line of a rotation history.
//
// Each line's hash covers the line, and with it the archive's hash and the
// hashes of the lines before. Branches that both rotate fork the chain; the
// next rotation names both ends and so joins it again.
type Rotation struct {
	ID          string          `json:"rotation_id"`
	Time        time.Time       `json:"ts"`
	Sequence    int             `json:"sequence"`
	LogType     string          `json:"log_type"`
	Agent       string          `json:"agent,omitempty"`
	Archive     string          `json:"archive"` // Stored relative to the history, so that a project can move.
	Entries     int             `json:"entry_count"`
	ArchiveHash string          `json:"archive_sha256"`
	Metadata    json.RawMessage `json:"metadata,omitempty"`
	Previous    []string        `json:"previous"`
	Hash        string          `json:"hash,omitempty"`

	File   string `json:"-"` // Where the line stands.
	Line   int    `json:"-"`
	edited bool
}

// History is the rotations of one history file, the oldest first.
type History struct {
	Rotations  []Rotation // Their Archive is a path in the workspace.
	Unreadable []store.Record
}

const hashKey = `,"hash":"`

// ReadHistory reads a history file. A missing one is empty.
func ReadHistory(w *store.Workspace, file string) (History, error) {
	records, err := w.Records(file)
	return ParseHistory(file, records), err
}

// ParseHistory is ReadHistory for lines that have been read already.
func ParseHistory(file string, records []store.Record) History {
	var h History
	for _, record := range records {
		r := Rotation{File: record.File, Line: record.Line}
		at := bytes.LastIndex(record.JSON, []byte(hashKey))
		if json.Unmarshal(record.JSON, &r) != nil || at < 0 {
			h.Unreadable = append(h.Unreadable, record)
			continue
		}
		r.edited = string(record.JSON[at:]) != sealOf(record.JSON[:at])
		r.Archive = path.Join(path.Dir(file), r.Archive)
		h.Rotations = append(h.Rotations, r)
	}

	slices.SortStableFunc(h.Rotations, func(a, b Rotation) int {
		return cmp.Or(a.Time.Compare(b.Time), cmp.Compare(a.Sequence, b.Sequence))
	})
	return h
}

// sealOf returns the end of a line whose start is given.
func sealOf(start []byte) string {
	return hashKey + text.Hash(start) + `"}`
}

// extend chains r to the ends of the history, and returns its line.
func (h *History) extend(file string, r *Rotation) ([]byte, error) {
	followed := map[string]bool{}
	for _, earlier := range h.Rotations {
		r.Sequence = max(r.Sequence, earlier.Sequence)
		for _, hash := range earlier.Previous {
			followed[hash] = true
		}
	}

	r.Sequence++
	r.Previous = []string{}
	for _, earlier := range h.Rotations {
		if !followed[earlier.Hash] {
			r.Previous = append(r.Previous, earlier.Hash)
		}
	}

	stored := *r
	relative, err := filepath.Rel(path.Dir(file), r.Archive)
	if err != nil {
		return nil, err
	}
	stored.Archive = filepath.ToSlash(relative)
	line, err := store.MarshalRecord(stored)
	if err != nil {
		return nil, err
	}

	start := bytes.TrimSuffix(line, []byte("}\n"))
	r.Hash = text.Hash(start)
	h.Rotations = append(h.Rotations, *r)
	return append(start, sealOf(start)+"\n"...), nil
}
