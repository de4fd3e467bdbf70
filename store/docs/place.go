package docs

import (
	"cmp"
	"path"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"scribe/store"
	"scribe/store/internal/portable"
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
	switch n.Type {
	case Bug, Security:
		return e.placeReport(n)
	case Review, AgentCard:
		return e.placeDated(n)
	}

	name := fileName(stem(n.Name))
	if name == "" {
		return Doc{}, store.Errorf("CREATE_DOC_MISSING_NAME", "the new document needs a name").
			WithHint("scribe doc create NAME (over MCP: doc_name)")
	}

	dir := cmp.Or(n.Dir, e.Project.Dir)
	if n.Dir == "" && n.Type == Research {
		dir += "/research"
	}

	return e.placed(n.Type, path.Join(dir, portable.Unreserved(name)+".md"))
}

// placeReport places a bug or security report, which has a folder of its own.
func (e *Editor) placeReport(n Naming) (Doc, error) {
	category := portable.Unreserved(strings.ToLower(fileName(n.Category)))
	if category == "" {
		return Doc{}, store.Errorf("CREATE_DOC_MISSING_CATEGORY", "a %s report needs a category", n.Type).
			WithHint("add --meta category=logic (over MCP: metadata.category)")
	}

	now := e.Time.UTC()
	k, _ := kindOf(n.Type)
	folder := path.Join(cmp.Or(n.Dir, k.root), category, now.Format(time.DateOnly)+"_")
	if name := fileName(stem(n.Name)); name != "" {
		return e.placed(n.Type, folder+name+"/report.md")
	}

	unique := text.Hash([]byte(e.Time.String()))[:4] // Two branches may report in one second.

	return e.placeFree(n.Type, folder+n.Type+now.Format("_150405_")+unique, "/report.md")
}

// placeDated places a review or a report card, whose name holds the time.
func (e *Editor) placeDated(n Naming) (Doc, error) {
	now := e.Time.UTC()
	name := fileName(stem(n.Name))
	stage := fileName(n.Stage)

	about := cmp.Or(stage, name, "general") + now.Format("_2006-01-02_1504")
	if n.Type == AgentCard {
		about = cmp.Or(fileName(n.Subject), name, fileName(e.Agent)) + "_" + cmp.Or(stage, "general") + now.Format("_20060102_1504")
	}
	k, _ := kindOf(n.Type)

	return e.placeFree(n.Type, path.Join(cmp.Or(n.Dir, e.Project.Dir), k.prefix+about), ".md")
}

// placeFree joins the start and the end of a path, with a suffix between them if that path is taken.
func (e *Editor) placeFree(docType, start, end string) (Doc, error) {
	suffix := ""
	for {
		if _, err := e.Plan.ReadFile(start + suffix + end); err != nil {
			return e.placed(docType, start+suffix+end)
		}
		suffix = "_" + text.Hash([]byte(suffix + e.Time.String()))[:4]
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
