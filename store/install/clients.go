package install

import (
	"bytes"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"scribe/store"
	"scribe/store/install/internal/splice"
)

const (
	primeCommand = "scribe prime --hook-json"
	editCommand  = "scribe hook edit"
	stdioServer  = `{"type": "stdio", "command": "scribe", "args": %s}`
	plainServer  = `{"command": "scribe", "args": %s}`
	primeHandler = `{"type": "command", "command": "` + primeCommand + `"}`
	primeGroup   = `{"hooks": [` + primeHandler + `]}`
)

// client is a coding agent, and the files in which a project configures it.
type client struct {
	name, alias string
	signs       []string // Any of these shows that it is in use.
	serverFile  string
	server      splice.Entry
	hookFile    string
	hook        splice.Entry
	editHook    splice.Entry // Nil if the client has none. It goes in hookFile too.
}

func knownClients() []client {
	cursorHook := startHook("sessionStart", `{"command": `+strconv.Quote(primeCommand+" --client cursor")+`}`)
	cursorHook.Versioned = true
	cursorEditHook := splice.JSON{
		Path:      []string{"hooks", "afterFileEdit"},
		Value:     `{"command": "` + editCommand + ` --agent cursor"}`,
		Phrase:    editCommand,
		Versioned: true,
	}

	return []client{{
		name:       "claude",
		alias:      "claude-code",
		signs:      []string{".claude", "CLAUDE.md", ".mcp.json"},
		serverFile: ".mcp.json",
		server:     server("claude", "mcpServers", stdioServer),
		hookFile:   ".claude/settings.json",
		hook:       startHook("SessionStart", primeGroup),
		editHook:   editHook("claude", "PostToolUse", "Edit|Write"),
	}, {
		name:       "codex",
		alias:      "codex-cli",
		signs:      []string{".codex"},
		serverFile: ".codex/config.toml",
		server:     codexServer(),
		hookFile:   ".codex/hooks.json",
		hook:       startHook("SessionStart", primeGroup),
		editHook:   editHook("codex", "PostToolUse", "apply_patch"),
	}, {
		name:       "cursor",
		signs:      []string{".cursor", ".cursorrules"},
		serverFile: ".cursor/mcp.json",
		server:     server("cursor", "mcpServers", stdioServer),
		hookFile:   ".cursor/hooks.json",
		hook:       cursorHook,
		editHook:   cursorEditHook,
	}, {
		name:       "gemini",
		alias:      "gemini-cli",
		signs:      []string{".gemini", "GEMINI.md"},
		serverFile: ".gemini/settings.json",
		server:     server("gemini", "mcpServers", plainServer),
		hookFile:   ".gemini/settings.json",
		hook:       startHook("SessionStart", primeGroup),
		editHook:   editHook("gemini", "AfterTool", "write_file|replace"),
	}, {
		name:       "vscode",
		alias:      "vs-code",
		signs:      []string{".vscode", ".github/copilot-instructions.md"},
		serverFile: ".vscode/mcp.json",
		server:     server("vscode", "servers", stdioServer),
		hookFile:   ".github/hooks/scribe.json",
		hook:       startHook("SessionStart", primeHandler),
	}}
}

// unnamedArgs are the server's arguments in an entry of scribe 1.0.
const unnamedArgs = `["mcp"]`

func argsOf(agent string) string {
	return splice.QuotedList([]string{"mcp", "--agent", agent})
}

func server(agent, list, form string) splice.JSON {
	return splice.JSON{Path: []string{list}, Key: "scribe", Value: fmt.Sprintf(form, argsOf(agent)), Former: fmt.Sprintf(form, unnamedArgs)}
}

func codexServer() splice.Table {
	const command = `command = "scribe"`
	return splice.Table{
		Path:   []string{"mcp_servers", "scribe"},
		Lines:  []string{command, "args = " + argsOf("codex")},
		Former: []string{command, "args = " + unnamedArgs},
	}
}

func editHook(agent, event, matcher string) splice.JSON {
	const group = `{"matcher": %q, "hooks": [{"type": "command", "command": %q}]}`
	return splice.JSON{Path: []string{"hooks", event}, Value: fmt.Sprintf(group, matcher, editCommand+" --agent "+agent), Phrase: editCommand}
}

func startHook(event, value string) splice.JSON {
	return splice.JSON{Path: []string{"hooks", event}, Value: value, Phrase: "scribe prime"}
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
			return nil, nil, store.Invalid("unknown client %q", name).WithChoices(name, ClientNames())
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

func (c client) parts() []part {
	server := part{name: "MCP server", client: c.name, file: c.serverFile, entry: c.server}
	hook := part{name: "start-up hook", client: c.name, file: c.hookFile, entry: c.hook}

	for _, other := range knownClients() {
		if path.Ext(other.serverFile) == path.Ext(c.serverFile) {
			server.mayLeadTo = append(server.mayLeadTo, other.serverFile)
		}
		hook.mayLeadTo = append(hook.mayLeadTo, other.hookFile)
	}
	if c.editHook == nil {
		return []part{server, hook}
	}

	edit := hook
	edit.name = "after-edit hook"
	edit.entry = c.editHook
	return []part{server, hook, edit}
}

// isMentioned reports whether a file of the client has our name anywhere.
func (c client) isMentioned(w *store.Workspace) bool {
	return slices.ContainsFunc(c.parts(), func(p part) bool {
		content, _, _ := w.ReadText(p.file)
		return bytes.Contains(content, []byte("scribe"))
	})
}

// hasEntry reports whether a client has an entry that install would remove.
func (s *Setup) hasEntry(c client) bool {
	return slices.ContainsFunc(c.parts(), func(p part) bool {
		data, err := s.w.ReadFile(p.file)
		return err == nil && p.isIn(content{exists: true, data: string(data)})
	})
}
