package docs

import (
	"scribe/store/logs"
	"scribe/store/text"
)

// save plans the write and its entry in the doc log.
func (e *Editor) save(o Outcome, action, section string) error {
	d := o.After.Doc
	if err := e.Plan.WriteText(d.Path, o.After.Source, o.After.form); err != nil {
		return err
	}
	before := o.Before.Hash()
	if o.IsNew {
		before = ""
	}
	return e.Record(Change{Doc: d, Action: action, Section: section, Before: before, After: o.After.Hash(), isUndated: o.isUndated})
}

// Change is what the doc log says of an edit.
type Change struct {
	Doc             Doc
	Action, Section string
	Before, After   string // The hashes of the file.

	isUndated bool
}

// Record plans an entry in the doc log.
func (e *Editor) Record(c Change) error {
	if c.Section == "" {
		c.Section = "full"
	}

	// A log never changes, so a token in a name must not reach it.
	c.Section = text.MaskSecrets(c.Section)
	c.Doc.Key = text.MaskSecrets(c.Doc.Key)
	c.Doc.Path = text.MaskSecrets(c.Doc.Path)

	entry := logs.Entry{
		Time:    e.Time,
		Emoji:   logs.EmojiOf("info"),
		Status:  "info",
		Agent:   e.Agent,
		Project: e.Project.Name,
		Message: "Doc update [" + c.Doc.Key + "] " + c.Section + " via " + c.Action,
		Meta: logs.Meta{
			{Key: "doc", Value: c.Doc.Key},
			{Key: "section", Value: c.Section},
			{Key: "action", Value: c.Action},
			{Key: "path", Value: c.Doc.Path},
			{Key: "sha_before", Value: c.Before},
			{Key: "sha_after", Value: c.After},
		},
	}
	if c.isUndated {
		entry.Meta = append(entry.Meta, undated)
	}

	entry, err := logs.Seal(entry)
	if err != nil {
		return err
	}

	log, err := e.Logs.Get(logs.DocUpdates)
	if err != nil {
		return err
	}
	return log.Append(e.Workspace, e.Plan, e.Header, []byte(entry.Line+"\n"))
}
