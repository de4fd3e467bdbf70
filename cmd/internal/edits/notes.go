// Package edits keeps note of the files that an agent has edited since its last
// entry, so that its next one can name them.
//
// A note is a small file of local state, one for each agent and path. So hooks
// that run at once need no lock, and an event that comes twice leaves one note.
// It holds the path and the model's name, and nothing else of the conversation.
package edits

import (
	"encoding/json"
	"path"
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/text"
)

// mostFiles bounds what one entry carries. Further notes wait for the next.
const mostFiles = 500

type note struct {
	Path  string    `json:"path"`
	Model string    `json:"model,omitempty"`
	Time  time.Time `json:"ts"`
}

// folderOf is below store.StateDir. A caller with no name has a folder too.
func folderOf(agent string) string {
	return path.Join("edits", nameFor(strings.ToLower(text.Composed(agent))))
}

func nameFor(key string) string {
	return text.Hash([]byte(key))[:24]
}

// Note records that an agent edited a file, given by its path from the root.
func Note(w *store.Workspace, agent, file, model string, now time.Time) error {
	name := path.Join(folderOf(agent), nameFor(file)+".json")

	// On ext4, to rename a file over another starts a write to the disk, which no note is worth.
	_ = w.RemoveState(name) // If one stays, it is replaced.
	return w.WriteState(name, args.Marshal(note{Path: file, Model: model, Time: now}))
}

// Pending is what an agent has edited since its last entry.
type Pending struct {
	Files []string // Sorted.
	Model string   // The latest that a client named.

	notes []string
}

// PendingFor reads an agent's notes. It passes over any that a clone brought, and
// any that cannot be read: none is a reason to refuse an entry.
func PendingFor(w *store.Workspace, agent string) Pending {
	var p Pending
	var modelAt time.Time

	folder := folderOf(agent)
	files, _ := w.ReadDir(path.Join(store.StateDir, folder))
	for _, file := range files {
		name := path.Join(folder, file.Name())
		var n note
		if path.Ext(name) != ".json" || json.Unmarshal(w.ReadState(name), &n) != nil || n.Path == "" {
			continue
		}

		p.notes = append(p.notes, name)
		p.Files = append(p.Files, n.Path)
		if n.Model != "" && n.Time.After(modelAt) {
			p.Model = n.Model
			modelAt = n.Time
		}
		if len(p.Files) == mostFiles {
			break
		}
	}

	slices.Sort(p.Files)
	return p
}

// Clear deletes the notes, once an entry has their files. One that stays only
// has its file named again.
func (p Pending) Clear(w *store.Workspace) {
	for _, name := range p.notes {
		_ = w.RemoveState(name)
	}
}
