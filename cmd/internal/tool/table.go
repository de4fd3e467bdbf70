// Package tool holds scribe's operations. A subcommand, "scribe call" and the
// MCP server all build the same typed request, and get the same typed result.
//
// A handler never prints or exits. To add an operation, write its request, its
// result and its handler, add a line to the table below, and give it a view.
package tool

import (
	"reflect"
	"slices"
	"sync"

	"scribe/cmd/internal/args"
	"scribe/store"
)

// trait is a set of facts about a tool.
type trait int

const (
	writes      trait = 1 << iota // It can change the repository.
	destroys                      // It can replace or remove what is there.
	shellOnly                     // Only a subcommand runs it.
	reminds                       // Its reply may carry a reminder.
	selfOpening                   // It runs even where the workspace cannot be opened.
	onlyReads                     // It does not even finish a write that a kill interrupted.
	mayOnlyList                   // A read-only session offers it, and its handler then refuses to write.
	repeatable                    // It writes, but the same call again changes nothing more.
)

var table = sync.OnceValue(func() []Tool {
	tools := []Tool{
		define("set_project", setProject, writes|repeatable|reminds,
			"Create or choose a project, with its plans and logs. Safe to repeat. Call it first."),
		define("get_project", getProject, reminds, "The project's files, activity, drift and latest entries."),
		define("list_projects", listProjects, 0, "List the projects, with their activity."),
		define("delete_project", deleteProject, writes|destroys|repeatable, "Archive a project, or delete it for good. Needs confirm."),
		define("append_entry", appendEntry, writes|reminds, "Log what was done and why: one message, or items."),
		define("read_recent", readRecent, reminds, "The latest log entries, newest first."),
		define("query_entries", askLog, reminds, "Find log entries by text, time, status, agent or metadata; or list decisions."),
		define("read_doc", readDocs, reminds, "Read a document or a section. With no arguments, list the documents."),
		define("manage_docs", manageDocs, writes|destroys|reminds,
			"Edit and create the project's markdown documents. Lines count in the body, below the frontmatter."),
		define("generate_doc_templates", generateTemplates, writes|destroys, "Write a project's missing documents from the templates."),
		define("rotate_log", rotateLog, writes|repeatable,
			"Move a log's entries to an archive; queries still find them. Previews unless confirm."),
		define("get_rotation_history", rotationHistory, 0, "The project's rotations, newest first."),
		define("verify_rotation_integrity", verifyRotation, 0, "Check one archive, or all, against the hash-chained history."),
		define("get_codebase_structure", mapTree, onlyReads,
			"Map a folder as XML, without what git ignores. Give a budget for the best map that fits."),
		define("read_file", readFile, 0, "Describe a file of the repository, or read or search a part of it."),
		define("search", searchFiles, 0, "Search the repository's files for text."),
		define("edit_file", editFile, writes|destroys, "Replace exact text in a file. Previews unless dry_run is false."),
		define("next", next, writes|repeatable|mayOnlyList, "The checklist items that are ready. Claim one to work on it."),
		define("prime", prime, 0, "Resume work: hand-off, ready items, decisions, evidence and a map."),
		define("why", why, 0, "The log entries and commits that explain a file or line."),
		define("where", findWhere, onlyReads, "The files that a task will touch, with the decisions and failures about them."),
		define("scribe_doctor", examine, selfOpening, "Diagnose the set-up; each problem comes with its remedy."),

		define("restore_project", restoreProject, shellOnly|writes, ""),
		define("redact_entry", redactEntry, shellOnly|writes|destroys, ""),
		define("accept_damage", acceptDamage, shellOnly|writes, ""),
		define("manage_templates", manageTemplates, shellOnly|writes, ""),
		define("prepare_run", prepareRun, shellOnly, ""),
		define("log_run", logRun, shellOnly|writes, ""),
		define("verify", verify, shellOnly, ""),
		define("report", report, shellOnly, ""),
		define("install", installParts, shellOnly|writes, ""),
	}

	return append(tools, docTools()...)
})

// Tool is one operation.
type Tool struct {
	Name    string
	Summary string

	traits  trait
	shown   []string // The arguments that its schema is limited to, if any.
	request reflect.Type
	handler func(*call, Request) (Result, error)
}

// define ties a handler to its name. R is the handler's request type.
func define[R any, P interface {
	*R
	Request
}, Res Result](name string, handler func(*call, P) (Res, error), traits trait, summary string) Tool {
	return Tool{
		Name:    name,
		Summary: summary,
		traits:  traits,
		request: reflect.TypeFor[R](),
		handler: func(c *call, request Request) (Result, error) {
			return handler(c, request.(P))
		},
	}
}

// Writes reports whether the tool can change the repository.
func (t Tool) Writes() bool { return t.traits&writes != 0 }

// Destroys reports whether the tool can replace or remove what is there.
func (t Tool) Destroys() bool { return t.traits&destroys != 0 }

// Repeatable reports whether the same call again changes nothing more.
func (t Tool) Repeatable() bool { return !t.Writes() || t.traits&repeatable != 0 }

// Schema describes the tool's arguments.
func (t Tool) Schema() args.Schema {
	schema := args.SchemaOf(t.request)
	if t.shown != nil {
		schema.Properties = slices.DeleteFunc(schema.Properties, func(m args.Member) bool { return !slices.Contains(t.shown, m.Key) })
	}
	return schema
}

// Arguments lists all that the tool takes, also what its schema leaves out.
func (t Tool) Arguments() []string { return args.Describe(t.request) }

// Argument returns the JSON of an argument that was typed in a shell.
func (t Tool) Argument(name, typed string) args.Member {
	return args.Member{Key: name, Value: args.FromText(t.request, name, typed)}
}

// table returns the tools with the traits that they have in this session.
func (s *Session) table() []Tool {
	tools := slices.Clone(table())
	for i, t := range tools {
		if s.ReadOnly && t.traits&mayOnlyList != 0 {
			tools[i].traits &^= writes
		}
		if s.Core {
			tools[i].shown = coreArguments(t.Name)
		}
	}
	return tools
}

// Tools lists the tools that the session offers by name.
func (s *Session) Tools() []Tool {
	return slices.DeleteFunc(s.table(), func(t Tool) bool { return t.traits&shellOnly != 0 || s.withholds(t) != nil })
}

// withholds returns the reason why a flag of the server keeps a tool from its client, or nil.
func (s *Session) withholds(t Tool) error {
	switch {
	case s.ReadOnly && t.Name == "manage_docs":
		return store.Errorf("READ_ONLY", "manage_docs can write, and this server is read-only").WithHint("read_doc reads documents")
	case s.ReadOnly && t.Writes():
		return store.Errorf("READ_ONLY", "%s can write, and this server is read-only", t.Name)
	case s.Core && t.shown == nil:
		return store.Errorf("UNKNOWN_TOOL", "%s is not among the core tools, which are all that this server offers", t.Name).
			WithHint("run it in a shell as: scribe call %s; or start the server without --tools core", t.Name)
	}
	return nil
}

// Lookup returns the tool of a name, if the session offers it.
func (s *Session) Lookup(name string) (Tool, error) {
	for _, t := range s.table() {
		if t.Name == name && t.traits&shellOnly == 0 {
			return t, s.withholds(t)
		}
	}
	return Tool{}, Replacement(store.Errorf("UNKNOWN_TOOL", "unknown tool %.100q", name), name, RetiredTools(), s.ToolNames())
}

// ToolNames lists the names of Tools.
func (s *Session) ToolNames() []string {
	var names []string
	for _, t := range s.Tools() {
		names = append(names, t.Name)
	}
	return names
}
