package logs

import (
	"bytes"
	"io"
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/internal/fence"
	"scribe/store/internal/layout"
	"scribe/store/text"
)

// Append plans to add the lines of sealed entries, each with its line end.
// header gives the opening text of a log whose file is not there yet.
func (l Log) Append(w *store.Workspace, plan *store.Plan, header func(Log) ([]byte, error), lines []byte) error {
	if err := l.Check(w); err != nil {
		return err
	}
	return plan.AppendEntries(l.Path, func() ([]byte, error) { return header(l) }, lines)
}

// Check refuses a path that is no place for a log. Settings, PROJECT.jsonl and
// links come with a clone, and must not turn a script or a README into a log.
func (l Log) Check(w *store.Workspace) error {
	resolved, err := w.Resolve(l.Path)
	if err != nil {
		return err
	}
	if !layout.MayBeLog(resolved) {
		return store.Invalid("the %s log is %s, but a log's name must end in .md, .log or .txt", l.Type, resolved)
	}
	if layout.IsLocal(resolved) {
		return store.Invalid("the %s log is %s, in a folder that stays out of git", l.Type, resolved)
	}

	_, isUsual := layout.UsualLog(resolved)
	inRecord := layout.InRecord(resolved) || layout.OlderProjectFolder(resolved) != ""
	if isUsual || inRecord || looksLikeLog(w, resolved) || l.isAdopted(w) {
		return nil
	}
	return store.Errorf("SANDBOX_VIOLATION", "the %s log is set to %s, which is some other file: it has no entry", l.Type, resolved).
		WithHint("give the log a file of its own; or, if that one is meant, make its first line \"# %s log\"", l.Type)
}

// Adopt notes that a person in this checkout chose a file with other text for the log.
func (l Log) Adopt(w *store.Workspace) error {
	return w.WriteState(l.adoptionNote(), []byte(l.Path))
}

func (l Log) adoptionNote() string {
	return "adopted/" + text.Hash([]byte(l.Path))[:16]
}

// isAdopted also holds once such a log has had entries, wherever they are now.
func (l Log) isAdopted(w *store.Workspace) bool {
	archives, _ := l.Archives(w) // What cannot be listed shows nothing.
	parts, _ := w.Parts(l.Path)
	return len(parts) > 0 || slices.ContainsFunc(archives, MadeByScribe) || w.ReadState(l.adoptionNote()) != nil
}

// looksLikeLog reports whether a file is absent or blank, has a log's title, or
// has an entry near its start or its end.
func looksLikeLog(w *store.Workspace, name string) bool {
	file, _, err := w.OpenFile(name)
	if err != nil {
		return true // The write will name the cause.
	}
	defer file.Close()

	head, _ := io.ReadAll(io.LimitReader(file, fence.TailSize))
	head = bytes.TrimSpace(bytes.TrimPrefix(head, []byte(bom)))
	for line := range bytes.Lines(head) {
		if _, isEntry := Parse(line); isEntry {
			return true
		}
	}

	title, _, _ := strings.Cut(strings.ToLower(string(head)), "\n")
	isChangelog := strings.Contains(strings.ToLower(path.Base(name)), "change")
	isTitled := strings.HasPrefix(title, "# ") && slices.Contains(strings.Fields(title), "log") && !isChangelog
	return len(head) == 0 || isTitled || !Log{Path: name}.LastWritten(w).IsZero()
}
