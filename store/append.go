package store

import (
	"bytes"
	"errors"
	"io"
	"os"
	"slices"

	"scribe/store/internal/fence"
	"scribe/store/internal/growth"
	"scribe/store/internal/layout"
	"scribe/store/text"
)

// addition is lines for the end of a file.
type addition struct {
	header     func() ([]byte, error) // The text that a new file opens with; may be nil.
	lines      []byte
	areEntries bool // In markdown, they belong in a code block.
}

// Append adds whole lines to a file, at a cost that does not depend on its
// size. They start on a new line and take the file's line ends. A missing
// file is created, with the text of header before them unless that is nil.
// Git is told to merge the file by keeping the lines of both sides.
//
// After a kill a line may be added twice if the file changed in the meantime,
// so readers must know a line by its identity.
func (tx *Tx) Append(file string, header func() ([]byte, error), lines []byte) error {
	return tx.add(file, addition{header: header, lines: lines})
}

// AppendEntries is Append for the entries of a log, which it keeps inside a code block.
func (tx *Tx) AppendEntries(file string, header func() ([]byte, error), lines []byte) error {
	return tx.add(file, addition{header: header, lines: lines, areEntries: true})
}

func (tx *Tx) add(file string, a addition) error {
	resolved, err := tx.w.resolveForWrite(file)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(tx.steps, func(s step) bool { return s.Path == resolved }) {
		return Invalid("%s is written twice in one change", file)
	}
	a.areEntries = a.areEntries && layout.IsRendered(resolved)

	// Parts need no rule for git, and a new file of rules would stand in the way of a pull.
	if tx.w.index != nil {
		resolved, a.header, err = tx.openPart(resolved)
	} else {
		err = tx.w.MergeByUnion(resolved)
	}
	if err != nil {
		return err
	}

	end, err := tx.w.readEnd(resolved)
	if IsMissing(err) {
		return tx.create(resolved, a)
	}
	if err != nil {
		return err
	}
	return tx.extend(resolved, end, a)
}

func (tx *Tx) create(file string, a addition) error {
	var opening []byte
	if a.header != nil {
		var err error
		if opening, err = a.header(); err != nil {
			return err
		}
	}

	if len(opening) > 0 && !bytes.HasSuffix(opening, []byte("\n")) {
		opening = append(opening, '\n')
	}
	if a.areEntries {
		opening = fence.Opened(opening)
	}
	return tx.Write(file, slices.Concat(opening, a.lines))
}

func (tx *Tx) extend(file string, end fileEnd, a addition) error {
	var lead []byte
	if end.isTorn() {
		lead = []byte("\n")
	}

	block := fence.Ready
	if a.areEntries {
		block = fence.EndOf(end.tail, end.size == int64(len(end.tail)))
	}
	if block == fence.Closed {
		lead = append(lead, fence.OpeningAfter(end.tail)...)
	}

	data := slices.Concat(lead, a.lines)
	if end.isCRLF() {
		data = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
	}
	if block == fence.Spilled {
		return tx.enclose(file, data)
	}
	tx.steps = append(tx.steps, step{Op: opAppend, Path: file, Offset: end.size, Data: data})
	return nil
}

// enclose rewrites a log with more data, and with all its entries in code blocks.
func (tx *Tx) enclose(file string, data []byte) error {
	old, _, err := tx.w.OpenFile(file)
	if err != nil {
		return err
	}
	defer old.Close()

	return tx.Stream(file, func(out io.Writer) error {
		_, err := fence.Enclose(out, io.MultiReader(old, bytes.NewReader(data)))
		return err
	})
}

// fileEnd is what an append must know of a file.
type fileEnd struct {
	size int64
	tail []byte
}

// isTorn reports whether the last line lacks its line end.
func (e fileEnd) isTorn() bool {
	return len(e.tail) > 0 && e.tail[len(e.tail)-1] != '\n'
}

func (e fileEnd) isCRLF() bool {
	lastEnd := bytes.LastIndexByte(e.tail, '\n')
	return lastEnd > 0 && e.tail[lastEnd-1] == '\r'
}

func (w *Workspace) readEnd(name string) (fileEnd, error) {
	file, info, err := w.OpenFile(name)
	if err != nil {
		return fileEnd{}, err
	}
	defer file.Close()

	head := make([]byte, min(info.Size(), 4))
	tail := make([]byte, min(info.Size(), fence.TailSize))
	_, headErr := file.ReadAt(head, 0)
	_, tailErr := file.ReadAt(tail, info.Size()-int64(len(tail)))
	if err := errors.Join(headErr, tailErr); err != nil && !errors.Is(err, io.EOF) {
		return fileEnd{}, FileError("read", name, err)
	}

	if text.Sniff(head).Encoding != text.UTF8 {
		return fileEnd{}, Errorf("ENCODING_ERROR", "cannot add to %s: it is saved as UTF-16, which git cannot merge", name).
			WithHint("save it as UTF-8")
	}
	return fileEnd{size: info.Size(), tail: tail}, nil
}

func (w *Workspace) appendBytes(name string, data []byte) error {
	file, err := w.openResolved(name, os.O_WRONLY|os.O_APPEND)
	if err != nil {
		return err
	}
	defer file.Close()

	if err := growth.Append(w.files, name, file, data); err != nil {
		return err
	}
	return file.Sync()
}
