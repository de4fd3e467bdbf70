// Package record opens a repository's record the one way that scribe and
// scribe-team share: its workspace, with the settings and git's limits applied.
package record

import (
	"scribe/store"
	"scribe/store/config"
	"scribe/store/git"
	"scribe/store/projects"
)

// Record is an open workspace and what is read from it at the start. The folder
// need not hold any project yet.
type Record struct {
	Workspace *store.Workspace
	Settings  *config.Settings
	Registry  projects.Registry
	// LeftOut refuses a file or folder that a sparse checkout leaves out.
	LeftOut func(name string) error
}

// Open opens the record of the workspace that dir lies in. The caller closes it
// even after an error: where only the settings cannot be read, the Workspace is
// open, for the doctor to look at.
func Open(dir string) (Record, error) {
	return open(store.Open, dir)
}

// OpenReadOnly is Open for a caller that must change nothing at all.
func OpenReadOnly(dir string) (Record, error) {
	return open(store.OpenReadOnly, dir)
}

func open(openWorkspace func(dir string) (*store.Workspace, error), dir string) (Record, error) {
	w, err := openWorkspace(dir)
	if err != nil {
		return Record{}, err
	}
	settings, err := config.Load(w)
	if err != nil {
		return Record{Workspace: w}, err
	}

	repo := git.At(w.Root())
	leftOut := repo.GuardSparse()
	w.GuardCreation(leftOut)
	if settings.LogLayout == config.PerBranch {
		w.UseParts(repo)
	}
	return Record{Workspace: w, Settings: settings, Registry: projects.NewRegistry(w, settings), LeftOut: leftOut}, nil
}

// Close releases the workspace, if it was opened.
func (r Record) Close() {
	if r.Workspace != nil {
		_ = r.Workspace.Close() // It holds no unwritten data.
	}
}
