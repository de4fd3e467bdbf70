package install

import (
	"encoding/json"
	"errors"

	"scribe/store/install/internal/splice"
)

const geminiSettings = ".gemini/settings.json"

func claude() client {
	return client{
		name:         "claude",
		alias:        "claude-code",
		signs:        []string{".claude", "CLAUDE.md", ".mcp.json"},
		serverFile:   ".mcp.json",
		server:       claudeServer{server("claude", "mcpServers", stdioServer)},
		hookFile:     ".claude/settings.json",
		hook:         startHook("claude", "SessionStart", primeGroup, primeCommand),
		editHook:     editHook("claude", "PostToolUse", "Edit|Write"),
		instructions: (*Setup).claudeInstructions,
	}
}

func codex() client {
	const command = `command = "scribe"`

	return client{
		name:       "codex",
		alias:      "codex-cli",
		signs:      []string{".codex"},
		serverFile: ".codex/config.toml",
		server: splice.Table{
			Path:   []string{"mcp_servers", "scribe"},
			Lines:  []string{command, "args = " + argsOf("codex")},
			Former: []string{command, "args = " + unnamedArgs},
		},
		hookFile:     ".codex/hooks.json",
		hook:         startHook("codex", "SessionStart", primeGroup, primeCommand),
		editHook:     editHook("codex", "PostToolUse", "apply_patch"),
		instructions: (*Setup).codexInstructions,
	}
}

func copilot() client {
	const handler = `{"type": "command", "bash": %[1]q, "powershell": %[1]q}`
	hook := startHook("copilot", "sessionStart", handler, primeCommand+" --client copilot")
	hook.Versioned = true

	return client{
		name:       "copilot",
		alias:      "copilot-cli",
		signs:      []string{".github/mcp.json", ".github/copilot"},
		serverFile: ".github/mcp.json",
		server:     copilotServer(),
		hookFile:   ".github/hooks/scribe-copilot.json",
		hook:       hook,
	}
}

func cursor() client {
	hook := startHook("cursor", "sessionStart", `{"command": %q}`, primeCommand+" --client cursor")
	hook.Versioned = true

	return client{
		name:       "cursor",
		signs:      []string{".cursor", ".cursorrules"},
		serverFile: ".cursor/mcp.json",
		server:     server("cursor", "mcpServers", stdioServer),
		hookFile:   ".cursor/hooks.json",
		hook:       hook,
		editHook: splice.JSON{
			Path:      []string{"hooks", "afterFileEdit"},
			Value:     `{"command": "` + editCommand + ` --agent cursor"}`,
			Phrase:    editCommand,
			Versioned: true,
		},
	}
}

func gemini() client {
	return client{
		name:         "gemini",
		alias:        "gemini-cli",
		signs:        []string{".gemini", "GEMINI.md"},
		serverFile:   geminiSettings,
		server:       server("gemini", "mcpServers", plainServer),
		hookFile:     geminiSettings,
		hook:         startHook("gemini", "SessionStart", primeGroup, primeCommand),
		editHook:     editHook("gemini", "AfterTool", "write_file|replace"),
		instructions: (*Setup).geminiInstructions,
	}
}

// openCode gets the layout of its version 1, which version 2 reads too, unless the file has that of version 2.
func openCode() client {
	value := `{"type": "local", "command": ` + splice.QuotedList([]string{"scribe", "mcp", "--agent", "opencode"}) + `}`

	return client{
		name:            "opencode",
		alias:           "open-code",
		signs:           []string{"opencode.json", "opencode.jsonc", ".opencode"},
		serverFile:      "opencode.json",
		otherServerFile: "opencode.jsonc",
		server: splice.Either{
			Usual:   splice.JSON{Path: []string{"mcp"}, Key: "scribe", Value: value},
			Other:   splice.JSON{Path: []string{"mcp", "servers"}, Key: "scribe", Value: value},
			IsOther: isOpenCode2,
		},
	}
}

func isOpenCode2(text string) bool {
	var config struct {
		MCP struct{ Servers *serverKeys }
	}
	return splice.DecodeJSON(text, &config) == nil && config.MCP.Servers != nil && !config.MCP.Servers.isServer()
}

func vsCode() client {
	return client{
		name:       "vscode",
		alias:      "vs-code",
		signs:      []string{".vscode", ".github/copilot-instructions.md"},
		serverFile: ".vscode/mcp.json",
		server:     server("vscode", "servers", stdioServer),
		hookFile:   ".github/hooks/scribe.json",
		hook:       startHook("vscode", "SessionStart", primeHandler, primeCommand),
	}
}

// claudeServer is an entry in .mcp.json, which Copilot CLI reads too.
type claudeServer struct{ splice.JSON }

// Add refuses the layout that only Copilot CLI reads, since no entry in it could suit both.
func (c claudeServer) Add(text string) (string, error) {
	if listsServersAtTop(text) {
		return "", errors.New(`its servers must move under "mcpServers", since Claude Code reads no others`)
	}
	return c.JSON.Add(text)
}

// copilotServer follows a file that lists its servers at the top level, since
// "mcpServers" beside those would hide them.
func copilotServer() splice.Either {
	wrapped := server("copilot", "mcpServers", stdioServer)
	bare := wrapped
	bare.Path = nil

	return splice.Either{Usual: wrapped, Other: bare, IsOther: listsServersAtTop}
}

func listsServersAtTop(text string) bool {
	var members map[string]json.RawMessage
	if splice.DecodeJSON(text, &members) != nil || members["mcpServers"] != nil {
		return false
	}

	for _, member := range members {
		var keys serverKeys
		if json.Unmarshal(member, &keys) == nil && keys.isServer() {
			return true
		}
	}
	return false
}

// serverKeys tell the entry of one server from a list of them.
type serverKeys struct {
	Command, URL json.RawMessage
}

func (k serverKeys) isServer() bool {
	return k.Command != nil || k.URL != nil
}
