package docs

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/logs"
)

// Editor plans changes to documents. Each sees those before it.
type Editor struct {
	Library
	Plan    *store.Plan
	Agent   string
	Time    time.Time
	Anchors markdown.AnchorStyle
	Header  func(logs.Log) ([]byte, error) // For a doc log that is not there yet.

	// KeepsDates is for a branch that will be merged, where today's date would conflict with another
	// branch's. An edit then neither sets last_updated nor adds frontmatter, unless it is asked to.
	KeepsDates bool

	created []Doc
}

// Edit is one change to one document.
type Edit struct {
	Action, Section string // For the doc log.
	IfHash          string // The hash that the body, or the file, must have.
	Change          func(*markdown.Document) ([]byte, error)
	Frontmatter     []markdown.Field // Set after the change.
	Numbers         bool             // Change numbers the headings.
	NoFrontmatter   bool             // Adds no block to a document without one.
	NoStamp         bool             // Leaves last_updated alone too.
}

func (edit Edit) setsDate() bool {
	return slices.ContainsFunc(edit.Frontmatter, func(given markdown.Field) bool { return given.Key == dateKey })
}

// Outcome is a document before and after an edit. They are the same Text if
// the edit changed nothing.
type Outcome struct {
	Before, After *Text
	Backup        string
	Index         string
	IsNew         bool

	promoted  []string // Lines such as "#Title" that became headings.
	isUndated bool     // Only the doc log has the edit's date.
}

// Find is Library.Find, and also knows the documents that e is to create.
func (e *Editor) Find(name string) (Doc, error) {
	if d, err := e.choose(e.created, name, name); err == nil {
		return d, nil
	}
	return e.Library.Find(name)
}

// Edit plans an edit.
func (e *Editor) Edit(d Doc, edit Edit) (Outcome, error) {
	if err := e.checkEditable(d); err != nil {
		return Outcome{}, err
	}
	before, err := read(e.Plan, d)
	if err != nil {
		return Outcome{}, err
	}
	if err := before.checkHash(edit.IfHash); err != nil {
		return Outcome{}, err
	}

	changed, err := before.then(edit.Change)
	if err != nil {
		return Outcome{}, err
	}
	after, err := changed.then(setting(edit.Frontmatter))
	if err != nil || bytes.Equal(after.Source, before.Source) {
		return Outcome{Before: before, After: before}, err
	}

	if e.getsFrontmatter(changed, edit) {
		if after, err = changed.then(setting(e.frontmatterFor(changed)), setting(edit.Frontmatter)); err != nil {
			return Outcome{}, err
		}
	}
	if after, err = e.finish(after, edit); err != nil {
		return Outcome{}, err
	}

	outcome := Outcome{Before: before, After: after, isUndated: e.KeepsDates && !edit.NoStamp && !edit.setsDate()}
	if edit.Numbers {
		outcome.promoted = promotedLines(before, after)
	} else if after.isOn("auto_normalize_headers") {
		outcome.promoted = promotedLines(changed, after)
	}
	return outcome, e.save(outcome, edit.Action, edit.Section)
}

// checkHash refuses a hash that is neither the body's nor the file's. An empty one passes.
func (t *Text) checkHash(hash string) error {
	hash = strings.ToLower(strings.TrimSpace(hash))
	if hash == "" || hash == t.BodyHash() || hash == t.Hash() {
		return nil
	}

	return store.Errorf("PATCH_STALE_SOURCE", "%s has changed since it was read: the hash of its body is now %s", t.Doc.Path, t.BodyHash()).
		WithHint("read it again (scribe doc show %s --json), then repeat the edit with the new hash", t.Doc.Key)
}

// checkEditable looks at where a path leads, since a link or a registration
// can come with a clone.
func (e *Editor) checkEditable(d Doc) error {
	resolved, err := e.Workspace.Resolve(d.Path)
	switch {
	case err != nil:
		return err
	case d.Type == Log || e.IsLog(resolved):
		return store.Errorf("LOG_IS_IMMUTABLE", "%s is a log, and entries never change", d.Path).
			WithHint("scribe log append adds an entry; scribe log redact removes a secret")
	case !IsMarkdown(resolved):
		return store.Invalid("%s is not a markdown file", resolved).WithHint("scribe file edit changes other files")
	}
	return nil
}

// then applies each change that is not nil. It returns t itself if they
// change nothing.
func (t *Text) then(changes ...func(*markdown.Document) ([]byte, error)) (*Text, error) {
	now := t
	for _, change := range changes {
		if change == nil {
			continue
		}
		source, err := change(now.Document)
		if err != nil {
			return nil, Explain(t.Doc, err)
		}
		if !bytes.Equal(source, now.Source) {
			if now, err = parse(t.Doc, source, t.form); err != nil {
				return nil, err
			}
		}
	}
	if bytes.Equal(now.Source, t.Source) {
		return t, nil
	}
	return now, nil
}

func setting(fields []markdown.Field) func(*markdown.Document) ([]byte, error) {
	if len(fields) == 0 {
		return nil
	}
	return func(d *markdown.Document) ([]byte, error) { return d.SetFrontmatter(fields...) }
}

// finish does what follows any edit: it obeys the document's own switches, and
// dates it. Frontmatter that is being repaired, or is not YAML, is left alone.
func (e *Editor) finish(t *Text, edit Edit) (*Text, error) {
	fields, malformed := t.Frontmatter()
	if malformed != nil || t.hasOtherFrontmatter() {
		return t, nil
	}

	var normalize, toc func(*markdown.Document) ([]byte, error)
	if t.isOn("auto_normalize_headers") {
		normalize = func(d *markdown.Document) ([]byte, error) { return d.NormalizeHeadings(e.Anchors, t.Doc.Name()) }
	}
	if t.isOn("auto_generate_toc") {
		toc = func(d *markdown.Document) ([]byte, error) { return d.GenerateTOCIn(t.Doc.Name(), e.Anchors) }
	}

	takesDate := fields.Get(dateKey) != nil || (e.governs(t.Doc) && t.HasFrontmatter())

	var stamp []markdown.Field
	if takesDate && !edit.setsDate() && !edit.NoStamp && !e.KeepsDates && t.Doc.Type != Index {
		stamp = []markdown.Field{e.today()}
	}

	return t.then(normalize, toc, setting(stamp))
}

func (e *Editor) governs(d Doc) bool {
	return strings.HasPrefix(d.Path, e.Project.Dir+"/") || isReport(d.Path)
}

// getsFrontmatter reports whether an edit gives a document its first block.
func (e *Editor) getsFrontmatter(t *Text, edit Edit) bool {
	if edit.NoStamp || edit.NoFrontmatter || t.Doc.Type == Index || !e.governs(t.Doc) {
		return false
	}
	if e.KeepsDates && len(edit.Frontmatter) == 0 {
		return false
	}

	_, malformed := t.Frontmatter()
	return malformed == nil && !t.HasFrontmatter() && t.takesFrontmatter()
}

// takesFrontmatter is false for a README, and for a document with a TOML block.
func (t *Text) takesFrontmatter() bool {
	return !strings.EqualFold(stem(t.Doc.Name()), "readme") && !t.hasOtherFrontmatter()
}

// hasOtherFrontmatter reports whether a document opens with TOML or JSON.
func (t *Text) hasOtherFrontmatter() bool {
	first, _, _ := bytes.Cut(t.Source, []byte("\n"))

	return bytes.HasPrefix(first, []byte("+++")) || (t.HasFrontmatter() && string(bytes.TrimSpace(first)) != "---")
}

// isOn reports whether a switch in the frontmatter is true.
func (t *Text) isOn(key string) bool {
	fields, _ := t.Frontmatter() // A malformed block has no switches.

	return fields.Text(key) == "true"
}

func (e *Editor) today() markdown.Field {
	return markdown.StringField(dateKey, e.Time.UTC().Format(time.DateOnly))
}

// frontmatterFor names no agent, so that two branches add the same block.
func (e *Editor) frontmatterFor(t *Text) []markdown.Field {
	title := t.Title()
	if title == "" {
		title = stem(t.Doc.Name())
	}
	return []markdown.Field{
		markdown.StringField("id", e.Project.Slug+"-"+strings.ReplaceAll(strings.ToLower(t.Doc.Key), "_", "-")),
		markdown.StringField("title", title),
		markdown.StringField("doc_type", t.Doc.Type),
		markdown.StringField("status", "draft"),
		e.today(),
		{Key: "related_docs", Value: json.RawMessage("[]")},
		{Key: "tags", Value: json.RawMessage("[]")},
	}
}
