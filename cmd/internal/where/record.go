package where

import (
	"math"
	"slices"

	"scribe/cmd/internal/links"
	"scribe/cmd/internal/where/past"
	"scribe/store"
	"scribe/store/config"
	"scribe/store/logs"
)

// Note is a decision or a failure, and those of an answer's files that it is about.
type Note struct {
	Entry    logs.Entry
	Files    []string // The best first.
	Disputed bool     // Another decision that stands replaced the same one.
}

// record is what the logs of all projects hold.
type record struct {
	newest    []logs.Entry // As many as there are commits in the history.
	decisions []logs.Entry // Those that stand, the newest first.
	failures  []logs.Entry // Likewise.
	disputed  map[string]bool
	graph     *links.Graph
	mentions  mentions
}

func readRecord(w *store.Workspace, settings *config.Settings, files fileList) (*record, error) {
	catalog, err := logs.NewCatalog(w, settings)
	if err != nil {
		return nil, err
	}
	set := slices.DeleteFunc(slices.Clone(catalog.Logs), func(log logs.Log) bool { return log.Type == logs.DocUpdates })

	r := &record{disputed: map[string]bool{}, mentions: mentions{files: files}}
	if r.graph, err = links.ReadLogs(w, set); err != nil {
		return nil, err
	}
	if r.failures, _, err = r.graph.Failures(w, set, math.MaxInt); err != nil {
		return nil, err
	}
	if err := r.readDecisions(w, set); err != nil {
		return nil, err
	}
	return r, r.readNewest(w, set)
}

func (r *record) readDecisions(w *store.Workspace, set logs.Set) error {
	decisions, err := r.graph.Decisions(w, set)
	for _, chain := range decisions.Standing {
		r.decisions = append(r.decisions, withFilesOfChain(chain))
	}

	for _, disagreement := range decisions.Disagreements {
		for _, rival := range disagreement.Rivals {
			r.disputed[rival.ID] = true
		}
	}
	return err
}

// withFilesOfChain makes a decision that lists no files one about those of the decision that it replaced.
func withFilesOfChain(chain links.Chain) logs.Entry {
	e := chain.Entry
	for _, replaced := range chain.Replaced {
		if about := links.About(replaced); len(about) > 0 && len(links.About(e)) == 0 {
			e.Meta = append(slices.Clone(e.Meta), links.AboutField(about))
		}
	}
	return e
}

func (r *record) readNewest(w *store.Workspace, set logs.Set) error {
	matcher, err := logs.Filter{}.Compile()
	if err != nil {
		return err
	}
	matches, err := logs.Query(w, set, matcher)
	if err != nil {
		return err
	}
	defer matches.Close()

	// A decision that stands may have taken its files from those that it replaced.
	standing := map[string]logs.Entry{}
	for _, e := range r.decisions {
		standing[e.ID] = e
	}

	for e, err := range matches.Newest(0, past.Depth) {
		if err != nil {
			return err
		}
		if decision, stands := standing[e.ID]; stands {
			e = decision
		}
		r.newest = append(r.newest, e)
	}
	return nil
}

// named returns the files that an entry's words name.
func (r *record) named(e logs.Entry) []int {
	text := e.Message
	for _, field := range e.Meta {
		if field.Key != links.AboutKey {
			text += "\n" + field.Value
		}
	}
	return r.mentions.in(text)
}

// filesOf returns the files that an entry is about or names. A large folder says nothing of one file.
func (r *record) filesOf(e logs.Entry) []int {
	numbers := r.named(e)
	for _, name := range links.About(e) {
		first, end := r.mentions.files.below(name)
		for number := first; number < end && end-first <= past.MaxFiles; number++ {
			numbers = append(numbers, number)
		}
	}

	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// notes returns those of the entries that are about some of the files: first those about the best file.
func (r *record) notes(entries []logs.Entry, files []File) []Note {
	byBestFile := make([][]Note, len(files))
	for _, e := range entries {
		named := r.named(e)
		note := Note{Entry: e, Disputed: r.disputed[e.ID]}
		best := len(files)
		for rank, file := range files {
			number, _ := r.mentions.files.find(file.Path)
			if slices.Contains(named, number) || links.IsAbout(e, file.Path) {
				note.Files = append(note.Files, file.Path)
				best = min(best, rank)
			}
		}

		if len(note.Files) > 0 {
			byBestFile[best] = append(byBestFile[best], note)
		}
	}
	return slices.Concat(byBestFile...)
}
