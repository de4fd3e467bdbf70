package logs

import (
	"io"

	"scribe/store"
	"scribe/store/internal/fence"
	"scribe/store/internal/layout"
)

// Loose counts the entries of the live file that stand outside a code block.
// A viewer runs those together, and a formatter may rewrite them.
func (l Log) Loose(w *store.Workspace) (int, error) {
	if !layout.IsRendered(l.Path) {
		return 0, nil
	}
	return l.enclose(w, io.Discard)
}

// Enclose puts the loose entries in a code block. It only adds lines.
func (l Log) Enclose(w *store.Workspace) error {
	if err := l.Check(w); err != nil {
		return err
	}

	return w.Update([]string{l.Path}, func(tx *store.Tx) error {
		return tx.Stream(l.Path, func(out io.Writer) error {
			_, err := l.enclose(w, out)
			return err
		})
	})
}

func (l Log) enclose(w *store.Workspace, out io.Writer) (loose int, err error) {
	live, err := openSource(w, l.Path, l.Type)
	if store.IsMissing(err) {
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	defer sources{live}.close()

	return fence.Enclose(out, io.NewSectionReader(live.data, 0, live.size))
}
