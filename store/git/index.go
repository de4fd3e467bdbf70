package git

import (
	"fmt"
	"os"
	"path/filepath"

	"scribe/store"
	"scribe/store/internal/checkout"
)

// Stamps returns two texts, of which one changes whenever HEAD moves and the
// other whenever the index is written. It does not run git, since every append
// in the per-branch layout asks.
func (r Repo) Stamps() (head, index string) {
	found, exists := checkout.Find(r.dir)
	stamp := func(name string) string {
		info, err := os.Stat(filepath.Join(found.GitDir, name))
		if !exists || err != nil {
			return "-"
		}
		return fmt.Sprintf("%d@%d", info.Size(), info.ModTime().UnixNano())
	}

	return stamp("HEAD") + stamp("logs/HEAD") + stamp("reftable/tables.list"), stamp("index")
}

// MayTrack reports whether the index has a file, or git cannot say.
func (r Repo) MayTrack(file string) bool {
	found, exists := checkout.Find(r.dir)
	if !exists {
		return true
	}

	isTracked, err := found.Tracks(filepath.Join(r.dir, file))
	return isTracked || (err != nil && !store.IsMissing(err))
}
