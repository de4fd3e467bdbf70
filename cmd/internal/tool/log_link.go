package tool

import (
	"cmp"
	"slices"
	"strings"

	"scribe/cmd/internal/edits"
	"scribe/cmd/internal/links"
	"scribe/store"
	"scribe/store/health"
	"scribe/store/logs"
)

// Linking is the arguments that tie a new entry to earlier ones, to files and to what comes next.
type Linking struct {
	Supersedes []string `json:"supersedes" doc:"IDs of the entries it replaces"`
	Closes     string   `json:"closes" arg:"word" doc:"ID of the bug it closes"`
	About      []string `json:"about" arg:"word" doc:"Its files"`
	Next       string   `json:"next" arg:"word" doc:"Hand-off: what to do next"`
}

// or fills in what an item leaves to the request.
func (l Linking) or(defaults Linking) Linking {
	if l.Supersedes == nil {
		l.Supersedes = defaults.Supersedes
	}
	if l.About == nil {
		l.About = defaults.About
	}
	l.Closes = cmp.Or(l.Closes, defaults.Closes)
	l.Next = cmp.Or(l.Next, defaults.Next)
	return l
}

// tie is what an entry's links come to, once the record has been asked.
type tie struct {
	fields []logs.Field
	bug    health.Bug // That it closes.
	status string     // For an entry that gives none.
}

// tieOf checks an entry's links. Only IDs make it read the logs.
func (a *appending) tieOf(l Linking) (t tie, err error) {
	replaced, err := a.replacedBy(l.Supersedes)
	if err != nil {
		return t, err
	}
	if len(replaced) > 0 {
		t.fields = append(t.fields, links.SupersedesField(links.IDs(replaced)))
	}
	if slices.ContainsFunc(replaced, links.IsDecision) {
		t.status = links.Decision
	}

	if l.Closes != "" {
		if t.bug, err = a.bugToClose(l.Closes); err != nil {
			return t, err
		}
		t.fields = append(t.fields, logs.Field{Key: links.BugKey, Value: t.bug.ID})
		t.status = cmp.Or(t.status, "success")
	}

	if l.Next != "" {
		if strings.TrimSpace(l.Next) == "" {
			return t, store.Invalid("the hand-off is empty")
		}
		t.fields = append(t.fields, links.HandOffFields(l.Next, a.registry.Branch())...)
	}
	return t, nil
}

// withFields refuses to displace metadata that was given by hand.
func withFields(meta logs.Meta, fields ...logs.Field) (logs.Meta, error) {
	if len(fields) == 0 {
		return meta, nil
	}

	for _, f := range fields {
		if given, ok := meta.Get(f.Key); ok && given != f.Value {
			return nil, store.Invalid("the metadata has %s=%.60s, but the other arguments ask for %[1]s=%.60[3]s", f.Key, given, f.Value).
				WithHint("leave %s out of the metadata", f.Key)
		}
	}
	return meta.With(fields...), nil
}

// replacedBy finds the entries of some IDs, in any log of any project.
func (a *appending) replacedBy(ids []string) (replaced []logs.Entry, err error) {
	if len(ids) == 0 {
		return nil, nil
	}

	for id := range strings.SplitSeq(strings.Join(ids, ","), ",") {
		e, err := a.find(id)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(links.IDs(replaced), e.ID) {
			replaced = append(replaced, e)
		}
	}
	return replaced, a.warnOfForks(replaced)
}

// warnOfForks names what stands in the place of an entry that was replaced before.
func (a *appending) warnOfForks(replaced []logs.Entry) error {
	graph, err := a.links()
	if err != nil {
		return err
	}

	for _, e := range replaced {
		for _, standing := range graph.Standing(e) {
			if !slices.Contains(links.IDs(replaced), standing.ID) {
				a.warn("%s was superseded already, and %s stands in its place; the two disagree until an entry supersedes both",
					links.Short(e.ID), links.Short(standing.ID))
			}
		}
	}
	return nil
}

// find returns the entry of an ID's first digits.
func (c *call) find(digits string) (logs.Entry, error) {
	all, err := c.allLogs()
	if err != nil {
		return logs.Entry{}, err
	}
	return links.Find(c.workspace, all, digits)
}

// withFiles adds the files that were named, and those that the agent has edited
// since its last entry, with the model that edited them.
func (a *appending) withFiles(meta logs.Meta, named []string, agent string) (logs.Meta, error) {
	edited := a.takeEdits(agent)
	if len(named) == 0 && len(edited.Files) == 0 {
		return meta, nil
	}

	files := links.About(logs.Entry{Meta: meta})
	for _, name := range named {
		file, err := a.fileNamed(name)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	meta = meta.With(links.AboutField(withoutRepeats(append(files, edited.Files...))))

	if _, isGiven := meta.Get(links.ModelKey); !isGiven && edited.Model != "" {
		meta = meta.With(logs.Field{Key: links.ModelKey, Value: edited.Model})
	}
	return meta, nil
}

// fileNamed takes a file that is not there, since an entry may be about its removal.
func (a *appending) fileNamed(name string) (string, error) {
	if name == "" {
		return "", store.Invalid("a path in about is empty")
	}

	file, err := a.workspace.Resolve(name)
	if err == nil && !a.workspace.Exists(file) {
		a.warn("the entry is about %s, which is not there", Clip(file, 200))
	}
	return file, err
}

// takeEdits gives an agent's edits to the first of its entries in this append.
func (a *appending) takeEdits(agent string) edits.Pending {
	if _, isTaken := a.edited[agent]; isTaken {
		return edits.Pending{}
	}

	if a.edited == nil {
		a.edited = map[string]edits.Pending{}
	}
	a.edited[agent] = edits.PendingFor(a.workspace, agent)
	return a.edited[agent]
}

func withoutRepeats(list []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(list, func(s string) bool {
		isRepeat := seen[s]
		seen[s] = true
		return isRepeat
	})
}
