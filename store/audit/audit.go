// Package audit checks the record, and reads it together with git's history.
//
// It compares states of the repository: the work tree, the index and commits.
// Each state is read with its own settings and projects, so what counts is
// what a reader of that state would find. An entry is the same in two states
// only if its whole line is, so a recomputed checksum hides nothing. What
// cannot be read is an error, never an absence.
//
// Apart from Admit, it never writes.
package audit

import (
	"scribe/store"
	"scribe/store/config"
	"scribe/store/git"
	"scribe/store/internal/checkout"
	"scribe/store/internal/history"
	"scribe/store/logs"
)

// Auditor holds what every question about a workspace needs.
type Auditor struct {
	workspace *store.Workspace
	settings  *config.Settings
	git       git.Repo

	repo      *history.Repository // Opened when it is first needed.
	current   *record             // Likewise.
	rotations map[string][]logs.Rotation
}

// New returns the Auditor of a workspace. Close it after use.
func New(w *store.Workspace, settings *config.Settings) (*Auditor, error) {
	return &Auditor{workspace: w, settings: settings, git: git.At(w.Root())}, nil
}

// Close releases the repository, if it was needed.
func (a *Auditor) Close() {
	if a.repo != nil {
		a.repo.Close()
	}
}

func (a *Auditor) openRepository() (err error) {
	if a.repo == nil {
		a.repo, err = history.Open(a.workspace.Root())
	}
	return err
}

// root returns the workspace's path from the top of the work tree.
func (a *Auditor) root() string {
	return a.repo.Relative(a.workspace.Root())
}

// onDisk returns the record as its files are, without asking git.
func (a *Auditor) onDisk() (r *record, err error) {
	if a.current == nil {
		a.current, err = newRecord(a.workspace, history.Disk(a.workspace.Root()), a.settings)
	}
	return a.current, err
}

// withLeftOut adds to the record on disk the files that a sparse checkout
// leaves out, since a link may lead to one.
func (a *Auditor) withLeftOut(r *record) (*record, error) {
	if found, ok := checkout.Find(a.workspace.Root()); !ok || !found.IsSparse() {
		return r, nil
	}
	if err := a.openRepository(); err != nil {
		return nil, err
	}

	files, err := a.repo.OnDisk()
	return r.withFiles(history.Below(files, a.root())), err
}

// orFailure brings up a failed read of git's objects. The readers of settings
// and projects pass over some errors, and a verdict must not.
func (a *Auditor) orFailure(err error) error {
	if a.repo != nil && a.repo.Failure() != nil {
		return a.repo.Failure()
	}
	return err
}

// Located is an entry and a place where it stands.
type Located struct {
	logs.Entry
	File       string
	LineNumber int
	Log        logs.Log
}
