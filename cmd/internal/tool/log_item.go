package tool

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/logs"
)

// Details are what an entry may have besides its message and its agent.
type Details struct {
	Status  string      `json:"status" doc:"info, success, warn, failure, bug, plan or decision"`
	Emoji   string      `json:"emoji"`
	Why     string      `json:"why" arg:"word" doc:"The reason"`
	What    string      `json:"what" arg:"word" doc:"Constraints and alternatives"`
	How     string      `json:"how" arg:"word" doc:"The method"`
	Meta    args.Object `json:"meta" alias:"metadata" doc:"Any keys"`
	Time    string      `json:"timestamp_utc" alias:"timestamp"`
	LogType string      `json:"log_type" doc:"progress (default), bugs, security, doc_updates, global, or a configured one"`
	Linking

	Priority   string   `json:"priority" arg:"hidden"`
	Category   string   `json:"category" arg:"hidden"`
	Tags       []string `json:"tags" arg:"hidden"`
	Confidence *float64 `json:"confidence" arg:"hidden"`
}

// notOfTheEntry are keys that are about the call, or that a query adds to the
// entries in its reply.
var notOfTheEntry = [...]string{
	"config", "session_id", "grant_id", "format", "repo_root", "root", "project", "project_name",
	"damaged", "relevance_score", "code_references", "repo", "superseded_by", "disputed", "disagrees_with",
}

// Keep implements args.Keeper. An entry never changes, so what is left out of
// it is lost for good: an unknown key becomes metadata.
func (d *Details) Keep(m args.Member) (place string, err error) {
	if strings.HasPrefix(m.Key, "_") || slices.Contains(notOfTheEntry[:], m.Key) {
		return "", nil
	}

	const mostKeys = 1000 // Each is compared with all the others.
	if len(d.Meta) > mostKeys {
		return "", store.Errorf("LIMIT_EXCEEDED", "the entry has more than %d keys; put them all in meta", mostKeys)
	}
	if given := d.Meta.Get(m.Key); given != nil && args.Text(given) != args.Text(m.Value) {
		return "", store.Invalid("%.100s stands both in meta and beside it, and the two differ", m.Key)
	}

	d.Meta = append(d.Meta, m)
	return "meta", nil
}

// fields returns the metadata that the details ask for, apart from the reasoning.
func (d *Details) fields() []logs.Field {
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

// addTo returns metadata with the details in it. They outrank what it has.
func (d *Details) addTo(meta logs.Meta) (logs.Meta, error) {
	meta = meta.With(d.fields()...)
	if d.Why == "" && d.What == "" && d.How == "" {
		return meta, nil
	}

	var reasoning args.Object
	if given, ok := meta.Get(logs.ReasoningKey); ok {
		var err error
		if reasoning, err = args.ParseObject([]byte(given)); err != nil {
			return nil, store.Invalid("the metadata has a reasoning that is no object, so why, what and how cannot join it")
		}
	}

	isOwn := d.Meta.Get(logs.ReasoningKey) != nil
	for _, part := range []logs.Field{{Key: "why", Value: d.Why}, {Key: "what", Value: d.What}, {Key: "how", Value: d.How}} {
		if part.Value == "" {
			continue
		}
		if given := reasoning.Get(part.Key); isOwn && given != nil && args.Text(given) != part.Value {
			return nil, store.Invalid("%s stands both in the reasoning and beside it, and the two differ", part.Key)
		}
		reasoning = reasoning.With(part.Key, part.Value)
	}
	return meta.With(logs.Field{Key: logs.ReasoningKey, Value: string(args.Marshal(reasoning))}), nil
}

// item is one entry of an append. What it leaves out comes from the request. It
// also takes a line of "log query --jsonl".
type item struct {
	Details
	Message string `json:"message"`
	Agent   string `json:"agent" alias:"agent_id"`
	Stamp   string `json:"ts"`
}

// items returns one item for each entry that the request asks for.
func (r *AppendRequest) items(decoder *args.Decoder) ([]item, error) {
	switch {
	case r.Items != nil && r.Message != "":
		return nil, store.Invalid("give a message or items, not both")
	case r.Items != nil && len(r.Items) == 0:
		return nil, store.Invalid("the list of items is empty")
	case r.Delimiter != "" && !r.AutoSplit:
		return nil, store.Invalid("split_delimiter needs auto_split")
	case r.Items == nil:
		return r.appendSplit(nil, item{Message: r.Message}), nil
	}

	isMadeAnew := func(m args.Member) bool {
		return m.Key == "raw_line" || (m.Key == "id" && logs.IsID(args.Text(m.Value)))
	}
	items := make([]item, 0, len(r.Items))
	for i, object := range r.Items {
		var it item
		if err := decoder.Decode("items.", slices.DeleteFunc(slices.Clone(object), isMadeAnew), &it); err != nil {
			return nil, r.inItem(i, err)
		}
		it.Time = cmp.Or(it.Time, it.Stamp)
		items = r.appendSplit(items, it)
	}
	return items, nil
}

// appendSplit adds an item whole, or with AutoSplit one for each piece of its message.
func (r *AppendRequest) appendSplit(items []item, whole item) []item {
	if !r.AutoSplit {
		return append(items, whole)
	}

	before := len(items)
	for piece := range strings.SplitSeq(whole.Message, cmp.Or(r.Delimiter, "\n")) {
		it := whole
		it.Message = strings.TrimSpace(piece)
		if it.Message != "" {
			items = append(items, it)
		}
	}
	if len(items) == before {
		return append(items, whole) // To be refused as empty.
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
