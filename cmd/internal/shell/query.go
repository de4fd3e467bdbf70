package shell

import (
	"bufio"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/store"
)

// Query is the flags of a command that lists entries.
type Query struct {
	Request tool.QueryRequest

	regex, exact, allProjects, jsonl bool
}

// Flags returns the flags that choose entries and say how to print them.
func (q *Query) Flags() []cli.Flag {
	r := &q.Request
	return []cli.Flag{
		OptionalInt(&r.Limit, "limit n", "show at most `N` entries (default 50)"),
		OptionalInt(&r.Page, "page", "show page `N`"),
		Words(&r.Status, "status", "only the `STATUS` info, success, warn, error or failure, bug, plan or decision; repeatable"),
		List(&r.Agents, "by", "only entries by `AGENT`; repeatable"),
		List(&r.Emoji, "emoji", "only entries with `EMOJI`; repeatable"),
		Pairs(&r.MetaFilters, "meta", "only entries with the metadata `KEY=VALUE`; repeatable"),
		Text(&r.Start, "since", "from `TIME`: a local date or time, RFC 3339, 2h, 7d, today or yesterday"),
		Text(&r.End, "until", "up to `TIME`; a date includes that whole day"),
		Text(&r.LogType, "type", "read the log `TYPE`, or all (default progress)"),
		Switch(&q.allProjects, "all-projects", "read every project"),
		Words(&r.Fields, "fields", "print only these `KEYS`, with commas between"),
		Switch(&q.jsonl, "jsonl", "print every match, as one JSON object a line"),
	}
}

// TextFlags returns the flags that say how a text is matched.
func (q *Query) TextFlags() []cli.Flag {
	r := &q.Request
	return []cli.Flag{
		Switch(&q.regex, "regex", "TEXT is a regular expression"),
		Switch(&q.exact, "exact", "TEXT is the whole message"),
		Switch(&r.CaseSensitive, "case-sensitive", "letter case counts"),
		Switch(&r.AllText, "all-text", "look for TEXT in reasons and metadata too"),
		Float(&r.MinRelevance, "relevance", "match a `SHARE` of TEXT's words, from 0 to 1, in any order"),
	}
}

// ScopeFlags returns the flags that say what is read, beyond one project's logs.
func (q *Query) ScopeFlags() []cli.Flag {
	r := &q.Request
	return []cli.Flag{
		Text(&r.Range, "range", "only the entries that `COMMITS` add, such as main..HEAD"),
		Text(&r.SearchScope, "scope", "read `SCOPE`: project, global, all_projects, research, bugs or all"),
		Words(&r.DocumentTypes, "in", "read these `KINDS`: progress, research, architecture, bugs, global"),
		Switch(&r.VerifyReferences, "verify-references", "say whether the paths in each entry still exist"),
	}
}

// Run completes the request with its text, if words has one, and prints what
// run finds.
func (q *Query) Run(e *Env, words []string, run func(*tool.QueryRequest) tool.Result) error {
	r := &q.Request
	if len(words) > 0 {
		r.Message = words[0]
	}
	switch {
	case q.regex && q.exact:
		return Usage("give --regex or --exact, not both")
	case q.jsonl && e.WantsJSON():
		return Usage("give --jsonl or --json, not both")
	case q.allProjects && (r.SearchScope != "" || e.Session.Defaults.Project != ""):
		return Usage("--all-projects cannot go with --project or --scope")
	case q.regex:
		r.Mode = "regex"
	case q.exact:
		r.Mode = "exact"
	}

	if q.allProjects {
		r.SearchScope = "all_projects"
	}
	if !q.jsonl {
		return e.Print(run(r))
	}

	out := bufio.NewWriterSize(e.Streaming(), 64<<10)
	r.Each = func(entry tool.Picked[tool.Entry]) error {
		line, err := entry.MarshalJSON()
		if err == nil {
			_, err = out.Write(append(view.InertJSON(line), '\n'))
		}
		return store.FileError("write", "the output", err)
	}

	reply := run(r).Envelope()
	if err := out.Flush(); err != nil && reply.OK {
		return store.FileError("write", "the output", err)
	}
	return e.Print(reply)
}
