package snapshot

import (
	"iter"
	"slices"

	"scribe/cmd/internal/evidence"
	"scribe/cmd/internal/links"
	"scribe/cmd/internal/wording"
	"scribe/cmd/scribe-html/internal/shown"
	"scribe/store/logs"
)

// Entry is an entry of a log.
type Entry struct {
	ID      shown.Text   `json:"id"`
	Time    int64        `json:"time"`
	Status  shown.Text   `json:"status,omitempty"`
	Emoji   shown.Text   `json:"emoji,omitempty"` // Unless it is the status's own.
	Agent   shown.Text   `json:"agent"`
	Project shown.Text   `json:"project"`
	Message shown.Text   `json:"message"`
	Meta    []shown.Text `json:"meta,omitempty"` // Each key and then its value, without what the fields below say.
	Log     shown.Text   `json:"log,omitempty"`  // Unless it is the progress log.

	Why   shown.Text   `json:"why,omitempty"`
	What  shown.Text   `json:"what,omitempty"`
	How   shown.Text   `json:"how,omitempty"`
	Files []shown.Text `json:"files,omitempty"`

	Supersedes   []shown.Text `json:"supersedes,omitempty"`
	SupersededBy []shown.Text `json:"supersededBy,omitempty"`
	FormerID     shown.Text   `json:"formerId,omitempty"` // That it had before "log accept".

	IsDecision bool `json:"decision,omitempty"`
	IsDisputed bool `json:"disputed,omitempty"`
	IsDamaged  bool `json:"damaged,omitempty"`
	IsAdded    bool `json:"added,omitempty"` // By the branch.
}

func (r *reader) entryOf(e logs.Entry, project shown.Text) Entry {
	reasoning, hasReasoning := e.Meta.Reasoning()
	former, _ := e.Meta.Get(logs.AcceptedKey)

	entry := Entry{
		ID:           shown.Text(e.ID),
		Time:         e.Time.Unix(),
		Status:       shown.Text(e.Status),
		Agent:        shown.Text(e.Agent),
		Project:      project,
		Message:      shown.Text(e.Message),
		Why:          shown.Text(reasoning.Why),
		What:         shown.Text(reasoning.What),
		How:          shown.Text(reasoning.How),
		Files:        shown.All(links.About(e)),
		Supersedes:   shown.All(r.graph.Predecessors(e)),
		SupersededBy: shown.All(r.graph.SupersededBy(e)),
		FormerID:     shown.Text(former),
		IsDecision:   links.IsDecision(e),
		IsDisputed:   len(r.graph.Rivals(e)) > 0,
		IsDamaged:    e.Damaged,
		IsAdded:      r.added[e.ID],
	}
	if e.Emoji != logs.EmojiOf(e.Status) {
		entry.Emoji = shown.Text(e.Emoji)
	}
	if e.LogType != logs.Progress {
		entry.Log = shown.Text(e.LogType)
	}

	hasOwnField := map[string]bool{
		logs.ReasoningKey:   hasReasoning,
		links.AboutKey:      len(entry.Files) > 0,
		links.SupersedesKey: len(entry.Supersedes) > 0,
		links.KindKey:       entry.IsDecision,
	}
	for _, field := range (logs.Entry{Meta: e.Meta}).Masked().Meta { // A key may be what tells that its value is a secret.
		if !hasOwnField[field.Key] {
			entry.Meta = append(entry.Meta, shown.Text(field.Key), shown.Text(field.Value))
		}
	}
	return entry
}

// source is the entries of one project's logs, or of those that all share.
type source struct {
	project shown.Text // Empty for the shared logs.
	total   int
	next    func() (logs.Entry, error, bool)
	close   func()

	head   logs.Entry // The newest that is not yet taken.
	isDone bool
}

func (s *source) advance() (err error) {
	var ok bool
	s.head, err, ok = s.next()
	s.isDone = !ok
	return err
}

func (r *reader) openSource(project shown.Text, set logs.Set, filter logs.Filter) (*source, error) {
	matcher, err := filter.Compile()
	if err != nil {
		return nil, err
	}

	// The log of document edits is bookkeeping, which "scribe report" leaves out too.
	set = slices.DeleteFunc(slices.Clone(set), func(l logs.Log) bool { return l.Type == logs.DocUpdates })
	matches, err := logs.Query(r.Workspace, set, matcher)
	if err != nil {
		return nil, err
	}
	for _, problem := range matches.Problems {
		r.notice("%v", problem)
	}

	next, stop := iter.Pull2(matches.Newest(0, matches.Total))
	closeAll := func() {
		stop()
		matches.Close()
	}
	return &source{project: project, total: matches.Total, next: next, close: closeAll}, nil
}

// openSources returns those that it has opened even after an error.
func (r *reader) openSources() (sources []*source, err error) {
	isShared := func(l logs.Log) bool {
		return slices.ContainsFunc(r.catalog.Shared, func(shared logs.Log) bool { return shared.Path == l.Path })
	}

	for _, p := range r.projects {
		s, err := r.openSource(shown.Text(p.Slug), slices.DeleteFunc(slices.Clone(r.Library(p).Logs), isShared), logs.Filter{})
		if err != nil {
			return sources, err
		}
		sources = append(sources, s)
	}

	s, err := r.openSource("", r.catalog.Shared, logs.Filter{Where: func(e logs.Entry) bool { return r.covers(e.Project) }})
	if err != nil {
		return sources, err
	}
	return append(sources, s), nil
}

func (r *reader) readTimeline() error {
	sources, err := r.openSources()
	for _, s := range sources {
		defer s.close()
	}
	if err != nil {
		return err
	}

	for _, s := range sources {
		r.snapshot.Omitted += s.total
		if err := s.advance(); err != nil {
			return err
		}
	}
	if err := r.merge(sources); err != nil {
		return err
	}

	if omitted := r.snapshot.Omitted; omitted > 0 {
		kept := len(r.snapshot.Timeline)
		r.notice("the timeline keeps the newest %s of %d; scribe log query reads them all", wording.Count(kept, "entry"), kept+omitted)
	}
	return nil
}

// merge takes the newest entries of all sources, until the timeline is full.
func (r *reader) merge(sources []*source) error {
	size := 0
	for len(r.snapshot.Timeline) < r.options.Limit {
		s := newest(sources)
		if s == nil {
			break
		}
		if size += len(s.head.Line); size > r.options.MaxBytes {
			break
		}

		project := s.project
		if project == "" {
			project = r.slugOf(s.head.Project)
		}
		if !r.held[s.head.ID] {
			r.held[s.head.ID] = true
			r.snapshot.Timeline = append(r.snapshot.Timeline, r.entryOf(s.head, project))
		}

		r.snapshot.Omitted--
		if err := s.advance(); err != nil {
			return err
		}
	}
	return nil
}

func newest(sources []*source) (found *source) {
	for _, s := range sources {
		if !s.isDone && (found == nil || s.head.Time.After(found.head.Time)) {
			found = s
		}
	}
	return found
}

// cite returns an entry's ID, and sees that the snapshot has the entry.
func (r *reader) cite(e logs.Entry) shown.Text {
	if !r.held[e.ID] {
		r.held[e.ID] = true
		r.snapshot.Cited = append(r.snapshot.Cited, r.entryOf(e, r.slugOf(e.Project)))
	}
	return shown.Text(e.ID)
}

func (r *reader) citeAll(entries []logs.Entry) (ids []shown.Text) {
	for _, e := range entries {
		ids = append(ids, r.cite(e))
	}
	return ids
}

// citeRuns adds the runs that evidence rests on and that the timeline lacks.
func (r *reader) citeRuns() error {
	lacking := map[string]bool{}
	for id := range r.runs {
		if id != "" && !r.held[id] {
			lacking[id] = true
		}
	}
	if len(lacking) == 0 {
		return nil
	}

	filter := links.HasKey(links.KindKey)
	filter.Where = func(e logs.Entry) bool { return lacking[e.ID] && evidence.IsRun(e.Meta) }
	runs, _, err := links.Newest(r.Workspace, r.catalog.Logs, filter, len(lacking))
	r.citeAll(runs)
	return err
}
