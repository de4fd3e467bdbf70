package tool

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/logs"
	"scribe/store/projects"
)

// Details are what an entry may have besides its message and its agent.
type Details struct {
	Status  string      `json:"status" doc:"info, success, warn, error, bug or plan"`
	Emoji   string      `json:"emoji"`
	Meta    args.Object `json:"meta" alias:"metadata" doc:"Any keys; reasoning may be {why, what, how}"`
	Time    string      `json:"timestamp_utc"`
	LogType string      `json:"log_type" doc:"progress (default), bugs, security, doc_updates, global, or a configured one"`

	Priority   string   `json:"priority" arg:"hidden"`
	Category   string   `json:"category" arg:"hidden"`
	Tags       []string `json:"tags" arg:"hidden"`
	Confidence *float64 `json:"confidence" arg:"hidden"`
}

// item is one entry of a bulk append. What it leaves out comes from the
// request. It also takes a line of "log query --jsonl".
type item struct {
	Details
	Message string `json:"message"`
	Agent   string `json:"agent"`
	Stamp   string `json:"ts"`
}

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
	*Bulk

	Last Entry    `json:"-"`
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

	size int
}

func appendEntry(c *call, r *AppendRequest) (*AppendResult, error) {
	items, err := r.items(c)
	if err != nil {
		return nil, err
	}
	p, err := c.project()
	if err != nil {
		return nil, err
	}
	set := c.library(p).Logs
	result := &AppendResult{ProjectName: p.Name}
	var written logs.Set
	byLog := map[string][]byte{}
	bulk := &Bulk{IsBulk: true, Written: len(items)}
	for i, it := range items {
		entry, targets, err := r.seal(c, p, set, it, i)
		if err != nil {
			return nil, r.inItem(i, err)
		}
		if err := c.screenSecrets(entryText(entry)); err != nil {
			return nil, r.inItem(i, err)
		}
		for _, log := range targets {
			if byLog[log.Path] == nil {
				written = append(written, log)
			}
			byLog[log.Path] = append(append(byLog[log.Path], entry.Line...), '\n')
		}
		bulk.add(c, entry)
		if len(items) == 1 {
			result.ClosedBug = c.closedBy(p, entry, targets[0])
		}
		if i == len(items)-1 {
			result.Last = NewEntry(entry.Masked())
			result.ID = entry.ID
			result.Line = entry.Line
			result.Path = targets[0].Path
			result.Meta = entry.Meta.With(logs.Field{Key: "log_type", Value: targets[0].Type})
		}
	}
	if r.Items != nil || len(items) > 1 {
		result.Bulk = bulk
	}
	err = c.workspace.Apply(func(plan *store.Plan) (err error) {
		plan.Before(func() error { return c.checkStillThere(p) })
		for _, log := range written {
			err = cmp.Or(err, log.Append(c.workspace, plan, c.writer(p).LogHeader, byLog[log.Path]))
		}
		return err
	})
	c.logged = c.now
	result.locate(c, written)
	return result, err
}

// checkStillThere keeps an append that waited for its lock from starting anew
// a project that was archived in the meantime.
func (c *call) checkStillThere(p *projects.Project) error {
	if strings.HasPrefix(p.ProgressLog, p.Dir+"/") && c.workspace.Exists(p.ProgressLog) {
		return nil
	}
	found, err := c.registry.At(p.Dir)
	if err == nil && found == nil {
		return store.Errorf("NO_PROJECT", "No project configured: %q has just been archived or deleted", p.Name).
			WithHint("scribe project list --archived")
	}
	return err
}

func (result *AppendResult) locate(c *call, written logs.Set) {
	result.Path = c.workspace.Abs(c.workspace.LastAppended(result.Path))
	result.Logs = written.Types()
	for _, log := range written {
		result.Paths = append(result.Paths, c.workspace.Abs(c.workspace.LastAppended(log.Path)))
	}
}

func (b *Bulk) add(c *call, e logs.Entry) {
	b.size += len(e.Line)
	if c.session.Server && b.size > 2*maxReplyBytes {
		b.Truncated = true
		return
	}
	b.IDs = append(b.IDs, e.ID)
	b.Lines = append(b.Lines, e.Line)
}

func (r *AppendRequest) items(c *call) ([]item, error) {
	switch {
	case r.Items != nil && r.Message != "":
		return nil, store.Invalid("give a message or items, not both")
	case r.Items != nil && len(r.Items) == 0:
		return nil, store.Invalid("the list of items is empty")
	case r.Delimiter != "" && !r.AutoSplit:
		return nil, store.Invalid("split_delimiter needs auto_split")
	case r.Items == nil && !r.AutoSplit:
		return []item{{Message: r.Message}}, nil
	case r.Items == nil:
		return r.split(item{Message: r.Message}), nil
	}
	items := make([]item, 0, len(r.Items))
	for i, object := range r.Items {
		var it item
		// These keys of a queried entry are made anew.
		object = slices.DeleteFunc(slices.Clone(object), func(m args.Member) bool { return m.Key == "id" || m.Key == "raw_line" })
		if err := c.decoder.Decode("items.", object, &it); err != nil {
			return nil, r.inItem(i, err)
		}
		it.Time = cmp.Or(it.Time, it.Stamp)
		if r.AutoSplit {
			items = append(items, r.split(it)...)
		} else {
			items = append(items, it)
		}
	}
	return items, nil
}

func (r *AppendRequest) split(whole item) []item {
	var items []item
	for piece := range strings.SplitSeq(whole.Message, cmp.Or(r.Delimiter, "\n")) {
		if it := whole; strings.TrimSpace(piece) != "" {
			it.Message = strings.TrimSpace(piece)
			items = append(items, it)
		}
	}
	if items == nil {
		return []item{whole}
	}
	return items
}

// inItem names the item that an error is about.
func (r *AppendRequest) inItem(i int, err error) error {
	if r.Items == nil {
		return err
	}
	name := "item " + strconv.Itoa(i+1)
	if i < len(r.ItemNames) && !r.AutoSplit {
		name = r.ItemNames[i]
	}
	return within(name, err)
}

func (r *AppendRequest) seal(
	c *call,
	p *projects.Project,
	set logs.Set,
	it item,
	position int,
) (e logs.Entry, targets logs.Set, err error) {
	e = logs.Entry{Time: c.now, Agent: cmp.Or(it.Agent, c.agent(p)), Project: p.Name, Message: it.Message}
	if status := cmp.Or(it.Status, r.Status); status != "" {
		if e.Status, err = logs.ParseStatus(status); err != nil {
			return e, nil, err
		}
	}
	if typed := cmp.Or(it.Time, r.Time); typed != "" {
		if e.Time, _, err = logs.ParseTime(typed, c.now); err != nil {
			return e, nil, err
		}
	}
	if it.Time == "" {
		e.Time = e.Time.Add(time.Duration(position*r.Stagger) * time.Second)
	}
	e.Emoji = cmp.Or(it.Emoji, r.Emoji, logs.EmojiOf(e.Status), p.Default("emoji"), c.settings.DefaultEmoji, logs.EmojiOf("info"))
	e.Meta = logs.Meta{}.With(append(r.fields(), it.fields()...)...)
	targets, notes, err := set.Route(e, cmp.Or(it.LogType, r.LogType))
	for _, note := range notes {
		c.warn("%s", note)
	}
	if err == nil {
		e, err = logs.Seal(e)
	}
	return e, targets, err
}

func (d Details) fields() []logs.Field {
	var fields []logs.Field
	add := func(key, value string, given bool) {
		if given {
			fields = append(fields, logs.Field{Key: key, Value: value})
		}
	}
	for _, m := range d.Meta {
		add(m.Key, args.Text(m.Value), true)
	}
	add("priority", d.Priority, d.Priority != "")
	add("category", d.Category, d.Category != "")
	if d.Tags != nil {
		add("tags", string(args.Marshal(d.Tags)), true)
	}
	if d.Confidence != nil {
		add("confidence", string(args.Marshal(d.Confidence)), true)
	}
	return fields
}

// entryText is all that the caller wrote in an entry.
func entryText(e logs.Entry) newText {
	return newText{
		Subject: "the entry",
		Text:    e.Text(),
		Remedy:  "scribe log redact " + e.ID + ` --reason "held a secret"`,
	}
}
