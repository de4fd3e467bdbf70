package store

import (
	"bytes"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"time"

	"scribe/store/internal/layout"
	"scribe/store/text"
)

// Plan is a change to some files, worked out in memory. What it reads includes
// what it has been told to write.
type Plan struct {
	w     *Workspace
	files []*plannedFile
	first []func() error
}

type plannedFile struct {
	name    string // As the caller gave it.
	path    string // With its links followed.
	wasRead bool
	old     []byte // Nil if the file was missing.
	content []byte // Nil unless it is to be replaced.
	backup  string
	added   addition
}

// errOutgrown means that a plan, made again, needs locks that are not held.
var errOutgrown = errors.New("the files keep changing")

// Preview calls build and writes nothing.
func (w *Workspace) Preview(build func(*Plan) error) error {
	return build(&Plan{w: w})
}

// Apply makes the change that build plans, whole or not at all.
//
// build first runs without locks, so bad input and a change that changes
// nothing leave no trace. It runs again, under the locks, if a file that it
// read has changed in the meantime.
func (w *Workspace) Apply(build func(*Plan) error) (err error) {
	for range 10 {
		plan := &Plan{w: w}
		if err := build(plan); err != nil || len(plan.targets()) == 0 {
			return err
		}
		if err := plan.checkPlaces(); err != nil {
			return err
		}

		err = w.update(plan.targets(), plan.rewritten(), func(tx *Tx) error {
			if !plan.isCurrent() {
				plan = &Plan{w: w}
				if err := build(plan); err != nil {
					return err
				}
			}
			return plan.stage(tx)
		})
		if !errors.Is(err, errOutgrown) {
			break
		}
	}
	return err
}

func (p *Plan) file(name string) (*plannedFile, error) {
	resolved, err := p.w.Resolve(name)
	if err != nil {
		return nil, err
	}

	if i := slices.IndexFunc(p.files, func(f *plannedFile) bool { return f.path == resolved }); i >= 0 {
		return p.files[i], nil
	}
	f := &plannedFile{name: name, path: resolved}
	p.files = append(p.files, f)
	return f, nil
}

func (p *Plan) load(name string) (*plannedFile, error) {
	f, err := p.file(name)
	if err != nil || f.wasRead {
		return f, err
	}

	if f.old, err = p.w.ReadFile(name); err != nil && !IsMissing(err) {
		return nil, err
	}
	f.wasRead = true
	return f, nil
}

// ReadFile returns the bytes that a file will have.
func (p *Plan) ReadFile(name string) ([]byte, error) {
	f, err := p.load(name)

	switch {
	case err != nil:
		return nil, err
	case f.content != nil:
		return f.content, nil
	case f.old == nil:
		return nil, FileError("read", name, fs.ErrNotExist)
	}
	return f.old, nil
}

// ReadText is ReadFile for the file's text as UTF-8.
func (p *Plan) ReadText(name string) ([]byte, text.Form, error) {
	raw, err := p.ReadFile(name)
	if err != nil {
		return nil, text.Form{}, err
	}
	return DecodeText(name, raw)
}

// Write plans to replace or create a file.
func (p *Plan) Write(name string, content []byte) error {
	if len(content) > MaxFileSize {
		return TooLarge(name)
	}

	f, err := p.load(name)
	if err == nil {
		f.content = append([]byte{}, content...)
	}
	return err
}

// WriteText is Write for text that is to be stored in a form.
func (p *Plan) WriteText(name string, content []byte, form text.Form) error {
	raw, err := form.Encode(content)
	if err != nil {
		return Errorf("ENCODING_ERROR", "cannot write %s: %w", name, err).WithHint("save the file as UTF-8 first")
	}
	return p.Write(name, raw)
}

// Backup plans to keep a copy of a file as it is now, and returns where.
func (p *Plan) Backup(name, reason string) (string, error) {
	f, err := p.load(name)
	if err != nil || f.old == nil {
		return "", err
	}
	if f.backup == "" {
		f.backup = backupPath(f.path, reason)
	}
	return f.backup, nil
}

// Append plans to add lines to a file, as Tx.Append does.
func (p *Plan) Append(name string, header func() ([]byte, error), lines []byte) error {
	return p.add(name, addition{header: header, lines: lines})
}

// AppendEntries plans to add entries to a log, as Tx.AppendEntries does.
func (p *Plan) AppendEntries(name string, header func() ([]byte, error), lines []byte) error {
	return p.add(name, addition{header: header, lines: lines, areEntries: true})
}

func (p *Plan) add(name string, a addition) error {
	f, err := p.file(name)
	if err != nil {
		return err
	}

	a.lines = append(f.added.lines, a.lines...)
	f.added = a
	return nil
}

// AppendRecord plans to add a value to a JSONL file.
func (p *Plan) AppendRecord(name string, value any) error {
	line, err := MarshalRecord(value)
	if err != nil {
		return err
	}
	return p.Append(name, nil, line)
}

// Before plans a harmless step, such as a rule for git, that is to be made
// ahead of the writes and only if there are any.
func (p *Plan) Before(step func() error) {
	p.first = append(p.first, step)
}

func (f *plannedFile) isReplaced() bool {
	return f.content != nil && (f.old == nil || !bytes.Equal(f.old, f.content))
}

func (f *plannedFile) isChanged() bool {
	return f.isReplaced() || f.added.lines != nil
}

func (p *Plan) targets() []string {
	var paths []string
	for _, f := range p.files {
		if f.isChanged() {
			paths = append(paths, f.path)
		}
	}
	return paths
}

// rewritten lists the existing files that the plan replaces, which no log ever is.
func (p *Plan) rewritten() []string {
	var paths []string
	for _, f := range p.files {
		if f.isReplaced() && f.old != nil {
			paths = append(paths, f.path)
		}
	}
	return paths
}

// checkPlaces refuses a write that a link would lead astray.
func (p *Plan) checkPlaces() error {
	for _, f := range p.files {
		if !f.isChanged() || f.name == f.path {
			continue
		}
		if _, err := p.w.resolveForWrite(f.name); err != nil {
			return err
		}
	}
	return nil
}

func (p *Plan) isCurrent() bool {
	return !slices.ContainsFunc(p.files, func(f *plannedFile) bool {
		if !f.wasRead {
			return false
		}
		now, _ := p.w.ReadFile(f.path)
		return (now == nil) != (f.old == nil) || !bytes.Equal(now, f.old)
	})
}

func (p *Plan) stage(tx *Tx) error {
	if slices.ContainsFunc(p.targets(), func(path string) bool { return !slices.Contains(tx.locked, path) }) {
		return errOutgrown
	}

	for _, step := range p.first {
		if err := step(); err != nil {
			return err
		}
	}

	for _, f := range p.files {
		if err := f.stage(tx); err != nil {
			return err
		}
	}
	return nil
}

func (f *plannedFile) stage(tx *Tx) error {
	if f.isReplaced() && f.backup != "" {
		if err := tx.Write(f.backup, f.old); err != nil {
			return err
		}
		if err := tx.ModeOf(f.path); err != nil {
			return err
		}
	}

	switch {
	case f.isReplaced() && f.added.lines != nil:
		f.added.header = func() ([]byte, error) { return f.content, nil }
		return tx.create(f.path, f.added)
	case f.isReplaced():
		return tx.Write(f.path, f.content)
	case f.added.lines != nil:
		return tx.add(f.path, f.added)
	}
	return nil
}

func backupPath(file, reason string) string {
	flat := strings.ReplaceAll(strings.TrimPrefix(file, Dir+"/"), "/", "__")
	flat = strings.ToValidUTF8(flat[max(len(flat)-180, 0):], "")
	stamp := strings.Replace(time.Now().UTC().Format("20060102_150405.000000"), ".", "_", 1)
	return layout.Backups + "/" + flat + "." + reason + "-" + stamp + ".bak"
}
