package health

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
)

// Phase is the progress of one section of the checklist.
type Phase struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	Done  int    `json:"done"`
	Total int    `json:"total"`
}

// Item is a checklist item that is not done.
type Item struct {
	ID      string `json:"id,omitempty"`
	Text    string `json:"text"`
	Section string `json:"section"`
}

// Checklist is how far a project's checklist is done.
type Checklist struct {
	Done   int     `json:"done"`
	Total  int     `json:"total"`
	Phases []Phase `json:"phases"`
	Damage string  `json:"damage,omitempty"` // What makes the counts doubtful.
	Open   []Item  `json:"-"`                // Those of the phases first, since they are the work itself.
}

// ReadChecklist counts a project's checklist. A missing one has no items.
func ReadChecklist(library docs.Library) (Checklist, error) {
	c := Checklist{Phases: []Phase{}}
	t, err := library.Read(library.Describe(path.Join(library.Project.Dir, "CHECKLIST.md")))
	if store.IsMissing(err) {
		return c, nil
	}
	if err != nil {
		return c, err
	}
	if problems := t.Problems(); len(problems) > 0 {
		c.Damage = t.Doc.Path + ": " + problems[0].Message
	}

	titles := map[string]string{}
	for _, section := range t.Sections() {
		titles[section.ID] = section.Heading
	}
	for _, item := range t.Items() {
		c.count(item, cmp.Or(titles[item.Section], item.Section, "Checklist"))
	}

	isChore := func(item Item) int { return strings.Count(item.Section, "documentation_hygiene") }
	slices.SortStableFunc(c.Open, func(a, b Item) int { return isChore(a) - isChore(b) })
	return c, nil
}

func (c *Checklist) count(item markdown.Item, title string) {
	if len(c.Phases) == 0 || c.Phases[len(c.Phases)-1].ID != item.Section {
		c.Phases = append(c.Phases, Phase{ID: item.Section, Title: title})
	}
	phase := &c.Phases[len(c.Phases)-1]
	c.Total++
	phase.Total++
	if item.Checked {
		c.Done++
		phase.Done++
	} else {
		c.Open = append(c.Open, Item{ID: item.ID, Text: item.Label, Section: item.Section})
	}
}
