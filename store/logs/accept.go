package logs

import (
	"path"
	"slices"

	"scribe/store"
)

// AcceptedKey is the metadata that gives the ID which an accepted entry had.
const AcceptedKey = "accepted_from"

// AcceptEntry takes a damaged entry as it now reads. The line is sealed anew,
// under a new ID, and a tombstone stands for the old one.
func AcceptEntry(w *store.Workspace, logs Set, damaged Entry, tombstone store.Tombstone) (Entry, []string, error) {
	if !damaged.Damaged {
		return Entry{}, nil, store.Invalid("a whole copy of the entry %s is there, so there is nothing to accept", damaged.ID).
			WithHint("put that copy in the place of any damaged one; a correction is a new entry")
	}

	damaged.Meta = damaged.Meta.With(Field{Key: AcceptedKey, Value: damaged.ID})
	successor, err := Seal(damaged)
	if err != nil {
		return Entry{}, nil, err
	}
	successor.Damaged = false

	tombstone.Kind = store.Redacted
	tombstone.Project = damaged.Project
	tombstone.Entry = damaged.ID
	tombstone.Successor = successor.ID
	files, err := redact(w, logs, tombstone, []byte(successor.Line+"\n"))
	return successor, files, err
}

// AcceptArchive takes a changed archive as it now is, and leaves a tombstone
// with its new hash. The entries in it are still held to their checksums.
func AcceptArchive(w *store.Workspace, logs Set, archive string, tombstone store.Tombstone) error {
	return w.Update([]string{store.TombstoneFile}, func(tx *store.Tx) error {
		checks, err := CheckArchives(w, logs)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(checks, func(c ArchiveCheck) bool { return c.Archive == archive && c.Code == ArchiveChanged })
		if i < 0 {
			return store.Invalid("%s is no archive that differs from its recorded hash, so there is nothing to accept", archive)
		}

		actual, err := DigestFile(w, archive)
		if err != nil {
			return err
		}

		// An archive counts each tombstone once, by this key.
		tombstone.Entry = path.Base(archive) + "@" + actual.Hash[:16]
		tombstone.Kind = store.Accepted
		tombstone.From = archive
		tombstone.Archives = []store.Rewrite{rewriteOf(archive, Digest{Hash: checks[i].Expected, lineSum: actual.lineSum}, actual)}
		return tx.Bury(tombstone)
	})
}
