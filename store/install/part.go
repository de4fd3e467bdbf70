package install

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"scribe/markdown"
	"scribe/store/install/internal/splice"
	"scribe/store/text"
)

// content is the bytes of a file, or its absence.
type content struct {
	exists bool
	data   string
}

// part is one entry in one file.
type part struct {
	name, client string
	file         string // Relative to the workspace, or absolute.
	entry        splice.Entry
	script       bool   // The shell reads bytes, so a hook has no encoding.
	above        bool   // It lies in the work tree, above the workspace.
	rewrites     bool   // Updating replaces text, in which someone may have written.
	note         string // What else a person should know when it is added.
	// mayLeadTo holds the files that do the same job, and so may be the target of a link in this one's place.
	mayLeadTo []string
}

func (p part) add(c content) (content, error) {
	return p.edit(c, p.entry.Add)
}

func (p part) remove(c content) (content, error) {
	return p.edit(c, p.entry.Remove)
}

// edit changes the text of a file within its encoding. It returns c on failure.
func (p part) edit(c content, change func(string) (string, error)) (content, error) {
	old, form, err := p.decode(c)
	if err != nil {
		return c, err
	}

	changed, err := change(string(old))
	if err != nil || changed == string(old) {
		return c, err
	}
	if changed == "" {
		return content{}, nil
	}

	data, err := form.Encode([]byte(changed))
	if err != nil {
		return c, err
	}
	return content{exists: true, data: string(data)}, nil
}

func (p part) decode(c content) ([]byte, text.Form, error) {
	if p.script {
		return []byte(c.data), text.Form{Encoding: text.UTF8}, nil
	}
	return text.Decode([]byte(c.data))
}

// isIn reports whether the content has the entry, up to date or not.
func (p part) isIn(c content) bool {
	without, _ := p.remove(c)
	return without != c
}

// isStaleIn reports whether the content has the entry in other words than ours.
func (p part) isStaleIn(c content) bool {
	with, _ := p.add(c)
	return with != c && p.isIn(c)
}

func (p part) diff(name string, before, after content) string {
	label := func(side string, c content) string {
		if !c.exists {
			return "/dev/null"
		}
		return side + strings.TrimPrefix(name, "/")
	}

	old, _, _ := p.decode(before)
	changed, _, _ := p.decode(after)
	return markdown.Diff(old, changed, label("a/", before), label("b/", after))
}

// planPart adds the step for a part. Parts that share a file, by name or through
// a link, each start from what the one before left.
func (s *Setup) planPart(p part) {
	step := Step{Name: p.name, Client: p.client, File: s.display(p.file)}
	f, err := s.open(p)
	if err == nil {
		step.File = f.name
		err = s.planEdit(f, p, &step)
	}

	switch {
	case err == nil:
	case errors.Is(err, splice.ErrTaken):
		step.State = Skipped
		step.Reason = fmt.Sprintf("%s, which is left as it is", err)
	case s.remove && !mayHoldEntry(f, p):
		step.State = Absent
	default:
		step.State = Manual
		step.Reason = err.Error()
		step.Line = p.entry.Snippet()
	}
	s.Steps = append(s.Steps, step)
}

// mayHoldEntry is for a file that cannot be parsed. One that cannot be opened
// is one that install did not write.
func mayHoldEntry(f *file, p part) bool {
	if f == nil {
		return false
	}
	decoded, _, err := p.decode(f.after)
	return err != nil || strings.Contains(string(decoded), "scribe")
}

func (s *Setup) planEdit(f *file, p part, step *Step) error {
	edit := p.add
	if s.remove {
		edit = p.remove
	}

	next, err := edit(f.after)
	if err != nil {
		return err
	}

	isStale := p.isStaleIn(f.after)
	needsBackup := isStale && p.rewrites
	if next != f.after {
		if err := s.checkWritable(f, p, needsBackup); err != nil {
			return err
		}
	}

	f.parts = append(f.parts, p)
	step.State = s.stateFor(next != f.after, isStale)
	if next == f.after {
		return nil
	}

	step.Diff = p.diff(f.name, f.after, next)
	if !s.remove {
		step.Reason = p.note
	}
	if needsBackup {
		f.needsBackup = true
		step.Reason = "the block differs from scribe's, so the file is first copied to " + backupDir + "/"
	}

	f.lastStep = len(s.Steps)
	f.lastInput = f.after
	f.after = next
	return nil
}

func (s *Setup) stateFor(changes, isStale bool) State {
	switch {
	case s.remove && changes:
		return ToRemove
	case s.remove:
		return Absent
	case isStale:
		return ToUpdate
	case changes:
		return ToAdd
	}
	return Present
}

// checkWritable says why a file must be left alone. A clone can bring a link, so
// one is followed only to a file that does the same job.
func (s *Setup) checkWritable(f *file, p part, needsBackup bool) error {
	switch {
	case f.name != s.display(p.file) && !slices.Contains(p.mayLeadTo, f.name):
		return fmt.Errorf("a link leads from %s to this file, which install would not otherwise write", s.display(p.file))
	case f.isReadOnly():
		return errors.New("the file is read-only")
	case needsBackup && !s.isDirect(backupDir):
		return errors.New("the block differs from scribe's, and no copy can be kept, since " + backupDir + " is a link")
	}
	return nil
}

// leave adds the step for a part that is not to be changed.
func (s *Setup) leave(p part, state State, reason string) {
	s.Steps = append(s.Steps, Step{Name: p.name, File: s.display(p.file), State: state, Reason: reason})
}

// leaveToNeighbour is for a part that outlasts a removal, since another workspace needs it.
func (s *Setup) leaveToNeighbour(p part) {
	s.leave(p, Skipped, fmt.Sprintf("the workspace in %q uses it too, so it is left as it is", s.neighbour))
}
