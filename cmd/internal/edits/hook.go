package edits

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/record"
	"scribe/store"
)

// NoteFor notes the files of an event for an agent, each in the first of the
// event's workspaces that holds it. Any other file is dropped, as is one of the
// record itself. It starts no record where there is none.
func (e Event) NoteFor(agent string, now time.Time) {
	// Cursor also runs the hooks that were installed for Claude Code.
	if e.FromCursor && agent == "claude" {
		agent = "cursor"
	}

	left := slices.Clone(e.Files)
	for _, folder := range slices.Compact(slices.Clone(e.Folders)) {
		if len(left) > 0 {
			left = e.noteIn(folder, left, agent, now)
		}
	}
}

// noteIn returns the files that the folder's workspace does not hold.
func (e Event) noteIn(folder string, files []string, agent string, now time.Time) (left []string) {
	r, err := record.Open(folder)
	defer r.Close() //nolint:staticcheck // A record can be partly open after an error.
	if err != nil || !r.Workspace.Exists(store.Dir) {
		return files
	}

	for _, file := range files {
		inside, err := r.Workspace.Resolve(file)
		if err != nil {
			left = append(left, file)
		} else if inside != "." && !isOfRecord(inside) {
			_ = Note(r.Workspace, cmp.Or(agent, r.Settings.Agent), inside, e.Model, now) // A hook has nobody to tell.
		}
	}
	return left
}

func isOfRecord(file string) bool {
	return slices.Contains(strings.Split(strings.ToLower(file), "/"), store.Dir)
}
