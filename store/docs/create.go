package docs

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/internal/portable"
	"scribe/store/projects"
	"scribe/store/text"
)

// Creation is a new document.
type Creation struct {
	Action      string
	Content     []byte
	Frontmatter []markdown.Field
	Bare        bool // Adds no frontmatter but what is given.
	Overwrite   bool
	Register    bool
	Unlisted    bool   // Leaves it out of the project's lists, even in the project's folder.
	Key         string // To register it under; its own if empty.
}

// Create plans a new document, with its place in its index.
func (e *Editor) Create(d Doc, c Creation) (Outcome, error) {
	o := Outcome{}
	before, err := read(e.Plan, d)
	switch {
	case store.IsMissing(err):
		o.IsNew = true
		before, err = parse(d, nil, text.Form{})
	case err == nil && !c.Overwrite:
		err = store.Errorf("CREATE_DOC_EXISTS", "%s exists", d.Path).
			WithHint("edit it with scribe doc patch, or replace it with --overwrite, which keeps a backup")
	case err == nil:
		o.Backup, err = e.Plan.Backup(d.Path, "overwrite")
	}
	if err != nil {
		return o, err
	}

	if d, err = e.distinguish(d); err != nil {
		return o, err
	}
	isInFolder := strings.HasPrefix(d.Path, e.Project.Dir+"/")
	if c.Register && (c.Key != "" || !isInFolder) {
		d, err = e.Register(d.Path, c.Key)
	} else if isInFolder {
		err = e.setUnregistered(d, c.Unlisted)
	}
	if err != nil {
		return o, err
	}

	o.Before = before
	if o.After, err = e.compose(d, c, before); err != nil {
		return o, err
	}

	e.created = append(e.created, d)
	if err := e.save(o, c.Action, ""); err != nil {
		return o, err
	}
	o.Index, err = e.index(d)
	return o, err
}

// distinguish gives a new document a key that no other has. It refuses a name
// that differs from another only in case or Unicode form, as macOS and Windows would.
func (e *Editor) distinguish(d Doc) (Doc, error) {
	list, err := e.List()
	for _, other := range slices.Concat(list, e.Core(), e.LogDocs(), e.created) {
		switch {
		case other.Path == d.Path:
			return Doc{Key: other.Key, Path: d.Path, Type: d.Type}, err
		case portable.Fold(other.Path) == portable.Fold(d.Path):
			return d, clash(other.Path)
		case other.Key == d.Key:
			d.Key = e.relative(d.Path)
		}
	}
	return d, err
}

// compose adds to the content those of the usual fields that it lacks. It takes
// the encoding and line ends of the text that it replaces.
func (e *Editor) compose(d Doc, c Creation, replaced *Text) (*Text, error) {
	if bytes.Contains(replaced.Source, []byte("\r\n")) && !bytes.Contains(c.Content, []byte("\r")) {
		c.Content = bytes.ReplaceAll(c.Content, []byte("\n"), []byte("\r\n"))
	}
	t, err := parse(d, c.Content, replaced.form)
	if err != nil {
		return nil, err
	}
	present, err := t.Frontmatter()
	if err != nil {
		return nil, Explain(d, err)
	}

	var fields []markdown.Field
	if !c.Bare && t.takesFrontmatter() {
		fields = slices.DeleteFunc(e.frontmatterFor(t), func(f markdown.Field) bool { return present.Get(f.Key) != nil })
	}
	return t.then(setting(fields), setting(c.Frontmatter))
}

// Locate returns the path of the markdown file that a name stands for: in dir if
// that is given, else from the root or else in the project's folder.
func (l Library) Locate(name, dir string) string {
	if !IsMarkdown(name) {
		name += ".md"
	}
	places := []string{path.Join(dir, name)}
	if dir == "" {
		places = []string{name, path.Join(l.Project.Dir, name)}
	}

	for _, place := range places {
		if resolved, err := l.Workspace.Resolve(place); err == nil && !l.Workspace.Exists(place) {
			place = portable.Respell(l.Workspace, resolved)
		}
		if l.Workspace.Exists(place) {
			return place
		}
	}

	return places[0]
}

// Register plans to make a markdown file a document of the project.
func (e *Editor) Register(file, key string) (Doc, error) {
	file, err := e.Workspace.Resolve(file)
	if err != nil {
		return Doc{}, err
	}
	d := e.describe(key, file)
	if err := e.checkEditable(d); err != nil {
		return Doc{}, err
	}

	list, err := e.List()
	if err != nil {
		return Doc{}, err
	}

	hasSameKey := func(other Doc) bool { return other.Key == d.Key && other.Path != file }
	taken := slices.ContainsFunc(slices.Concat(list, e.Core(), e.LogDocs()), hasSameKey)
	if taken && key != "" {
		return Doc{}, store.Errorf("DOC_KEY_TAKEN", "another document has the key %q", key).WithHint("scribe doc list")
	}
	if taken {
		d.Key = file
	}
	if err := e.setUnregistered(d, false); err != nil {
		return Doc{}, err
	}

	e.Project, err = e.Project.Record(e.Plan, projects.Change{Time: e.Time, Agent: e.Agent, Docs: map[string]string{d.Key: file}})
	return d, err
}
