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
	"scribe/store/internal/layout"
)

// ArchiveDir is where projects go when they are archived.
const ArchiveDir = layout.Archive

// Remove moves a project's folder to tombstone.To, or deletes it if that is empty,
// and leaves the tombstone. busy lists the files that others may be writing.
func (r Registry) Remove(p *Project, tombstone store.Tombstone, busy []string) error {
	if info, err := os.Lstat(r.workspace.Abs(p.Dir)); err == nil && !info.IsDir() {
		return store.Invalid("%s is a link, so removing it would leave the project's files where they are", p.Dir).
			WithHint("put the folder itself there first")
	}

	tombstone.Project = p.Name
	tombstone.From = p.Dir
	tombstone.Kind = store.Deleted
	if tombstone.To != "" {
		tombstone.Kind = store.Archived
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
		if err := tx.Bury(tombstone); err != nil {
			return err
		}
		if tombstone.To == "" {
			return tx.Remove(p.Dir)
		}
		return tx.Move(p.Dir, tombstone.To)
	})
}

// ForeignFile returns a file that is no document or log, if the settings have
// put a project in a folder that holds one. It may then be a folder of code.
func (r Registry) ForeignFile(p *Project) string {
	if layout.InRecord(p.Dir) || layout.Within(p.Dir, layout.OlderPlans) {
		return ""
	}
	return r.foreignFileIn(p.Dir)
}

func (r Registry) foreignFileIn(dir string) string {
	entries, _ := r.workspace.ReadDir(dir) // The removal reports a folder that it cannot list.
	for _, entry := range entries {
		name := path.Join(dir, entry.Name())
		if entry.IsDir() {
			name = r.foreignFileIn(name)
		} else if isOurs(entry.Name()) {
			continue
		}

		if name != "" {
			return name
		}
	}
	return ""
}

func isOurs(name string) bool {
	extensions := []string{".jsonl", ".lock", ".tmp", ".journal", ".1"}
	return name[0] == '.' || layout.MayBeLog(name) || slices.Contains(extensions, path.Ext(name))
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

	if strings.HasPrefix(place, store.StateDir+"/") || len(git.At(r.workspace.Root()).Ignored(place+"/"+layout.Project)) > 0 {
		return "", store.Invalid("git ignores %s, so an archive there would leave the record", dir)
	}
	return place, err
}

// Archived returns the tombstones of the projects that are in the archive now,
// the latest first.
func (r Registry) Archived() ([]store.Tombstone, error) {
	tombstones, err := r.workspace.Tombstones()
	tombstones = slices.DeleteFunc(tombstones, func(tombstone store.Tombstone) bool {
		return tombstone.Kind != store.Archived || !r.workspace.Exists(tombstone.To)
	})
	slices.Reverse(tombstones)
	return tombstones, err
}

// Restore moves an archived project back. It is named as the project was, or
// by its folder in the archive.
func (r Registry) Restore(name string, tombstone store.Tombstone) (*Project, error) {
	archived, err := r.Archived()
	if err != nil {
		return nil, err
	}

	var known []string
	for _, old := range archived {
		known = append(known, old.Project)
		if slices.Contains([]string{fold(old.Project), fold(path.Base(old.From)), fold(path.Base(old.To)), fold(old.To)}, fold(name)) {
			tombstone.Kind = store.Restored
			tombstone.Project = old.Project
			tombstone.From = old.To
			tombstone.To = old.From
			return r.moveBack(tombstone)
		}
	}
	return nil, store.Errorf("PROJECT_NOT_FOUND", "there is no archived project %q", name).WithChoices(name, known)
}

// holdsOnlyLitter reports whether a folder is there with nothing but the locks
// and the tool log that git leaves behind when it moves a project.
func (r Registry) holdsOnlyLitter(dir string) bool {
	entries, err := r.workspace.ReadDir(dir)
	return err == nil && entries != nil && !slices.ContainsFunc(entries, func(entry fs.DirEntry) bool {
		return entry.IsDir() || (path.Ext(entry.Name()) != ".lock" && !strings.HasPrefix(entry.Name(), layout.ToolLog))
	})
}

func (r Registry) moveBack(tombstone store.Tombstone) (*Project, error) {
	locations, err := r.Locations()
	if err != nil {
		return nil, err
	}
	if !slices.Contains(locations, path.Dir(tombstone.To)) {
		tombstone.To = path.Join(locations[0], path.Base(tombstone.To))
	}

	// A tombstone can come with a clone, and name any folder.
	isDated := strings.HasPrefix(path.Base(tombstone.From), path.Base(tombstone.To)+"_")
	if p, err := r.At(tombstone.From); err != nil || p == nil || !isDated {
		return nil, store.Errorf("PROJECT_NOT_FOUND", "cannot restore %q: %s holds no archived project", tombstone.Project, tombstone.From)
	}

	if r.holdsOnlyLitter(tombstone.To) {
		if err := r.workspace.Update(nil, func(tx *store.Tx) error { return tx.Remove(tombstone.To) }); err != nil {
			return nil, err
		}
	}
	if r.workspace.Exists(tombstone.To) {
		return nil, store.Errorf("PROJECT_EXISTS", "cannot restore %q: %s is in use", tombstone.Project, tombstone.To).
			WithHint("archive the project that is there first, then restore %s", path.Base(tombstone.From))
	}

	err = r.workspace.Update([]string{store.TombstoneFile}, func(tx *store.Tx) error {
		if err := tx.Bury(tombstone); err != nil {
			return err
		}
		return tx.Move(tombstone.From, tombstone.To)
	})
	if err != nil {
		return nil, err
	}
	return r.Get(path.Base(tombstone.To))
}
