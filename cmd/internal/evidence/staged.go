package evidence

import (
	"bytes"
	"path"
	"slices"

	"scribe/store"
	"scribe/store/audit"
	"scribe/store/text"
)

// requireStaged finds a pass whose entry the commit would leave behind, so that
// the gate would fail in a clone.
func (l *Ledger) requireStaged(v *Verdict, index *store.Workspace, files store.Files) error {
	contents, err := l.readLogs(index, files)
	if err != nil {
		return err
	}
	isStaged := func(run Run) bool {
		return slices.ContainsFunc(contents, func(content []byte) bool { return bytes.Contains(content, []byte(run.line)) })
	}

	var unstaged []audit.Finding
	for _, command := range v.Passed {
		if !slices.ContainsFunc(l.lastPasses(command.Name), isStaged) {
			unstaged = append(unstaged, audit.Finding{
				Code:    "EVIDENCE_NOT_STAGED",
				File:    l.fileOf(command.Run),
				Line:    1,
				Message: text.MaskSecrets(command.Name) + ": passed on this code, but the entry of that run is not staged",
				Hint:    "git add " + path.Dir(l.fileOf(command.Run)),
			})
		}
	}

	if !v.needsAll && len(unstaged) < len(v.Passed) {
		v.Notices = append(v.Notices, unstaged...)
	} else {
		v.Findings = append(v.Findings, unstaged...)
	}
	return nil
}

// lastPasses lists a command's passes on the code since it last failed there.
func (l *Ledger) lastPasses(name string) []Run {
	var passes []Run
	for _, run := range l.runs {
		switch state := l.stateOf(run); {
		case run.Name() != name:
		case state == Passed:
			passes = append(passes, run)
		case state == Failed:
			passes = nil
		}
	}
	return passes
}

// readLogs returns the content of each file of the progress logs.
func (l *Ledger) readLogs(w *store.Workspace, files store.Files) ([][]byte, error) {
	var contents [][]byte
	for _, log := range progressLogs(l.projects) {
		parts, err := w.Parts(log.Path)
		if err != nil {
			return nil, err
		}
		archives, err := log.Archives(w)
		if err != nil {
			return nil, err
		}

		for _, name := range slices.Concat([]string{log.Path}, parts, archives) {
			content, err := readWhole(w, files, name)
			if err != nil && !store.IsMissing(err) {
				return nil, err
			}
			contents = append(contents, content)
		}
	}
	return contents, nil
}

// readWhole is Workspace.ReadText without its limit, which a log may pass.
func readWhole(w *store.Workspace, files store.Files, name string) ([]byte, error) {
	resolved, err := w.Resolve(name)
	if err != nil {
		return nil, err
	}
	content, err := files.ReadFile(resolved)
	if err != nil || text.Sniff(content).Encoding == text.UTF8 {
		return content, err
	}

	content, _, err = store.DecodeText(name, content)
	return content, err
}
