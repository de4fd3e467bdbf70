package health

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/docs"
	"scribe/store/text"
)

// Reminder is a nudge that comes with a reply.
type Reminder struct {
	Level    string `json:"level"`
	Emoji    string `json:"emoji"`
	Category string `json:"category"`
	Message  string `json:"message"`
}

// Occasion is the reply that may carry a reminder.
type Occasion struct {
	Library  docs.Library
	Settings config.Reminders
	RotateAt int
	Now      time.Time
	Logged   time.Time // When it wrote an entry, if it did.
	Rewrote  bool      // It replaced a whole section that was no longer the scaffold's.
}

// rule finds its reminder, at a cost that does not grow with the log.
type rule struct {
	category, level, emoji string
	patience               float64 // Its cooldown, in multiples of the setting.
	find                   func(Occasion) string
}

var rules = [...]rule{
	{category: "teaching", level: "info", emoji: "💡", patience: 4, find: Occasion.rewrite},
	{category: "logging", level: "warning", emoji: "⏰", patience: 1, find: Occasion.staleLog},
	{category: "rotation", level: "warning", emoji: "📦", patience: 4, find: Occasion.fullLog},
	{category: "docs", level: "warning", emoji: "📝", patience: 4, find: Occasion.unfinishedDocs},
	{category: "drift", level: "warning", emoji: "🧭", patience: 4, find: Occasion.driftingDocs},
}

// Remind returns the most pressing reminder that is not cooling down, or nil.
// Where a cooldown cannot be saved there is none, rather than one in each reply.
func Remind(o Occasion) *Reminder {
	w := o.Library.Workspace
	file := "reminders/" + o.Library.Project.Slug + ".json"
	if !o.Settings.Enabled {
		return nil
	}

	shown := map[string]time.Time{}
	saved := w.ReadState(file) // Without it, nothing is cooling down.
	if json.Unmarshal(saved, &shown) != nil || shown == nil {
		shown = map[string]time.Time{}
	}

	for _, r := range rules {
		cooling := o.Now.Sub(shown[r.category]).Abs().Minutes() < r.patience*o.Settings.CooldownMinutes
		if cooling || (o.Settings.Categories != nil && !slices.Contains(o.Settings.Categories, r.category)) {
			continue
		}
		if message := r.find(o); message != "" {
			shown[r.category] = o.Now
			if saved, err := json.Marshal(shown); err != nil || !w.Exists(store.Dir) || w.WriteState(file, saved) != nil {
				return nil
			}
			return &Reminder{Level: r.level, Emoji: r.emoji, Category: r.category, Message: message}
		}
	}
	return nil
}

// busyAt is the number of entries past which the plans should be written.
const busyAt = 5

// lastEntry is zero where the log cannot be read, which the tool itself reports.
func (o Occasion) lastEntry() time.Time {
	if !o.Logged.IsZero() {
		return o.Logged
	}
	if last := o.Library.Logs[0].LastWritten(o.Library.Workspace); last.Before(o.Now) {
		return last
	}
	return o.Now
}

func (o Occasion) hasEntries(n int) bool {
	return o.Library.Logs[0].Reaches(o.Library.Workspace, n)
}

func (o Occasion) isActive() bool {
	return slices.Contains([]string{"", "planning", "in_progress"}, o.Library.Project.Status)
}

func (o Occasion) rewrite() string {
	if !o.Rewrote {
		return ""
	}
	return "After scaffolding, prefer structured edits (a block, a range or found text) to replacing a whole section."
}

func (o Occasion) staleLog() string {
	last := o.lastEntry()
	if last.IsZero() || !o.isActive() || o.Now.Sub(last).Minutes() <= o.Settings.StaleLogMinutes {
		return ""
	}
	return "The log is stale: its last entry is from " + Ago(last, o.Now) + ". Log what was done since."
}

func (o Occasion) fullLog() string {
	if o.RotateAt == 0 || !o.hasEntries(o.RotateAt) {
		return ""
	}
	return fmt.Sprintf("The progress log has reached %d entries and is due for rotation: scribe rotate --confirm.", o.RotateAt)
}

func (o Occasion) unfinishedDocs() string {
	if !o.isActive() || !o.hasEntries(busyAt+1) {
		return ""
	}

	var keys []string
	for _, d := range o.Library.Core() {
		if info, err := o.Library.Workspace.Stat(d.Path); err == nil && info.Size() > largestScaffold {
			continue
		}
		content, _, err := o.Library.Workspace.ReadText(d.Path)
		isUnwritten := err == nil && !isPlainlyWritten(o.Library, d, content) && isScaffold(o.Library, d, content)
		if isUnwritten || store.IsMissing(err) {
			keys = append(keys, d.Key)
		}
	}

	if keys == nil {
		return ""
	}
	return "Work is under way, but these documents are still unfinished: " + strings.Join(keys, ", ") + "."
}

// isPlainlyWritten spares most replies the rendering of a template: an edit
// dates a document, and work ticks an item.
func isPlainlyWritten(library docs.Library, d docs.Doc, content []byte) bool {
	hasSign := bytes.Contains(content, []byte("\nlast_updated:")) || bytes.Contains(content, []byte("[x]"))

	return hasSign && text.Hash(content) != library.Project.Baseline[d.Key]
}

// driftingDocs goes by the files' times, which is all that is cheap enough here.
func (o Occasion) driftingDocs() string {
	var updated time.Time
	last := o.lastEntry()
	for _, d := range o.Library.Core() {
		if info, err := o.Library.Workspace.Stat(d.Path); err == nil {
			updated = later(updated, info.ModTime())
			if last.Sub(updated).Hours() < o.Settings.StaleDocHours {
				return ""
			}
		}
	}
	if updated.IsZero() || !o.isActive() {
		return ""
	}
	return "The plans may have drifted from the work: they were last updated " + Ago(updated, o.Now) + "."
}

// Ago says how long before now a time is, in one rough unit.
func Ago(t, now time.Time) string {
	minutes := (now.Unix() - t.Unix()) / 60
	count := func(n int64, unit string) string {
		if n > 1 {
			unit += "s"
		}
		return fmt.Sprintf("%d %s ago", n, unit)
	}

	switch {
	case minutes < 0:
		return "in the future"
	case minutes < 1:
		return "just now"
	case minutes < 60:
		return count(minutes, "minute")
	case minutes < 48*60:
		return count(minutes/60, "hour")
	}
	return count(minutes/(24*60), "day")
}
