package projects

import (
	"io/fs"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"scribe/store"
	"scribe/store/git"
)

// ArchiveDir is where projects go when they are archived.
const ArchiveDir = store.Dir + "/docs/archived_projects"

// Remove moves a project's folder to stone.To, or deletes it if that is empty,
// and leaves the tombstone. busy lists the files that others may be writing.
func (r Registry) Remove(p *Project, stone store.Tombstone, busy []string) error {
	if info, err := os.Lstat(r.workspace.Abs(p.Dir)); err == nil && !info.IsDir() {
		return store.Invalid("%s is a link, so removing it would leave the project's files where they are", p.Dir).
			WithHint("put the folder itself there first")
	}
	stone.Project = p.Name
	stone.From = p.Dir
	stone.Kind = store.Deleted
	if stone.To != "" {
		stone.Kind = store.Archived
	}
	busy = append(busy, p.RecordFile())
	if runtime.GOOS == "windows" {
		// A folder with an open file cannot move there. So wait for the writers
		// and let go: one that comes later makes the move fail, and loses nothing.
		if err := r.workspace.Update(busy, func(*store.Tx) error { return nil }); err != nil {
			return err
		}
		busy = nil
	}
	return r.workspace.Update(append(busy, store.TombstoneFile), func(tx *store.Tx) error {
		if err := tx.Bury(stone); err != nil {
			return err
		}
		if stone.To == "" {
			return tx.Remove(p.Dir)
		}
		return tx.Move(p.Dir, stone.To)
	})
}

// ArchivePlace returns the folder that a project gets inside dir.
func (r Registry) ArchivePlace(p *Project, dir string, now time.Time) (string, error) {
	dir, err := r.workspace.Resolve(dir)
	if err != nil {
		return "", err
	}
	locations, err := r.Locations()
	if slices.ContainsFunc(locations, func(location string) bool { return strings.HasPrefix(dir+"/", location+"/") }) {
		return "", store.Invalid("%s is among the projects in use, so it cannot hold an archive", dir)
	}
	place := path.Join(dir, p.Slug+now.UTC().Format("_20060102_150405"))
	if r.workspace.Exists(place) {
		place += "_" + strconv.Itoa(now.Nanosecond())
	}
	if strings.HasPrefix(place, store.StateDir+"/") || len(git.At(r.workspace.Root()).Ignored(place+"/PROJECT.jsonl")) > 0 {
		return "", store.Invalid("git ignores %s, so an archive there would leave the record", dir)
	}
	return place, err
}

// Archived returns the tombstones of the projects that are in the archive now,
// the latest first.
func (r Registry) Archived() ([]store.Tombstone, error) {
	stones, err := r.workspace.Tombstones()
	stones = slices.DeleteFunc(stones, func(stone store.Tombstone) bool {
		return stone.Kind != store.Archived || !r.workspace.Exists(stone.To)
	})
	slices.Reverse(stones)
	return stones, err
}

// Restore moves an archived project back. It is named as the project was, or
// by its folder in the archive.
func (r Registry) Restore(name string, stone store.Tombstone) (*Project, error) {
	archived, err := r.Archived()
	if err != nil {
		return nil, err
	}
	var known []string
	for _, old := range archived {
		known = append(known, old.Project)
		if slices.Contains([]string{fold(old.Project), fold(path.Base(old.From)), fold(path.Base(old.To)), fold(old.To)}, fold(name)) {
			stone.Kind = store.Restored
			stone.Project = old.Project
			stone.From = old.To
			stone.To = old.From
			return r.moveBack(stone)
		}
	}
	return nil, store.Errorf("PROJECT_NOT_FOUND", "there is no archived project %q", name).WithChoices(name, known)
}

// holdsOnlyLitter reports whether a folder is there with nothing but the locks
// and the tool log that git leaves behind when it moves a project.
func (r Registry) holdsOnlyLitter(dir string) bool {
	entries, err := r.workspace.ReadDir(dir)
	return err == nil && entries != nil && !slices.ContainsFunc(entries, func(entry fs.DirEntry) bool {
		return entry.IsDir() || (path.Ext(entry.Name()) != ".lock" && !strings.HasPrefix(entry.Name(), "TOOL_LOG.jsonl"))
	})
}

func (r Registry) moveBack(stone store.Tombstone) (*Project, error) {
	locations, err := r.Locations()
	if err != nil {
		return nil, err
	}
	if !slices.Contains(locations, path.Dir(stone.To)) {
		stone.To = path.Join(locations[0], path.Base(stone.To))
	}
	if r.holdsOnlyLitter(stone.To) {
		if err := r.workspace.Update(nil, func(tx *store.Tx) error { return tx.Remove(stone.To) }); err != nil {
			return nil, err
		}
	}
	if r.workspace.Exists(stone.To) {
		return nil, store.Errorf("PROJECT_EXISTS", "cannot restore %q: %s is in use", stone.Project, stone.To).
			WithHint("archive the project that is there first, then restore %s", path.Base(stone.From))
	}
	err = r.workspace.Update([]string{store.TombstoneFile}, func(tx *store.Tx) error {
		if err := tx.Bury(stone); err != nil {
			return err
		}
		return tx.Move(stone.From, stone.To)
	})
	if err != nil {
		return nil, err
	}
	return r.Get(path.Base(stone.To))
}
