package tool

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/edits"
	"scribe/cmd/internal/links"
	"scribe/store"
	"scribe/store/logs"
	"scribe/store/projects"
)

// AppendRequest logs one entry or several.
type AppendRequest struct {
	Scoped
	Message string `json:"message"`
	Details
	Items     []args.Object `json:"items" alias:"items_list" doc:"Entries with the keys above; all are written, or none"`
	AutoSplit bool          `json:"auto_split" doc:"One entry for each line"`
	Delimiter string        `json:"split_delimiter" arg:"hidden"`
	Stagger   int           `json:"stagger_seconds" arg:"hidden"`

	ItemNames []string `json:"-"` // How errors name each item, such as "line 3".
}

// AppendResult is what was written. The keys of one entry are the last one's.
type AppendResult struct {
	Reply
	ProjectName string    `json:"project_name" compact:"-"`
	ID          string    `json:"id"`
	Line        string    `json:"written_line" compact:"-"`
	Meta        logs.Meta `json:"meta" compact:"-"`
	Path        string    `json:"path" compact:"-"`
	Paths       []string  `json:"paths" compact:"-"`
	ClosedBug   string    `json:"closed_bug,omitempty"`
	ToClose     string    `json:"to_close,omitempty"` // How to close the bug that it opens.
	*Bulk

	Last Entry    `json:"-"` // With its secrets masked.
	Logs []string `json:"-"` // The types of the logs written.
}

// Bulk is the keys that a reply has for several entries.
type Bulk struct {
	IsBulk    bool     `json:"bulk_mode" compact:"-"`
	Written   int      `json:"written_count"`
	Failed    int      `json:"failed_count" compact:"-"`
	IDs       []string `json:"ids"`
	Lines     []string `json:"written_lines" compact:"-"`
	Truncated bool     `json:"truncated,omitempty"` // The two lists stop short.
}

func appendEntry(c *call, r *AppendRequest) (*AppendResult, error) {
	items, err := r.items(&c.decoder)
	if err != nil {
		return nil, err
	}
	if len(items) > 1 && len(r.Supersedes) > 0 {
		return nil, store.Invalid("%d entries would each supersede the same one, and so disagree", len(items)).
			WithHint("give supersedes in one of the items")
	}
	p, err := c.project()
	if err != nil {
		return nil, err
	}

	a := appending{call: c, request: r, to: p, logs: c.library(p).Logs, room: c.room(maxEntryBytes)}
	for i, it := range items {
		if err := a.add(it); err != nil {
			return nil, r.inItem(i, err)
		}
	}

	closedBug := ""
	if len(items) == 1 {
		closedBug = c.closedBy(p, a.last, a.lastLog)
	}
	if err := a.write(); err != nil {
		return nil, err
	}
	return a.result(closedBug), nil
}

// appending is an append whose entries are being checked and sealed.
type appending struct {
	*call
	request *AppendRequest
	to      *projects.Project
	logs    logs.Set

	batch       logs.Batch
	bulk        Bulk
	room        room
	last        logs.Entry
	lastLog     logs.Log
	withSecrets []newText
	unnamed     string                   // The agent of an item that names none.
	edited      map[string]edits.Pending // By agent.
}

func (a *appending) add(it item) error {
	e, err := a.entry(it)
	if err != nil {
		return err
	}
	targets, notes, err := a.logs.Route(e, cmp.Or(it.LogType, a.request.LogType))
	if err != nil {
		return err
	}
	for _, note := range notes {
		a.warn("%s", note)
	}

	if e, err = logs.Seal(e); err != nil {
		return err
	}
	if err := a.screen(e); err != nil {
		return err
	}

	a.batch.Add(e, targets)
	a.last = e
	a.lastLog = targets[0]
	a.bulk.add(e, a.room.take(len(e.Line)))
	return nil
}

// entry fills in what an item leaves to the request, the project and the settings.
func (a *appending) entry(it item) (e logs.Entry, err error) {
	r := a.request
	if a.unnamed == "" {
		a.unnamed = a.agent(a.to)
	}
	e = logs.Entry{Agent: cmp.Or(it.Agent, a.unnamed), Project: a.to.Name, Message: it.Message}

	linking := it.or(r.Linking)
	tie, err := a.tieOf(linking)
	if err != nil {
		return e, err
	}

	status := cmp.Or(it.Status, r.Status, tie.status)
	if status != "" {
		if e.Status, err = logs.ParseStatus(status); err != nil {
			return e, err
		}
	}
	if links.MeansDecision(status) {
		tie.fields = slices.Insert(tie.fields, 0, logs.Field{Key: links.KindKey, Value: links.Decision})
	}
	e.Emoji = cmp.Or(it.Emoji, r.Emoji, logs.EmojiOf(e.Status), a.to.Default("emoji"), a.settings.DefaultEmoji, logs.EmojiOf("info"))

	if e.Time, err = a.timeOf(it); err != nil {
		return e, err
	}
	if e.Meta, err = a.metaOf(it, linking.About, tie); err != nil {
		return e, err
	}
	if linking.Closes != "" {
		e.LogType = strings.ToLower(cmp.Or(it.LogType, r.LogType))
		e.Meta, err = closingMeta(e, tie.bug)
	}
	return e, err
}

// metaOf returns the request's metadata, the item's over it, and then the links.
func (a *appending) metaOf(it item, about []string, tie tie) (meta logs.Meta, err error) {
	if meta, err = a.request.addTo(nil); err != nil {
		return nil, err
	}
	if meta, err = it.addTo(meta); err != nil {
		return nil, err
	}

	if meta, err = withFields(meta, tie.fields...); err != nil {
		return nil, err
	}
	return a.withFiles(meta, about, cmp.Or(it.Agent, a.common.Agent))
}

// timeOf reads an item's own time as UTC, since it comes from a file or a
// program, and the request's in the caller's zone.
func (a *appending) timeOf(it item) (t time.Time, err error) {
	if it.Time != "" {
		t, _, err = logs.ParseTime(it.Time, a.now)
		return t, err
	}

	t = a.now
	if a.request.Time != "" {
		t, _, err = logs.ParseLocalTime(a.request.Time, a.now)
	}
	return t.Add(time.Duration(a.bulk.Written*a.request.Stagger) * time.Second), err
}

// screen refuses an entry with a secret, or keeps it for a warning. That names
// the entry's ID, so it must wait until the entry is written.
func (a *appending) screen(e logs.Entry) error {
	written := newText{Subject: "the entry", Text: e.Text()}
	secrets := a.newSecrets(written)
	if len(secrets) == 0 {
		return nil
	}

	written.Remedy = "scribe log redact " + e.ID + ` --reason "held a secret"`
	a.withSecrets = append(a.withSecrets, written)
	return a.refuseSecrets(written, secrets)
}

func (a *appending) write() error {
	err := a.workspace.Apply(func(plan *store.Plan) error {
		plan.Before(func() error { return a.registry.CheckPresent(a.to) })
		return a.batch.Plan(a.workspace, plan, a.writer(a.to).LogHeader)
	})
	if err != nil {
		return err
	}
	a.logged = a.now
	for _, edited := range a.edited {
		edited.Clear(a.workspace)
	}

	const mostNamed = 100
	for _, written := range a.withSecrets[:min(len(a.withSecrets), mostNamed)] {
		a.warnOfSecrets(written, a.newSecrets(written))
	}
	if more := len(a.withSecrets) - mostNamed; more > 0 {
		a.warn("%d more entries hold a secret; scribe verify --require no-secrets lists them", more)
	}
	return nil
}

func (a *appending) result(closedBug string) *AppendResult {
	w := a.workspace
	result := &AppendResult{
		ProjectName: a.to.Name,
		ID:          a.last.ID,
		Line:        a.last.Line,
		Meta:        a.last.Meta.With(logs.Field{Key: "log_type", Value: a.lastLog.Type}),
		Path:        w.Abs(w.LastAppended(a.lastLog.Path)),
		ClosedBug:   closedBug,
		ToClose:     a.howToClose(a.last),
		Last:        NewEntry(a.last.Masked()),
		Logs:        a.batch.Logs.Types(),
	}

	for _, log := range a.batch.Logs {
		result.Paths = append(result.Paths, w.Abs(w.LastAppended(log.Path)))
	}
	if a.request.Items != nil || a.bulk.Written > 1 {
		result.Bulk = &a.bulk
	}
	return result
}

// add counts an entry, and lists it if the reply has room.
func (b *Bulk) add(e logs.Entry, fits bool) {
	b.IsBulk = true
	b.Written++
	if !fits {
		b.Truncated = true
		return
	}
	b.IDs = append(b.IDs, e.ID)
	b.Lines = append(b.Lines, e.Line)
}
