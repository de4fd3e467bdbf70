package logs

import (
	"bytes"
	"io"
	"path"
	"slices"

	"scribe/store"
)

// Redact removes every copy of an entry from the logs and their archives, and
// leaves a tombstone with the entry's ID, all in one change. It returns the
// files that held the entry.
func Redact(w *store.Workspace, logs Set, tombstone store.Tombstone) (files []string, err error) {
	return redact(w, logs, tombstone, nil)
}

// redact puts successor, if it is not nil, in the place of each copy.
func redact(w *store.Workspace, logs Set, tombstone store.Tombstone, successor []byte) (files []string, err error) {
	holders, err := holdersOf(w, logs, tombstone.Entry)
	if err != nil || len(holders) == 0 {
		return nil, err
	}

	locked := []string{store.TombstoneFile}
	for _, log := range holders {
		locked = append(locked, log.Path)
	}

	err = w.Update(locked, func(tx *store.Tx) error {
		all, err := openSources(w, holders)
		if err != nil {
			return err
		}
		defer all.close()

		for _, src := range all {
			before, after, err := src.replace(tx, tombstone.Entry, successor)
			if err != nil {
				return err
			}
			if before == after {
				continue
			}

			files = append(files, src.path)
			if slices.ContainsFunc(holders, func(l Log) bool { return l.isArchive(src.path) }) {
				tombstone.Archives = append(tombstone.Archives, rewriteOf(src.path, before, after))
			}
		}
		return tx.Bury(tombstone)
	})
	return files, err
}

func rewriteOf(archive string, before, after Digest) store.Rewrite {
	return store.Rewrite{
		Name:      path.Base(archive),
		Before:    before.Hash,
		After:     after.Hash,
		SumBefore: before.lineSum,
		SumAfter:  after.lineSum,
	}
}

func holdersOf(w *store.Workspace, logs Set, id string) (Set, error) {
	var holders Set
	err := Walk(w, logs, func(line Line) error {
		owns := func(l Log) bool { return l.Owns(line.File) }
		if line.IsEntry && line.Entry.ID == id && !slices.ContainsFunc(holders, owns) {
			holders = append(holders, logs[slices.IndexFunc(logs, owns)])
		}
		return nil
	})
	return holders, err
}

// replace rewrites a file with another line, or none, in the place of an entry
// that it has. It returns the file's digests before and after.
func (s source) replace(tx *store.Tx, id string, successor []byte) (before, after Digest, err error) {
	change := func(line []byte) []byte {
		if e, ok := Parse(line); !ok || e.ID != id {
			return line
		}
		if isGluedToHeading := line[0] == '#'; isGluedToHeading {
			return slices.Concat(line[:bytes.IndexByte(line, '[')], []byte("\n"), successor)
		}
		return successor
	}

	if before, err = s.digest(nil); err != nil {
		return before, after, err
	}
	if after, err = s.digest(change); err != nil || before == after {
		return before, after, err
	}

	return before, after, tx.Stream(s.path, func(out io.Writer) error {
		return s.lines(func(_ int, line []byte) error {
			_, err := out.Write(change(line))
			return err
		})
	})
}
