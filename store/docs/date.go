package docs

import (
	"math"
	"sync"
	"time"

	"scribe/store/logs"
)

const dateKey = "last_updated"

// undated marks the doc log's entry of an edit that left last_updated as it was. See Editor.KeepsDates.
var undated = logs.Field{Key: "undated", Value: "true"}

// undatedEdits is the time of the last such edit of each document, by its path.
type undatedEdits struct {
	once sync.Once
	last map[string]time.Time
}

// ReadingDatesOnce returns the library for a caller that dates many documents.
// It reads the doc log when first asked for a date, and not again.
func (l Library) ReadingDatesOnce() Library {
	l.undatedEdits = &undatedEdits{}
	return l
}

// UpdatedAt returns when a document last changed: at the time that Text.UpdatedAt
// gives, or with a later edit that only the doc log has the date of.
func (l Library) UpdatedAt(t *Text) time.Time {
	if edited, ok := l.editAfterOwnDate(t); ok {
		return edited
	}

	var modified time.Time
	if info, err := l.Workspace.Stat(t.Doc.Path); err == nil {
		modified = info.ModTime()
	}
	return t.UpdatedAt(modified)
}

// LastUpdated returns a document's last_updated, or the date of a later edit that left it as it was.
func (l Library) LastUpdated(t *Text) string {
	if edited, ok := l.editAfterOwnDate(t); ok {
		return edited.UTC().Format(time.DateOnly)
	}
	return t.Fact(dateKey)
}

// UpdatedAt returns when a document last changed, given when its file did. It trusts the document's
// own date over its file's, which a checkout resets. Where the two agree, the file's has the time of day.
func (t *Text) UpdatedAt(modified time.Time) time.Time {
	modified = modified.UTC().Truncate(time.Second)

	first, last, err := logs.ParseTime(t.Fact(dateKey), modified)
	if err != nil || (!modified.Before(first) && !modified.After(last)) {
		return modified
	}
	return first
}

// editAfterOwnDate returns the time of an undated edit that the document's own date does not cover.
func (l Library) editAfterOwnDate(t *Text) (time.Time, bool) {
	edits := l.undatedEdits
	if edits == nil {
		edits = &undatedEdits{}
	}
	edits.once.Do(func() { edits.last = l.readUndatedEdits() })

	edited, ok := edits.last[t.Doc.Path]
	if !ok {
		return time.Time{}, false
	}
	_, last, err := logs.ParseTime(t.Fact(dateKey), edited)
	return edited, err != nil || edited.After(last)
}

// readUndatedEdits passes over a doc log that cannot be read, since each document still has a date without it.
func (l Library) readUndatedEdits() map[string]time.Time {
	set, err := l.Logs.Select(logs.DocUpdates)
	if err != nil {
		return nil
	}
	matcher, err := logs.Filter{InLine: undated.Key + "=", Meta: []logs.Condition{{Key: undated.Key}}}.Compile()
	if err != nil {
		return nil
	}
	matches, err := logs.Query(l.Workspace, set, matcher)
	if err != nil {
		return nil
	}
	defer matches.Close()

	last := map[string]time.Time{}
	for e, err := range matches.Newest(0, math.MaxInt) {
		if err != nil {
			break
		}
		if path, _ := e.Meta.Get("path"); e.Time.After(last[path]) {
			last[path] = e.Time
		}
	}
	return last
}
