package install

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/install/internal/splice"
)

const (
	primeCommand = "scribe prime --hook-json"
	editCommand  = "scribe hook edit"
	stdioServer  = `{"type": "stdio", "command": "scribe", "args": %s}`
	plainServer  = `{"command": "scribe", "args": %s}`
	primeHandler = `{"type": "command", "command": %q}`
	primeGroup   = `{"hooks": [` + primeHandler + `]}`
)

// client is a coding agent, and the files in which a project configures it.
type client struct {
	name, alias string
	signs       []string // Any of these shows that it is in use.
	serverFile  string
	// otherServerFile, if given, is written in place of serverFile where it exists.
	otherServerFile string
	server          splice.Entry
	hookFile        string
	hook            splice.Entry // Nil if the client has none.
	editHook        splice.Entry // Nil if the client has none. It goes in hookFile too.
	// instructions, if given, returns the parts that the client needs to see what AGENTS.md says.
	instructions func(*Setup) []part
}

func knownClients() []client {
	return []client{claude(), codex(), copilot(), cursor(), gemini(), openCode(), vsCode()}
}

// unnamedArgs are the server's arguments in an entry of scribe 1.0.
const unnamedArgs = `["mcp"]`

func argsOf(agent string) string {
	return splice.QuotedList([]string{"mcp", "--agent", agent})
}

func server(agent, list, form string) splice.JSON {
	return splice.JSON{Path: []string{list}, Key: "scribe", Value: fmt.Sprintf(form, argsOf(agent)), Former: fmt.Sprintf(form, unnamedArgs)}
}

func editHook(agent, event, matcher string) splice.JSON {
	const group = `{"matcher": %q, "hooks": [{"type": "command", "command": %q}]}`
	return splice.JSON{Path: []string{"hooks", event}, Value: fmt.Sprintf(group, matcher, editCommand+" --agent "+agent), Phrase: editCommand}
}

// startHook puts a command into a form. It names the agent, so that prime can tell its claims from those of others.
func startHook(agent, event, form, command string) splice.JSON {
	return splice.JSON{
		Path:   []string{"hooks", event},
		Value:  fmt.Sprintf(form, command+" --agent "+agent),
		Former: fmt.Sprintf(form, command),
		Phrase: "scribe prime",
	}
}

// ClientNames returns the names that Options.Clients takes.
func ClientNames() []string {
	var names []string
	for _, c := range knownClients() {
		names = append(names, c.name)
	}
	return names
}

func chooseClients(w *store.Workspace, options Options) (chosen, others []client, err error) {
	known := knownClients()
	for _, name := range options.Clients {
		if !slices.ContainsFunc(known, func(c client) bool { return c.answersTo(name) }) {
			return nil, nil, store.Invalid("unknown client %q; scribe install --print gives the entry for any client", name).
				WithChoices(name, ClientNames())
		}
	}

	for _, c := range known {
		byDefault := len(options.Clients) == 0 && (options.Remove || slices.ContainsFunc(c.signs, w.Exists))
		isNamed := slices.ContainsFunc(options.Clients, c.answersTo) || (options.AlsoCodex && c.name == "codex")
		if byDefault || isNamed {
			chosen = append(chosen, c)
		} else {
			others = append(others, c)
		}
	}
	return chosen, others, nil
}

func (c client) answersTo(name string) bool {
	return name != "" && (strings.EqualFold(name, c.name) || strings.EqualFold(name, c.alias))
}

// ServerEntry returns the text that starts the MCP server in a client's settings.
// A client that install does not know gets the form that most take, and so does "".
func ServerEntry(name string) string {
	for _, c := range knownClients() {
		if c.answersTo(name) {
			return c.server.Snippet()
		}
	}

	entry := server(name, "mcpServers", plainServer)
	if name == "" {
		entry.Value = entry.Former
	}
	return entry.Snippet()
}

// partsOf returns what a client needs in this workspace.
func (s *Setup) partsOf(c client) []part {
	server := part{name: "MCP server", file: s.serverFileOf(c), entry: c.server}
	hook := part{name: "start-up hook", file: c.hookFile, entry: c.hook}
	for _, other := range knownClients() {
		if path.Ext(other.serverFile) == path.Ext(c.serverFile) {
			server.mayLeadTo = append(server.mayLeadTo, other.serverFile)
		}
		hook.mayLeadTo = append(hook.mayLeadTo, other.hookFile)
	}

	edit := hook
	edit.name = "after-edit hook"
	edit.entry = c.editHook

	parts := slices.DeleteFunc([]part{server, hook, edit}, func(p part) bool { return p.entry == nil })
	if c.instructions != nil {
		parts = append(parts, c.instructions(s)...)
	}
	for i := range parts {
		parts[i].client = c.name
	}
	return parts
}

// serverFileOf keeps to the file that has the entry, where a client reads two.
func (s *Setup) serverFileOf(c client) string {
	if c.otherServerFile == "" || !s.w.Exists(c.otherServerFile) || s.holds(part{file: c.serverFile, entry: c.server}) {
		return c.serverFile
	}
	return c.otherServerFile
}

// isMentioned reports whether a file of the client has our name anywhere.
func (s *Setup) isMentioned(c client) bool {
	return slices.ContainsFunc(s.partsOf(c), func(p part) bool {
		if p.name == instructionsStep { // Prose may have the name for any reason.
			return s.holds(p)
		}
		return strings.Contains(s.textOf(p.file), "scribe")
	})
}

// hasEntry reports whether a client has an entry that install would remove.
func (s *Setup) hasEntry(c client) bool {
	return slices.ContainsFunc(s.partsOf(c), s.holds)
}

// holds reports whether the file of a part has its entry now.
func (s *Setup) holds(p part) bool {
	data, err := s.w.ReadFile(p.file)
	return err == nil && p.isIn(content{exists: true, data: string(data)})
}

// textOf returns the text of a file, or "" if it cannot be read.
func (s *Setup) textOf(name string) string {
	text, _, _ := s.w.ReadText(name)
	return string(text)
}
