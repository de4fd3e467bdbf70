package docs

import (
	"bytes"
	"cmp"
	"path"
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/internal/portable"
	"scribe/store/projects"
	"scribe/store/text"
)

// Naming is what decides the path of a new document.
type Naming struct {
	Type     string
	Name     string // The file's name, or a report's slug.
	Dir      string // In place of the usual folder.
	Category string
	Stage    string
	Subject  string // The agent that a report card is about.
}

// fileName keeps letters, digits, hyphens and dots, and makes one underscore
// of each run of anything else. The name is in the composed Unicode form.
func fileName(name string) string {
	words := strings.FieldsFunc(norm.NFC.String(name), func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) && r != '-' && r != '.'
	})
	joined := strings.Trim(strings.Join(words, "_"), "._")
	return strings.TrimRight(strings.ToValidUTF8(joined[:min(len(joined), 150)], ""), ".")
}

// Place returns the document that a naming stands for. Where the path holds a
// time and no name of the caller's, it is one that is still free.
func (e *Editor) Place(n Naming) (Doc, error) {
	now := e.Time.UTC()
	name := fileName(stem(n.Name))
	dir := cmp.Or(n.Dir, e.Project.Dir)
	k, _ := kindOf(n.Type)
	var numbered func(suffix string) string
	switch n.Type {
	case Bug, Security:
		category := portable.Unreserved(strings.ToLower(fileName(n.Category)))
		if category == "" {
			return Doc{}, store.Errorf("CREATE_DOC_MISSING_CATEGORY", "a %s report needs a category", n.Type).
				WithHint("add --meta category=logic (over MCP: metadata.category)")
		}
		folder := path.Join(cmp.Or(n.Dir, k.root), category, now.Format(time.DateOnly)+"_")
		if name != "" {
			return e.placed(n.Type, folder+name+"/report.md")
		}
		unique := text.Hash([]byte(e.Time.String()))[:4] // Two branches may report in one second.
		numbered = func(suffix string) string {
			return folder + n.Type + now.Format("_150405_") + unique + suffix + "/report.md"
		}
	case Review:
		numbered = func(suffix string) string {
			return path.Join(dir, k.prefix+cmp.Or(fileName(n.Stage), name, "general")+now.Format("_2006-01-02_1504")+suffix+".md")
		}
	case AgentCard:
		about := cmp.Or(fileName(n.Subject), name, fileName(e.Agent)) + "_" + cmp.Or(fileName(n.Stage), "general")
		numbered = func(suffix string) string {
			return path.Join(dir, k.prefix+about+now.Format("_20060102_1504")+suffix+".md")
		}
	default:
		if name == "" {
			return Doc{}, store.Errorf("CREATE_DOC_MISSING_NAME", "the new document needs a name").
				WithHint("scribe doc create NAME (over MCP: doc_name)")
		}
		if n.Dir == "" && n.Type == Research {
			dir += "/research"
		}
		return e.placed(n.Type, path.Join(dir, portable.Unreserved(name)+".md"))
	}
	for suffix := ""; ; suffix = "_" + text.Hash([]byte(suffix + e.Time.String()))[:4] {
		if _, err := e.Plan.ReadFile(numbered(suffix)); err != nil {
			return e.placed(n.Type, numbered(suffix))
		}
	}
}

func (e *Editor) placed(docType, file string) (Doc, error) {
	resolved, err := e.Workspace.Resolve(file)
	if err != nil {
		return Doc{}, err
	}
	resolved = portable.Respell(e.Workspace, resolved)
	if err := e.checkPortable(resolved); err != nil {
		return Doc{}, err
	}

	d := e.describe("", resolved)
	if d.Type == Custom {
		d.Type = docType
	}
	if d.Name() == "report.md" && (docType == Bug || docType == Security) {
		d.Key = path.Base(path.Dir(resolved))
	}
	return d, e.checkEditable(d)
}

// checkPortable refuses a path whose new folders some clones could not check
// out, or would take for those that are there.
func (e *Editor) checkPortable(file string) error {
	for dir := path.Dir(file); dir != "." && !e.Workspace.Exists(dir); dir = path.Dir(dir) {
		name := path.Base(dir)
		if !portable.IsValid(name) {
			return store.Invalid("Windows cannot check out a folder named %q", name).WithHint("choose another folder")
		}

		siblings, err := e.Workspace.ReadDir(path.Dir(dir))
		if err != nil {
			return err
		}
		for _, sibling := range siblings {
			if portable.Fold(sibling.Name()) == portable.Fold(name) {
				return clash(path.Join(path.Dir(dir), sibling.Name()))
			}
		}
	}

	return nil
}

func clash(existing string) error {
	return store.Errorf("CREATE_DOC_EXISTS",
		"%s exists, and a name that differs only in case or Unicode form would clash with it in some clones", existing)
}

// Creation is a new document.
type Creation struct {
	Action      string
	Content     []byte
	Frontmatter []markdown.Field
	Bare        bool // Adds no frontmatter but what is given.
	Overwrite   bool
	Register    bool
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
	if c.Register && (c.Key != "" || !strings.HasPrefix(d.Path, e.Project.Dir+"/")) {
		if d, err = e.Register(d.Path, c.Key); err != nil {
			return o, err
		}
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
	taken := slices.ContainsFunc(
		slices.Concat(list, e.Core(), e.LogDocs()),
		func(other Doc) bool { return other.Key == d.Key && other.Path != file },
	)
	if taken && key != "" {
		return Doc{}, store.Errorf("DOC_KEY_TAKEN", "another document has the key %q", key).WithHint("scribe doc list")
	}
	if taken {
		d.Key = file
	}
	e.Project, err = e.Project.Record(e.Plan, projects.Change{Time: e.Time, Agent: e.Agent, Docs: map[string]string{d.Key: file}})
	return d, err
}
