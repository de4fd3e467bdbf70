//go:build unix

package install_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"scribe/store/install"
)

func packed(text string) string {
	return strings.Join(strings.Fields(text), "")
}

func TestEachClientGetsItsVendorsShape(t *testing.T) {
	const copilot = `"scribe prime --hook-json --client copilot --agent copilot"`
	handler := func(agent string) string {
		return `{"type": "command", "command": "scribe prime --hook-json --agent ` + agent + `"}`
	}
	stdio := func(agent string) string {
		return `{"scribe": {"type": "stdio", "command": "scribe", "args": ["mcp", "--agent", "` + agent + `"]}}`
	}
	hooks := func(agent, event, matcher string) string {
		return `"hooks": {"SessionStart": [{"hooks": [` + handler(agent) + `]}], "` + event + `": [{"matcher": "` + matcher + `", "hooks": [{"type": "command", "command": "scribe hook edit --agent ` + agent + `"}]}]}`
	}

	c := newFolder(t)
	c.install(install.ClientNames()...)
	for name, want := range map[string]string{
		".mcp.json":                         `{"mcpServers": ` + stdio("claude") + `}`,
		".claude/settings.json":             `{` + hooks("claude", "PostToolUse", "Edit|Write") + `}`,
		".codex/config.toml":                `[mcp_servers.scribe] command = "scribe" args = ["mcp", "--agent", "codex"]`,
		".codex/hooks.json":                 `{` + hooks("codex", "PostToolUse", "apply_patch") + `}`,
		".github/mcp.json":                  `{"mcpServers": ` + stdio("copilot") + `}`,
		".github/hooks/scribe-copilot.json": `{"version": 1, "hooks": {"sessionStart": [{"type": "command", "bash": ` + copilot + `, "powershell": ` + copilot + `}]}}`,
		".cursor/mcp.json":                  `{"mcpServers": ` + stdio("cursor") + `}`,
		".cursor/hooks.json":                `{"version": 1, "hooks": {"sessionStart": [{"command": "scribe prime --hook-json --client cursor --agent cursor"}], "afterFileEdit": [{"command": "scribe hook edit --agent cursor"}]}}`,
		".gemini/settings.json":             `{"mcpServers": {"scribe": {"command": "scribe", "args": ["mcp", "--agent", "gemini"]}}, ` + hooks("gemini", "AfterTool", "write_file|replace") + `}`,
		"opencode.json":                     `{"mcp": {"scribe": {"type": "local", "command": ["scribe", "mcp", "--agent", "opencode"]}}}`,
		".vscode/mcp.json":                  `{"servers": ` + stdio("vscode") + `}`,
		".github/hooks/scribe.json":         `{"hooks": {"SessionStart": [` + handler("vscode") + `]}}`,
	} {
		got := c.read(name)
		if packed(got) != packed(want) || (filepath.Ext(name) == ".json" && !json.Valid([]byte(got))) {
			t.Errorf("%s is %s", name, got)
		}
	}
}

func TestAStartUpHookWithoutAnAgentIsBroughtUpToDate(t *testing.T) {
	const mine = `{"hooks": [{"type": "command", "command": "make"}]}`
	c := newFolder(t)
	c.write(".claude/settings.json", `{"hooks": {"SessionStart": [{"hooks": [{"type": "command", "command": "scribe prime --hook-json"}]}, `+mine+`]}}`, 0o644)

	c.wantStep(c.install(), "start-up hook", install.Updated)
	got := c.read(".claude/settings.json")
	if strings.Count(got, "scribe prime") != 1 || !strings.Contains(packed(got), packed(`--hook-json --agent claude"}]}, `+mine)) {
		t.Errorf("the settings are %s", got)
	}
}

func TestTheServerGoesWhereTheFilesLayoutHasIt(t *testing.T) {
	for _, test := range []struct{ client, file, text, want string }{
		{"opencode", "opencode.jsonc", "// Mine.\n{\"model\": \"m\",}\n", `"model":"m","mcp":{"scribe":`},
		{"opencode", "opencode.json", `{"mcp": {"a": {"command": ["a"]}}}`, `["a"]},"scribe":`},
		{"opencode", "opencode.json", `{"mcp": {"servers": {}}}`, `{"mcp":{"servers":{"scribe":`},
		{"opencode", "opencode.json", `{"mcp": {"servers": {"a": {"command": ["a"]}}}}`, `["a"]},"scribe":`},
		{"opencode", "opencode.json", `{"mcp": {"servers": {"command": ["a"]}}}`, `["a"]},"scribe":`},
		{"copilot", ".github/mcp.json", `{"a": {"command": "a"}}`, `{"a":{"command":"a"},"scribe":`},
		{"copilot", ".github/mcp.json", `{"a": {"url": "a"}}`, `{"a":{"url":"a"},"scribe":`},
		{"copilot", ".github/mcp.json", `{"$schema": "a"}`, `"mcpServers":{"scribe":`},
	} {
		c := newFolder(t)
		c.write(test.file, test.text, 0o644)
		before := c.snapshot()

		c.install()
		if got := c.read(test.file); !strings.Contains(packed(got), test.want) {
			t.Errorf("%s becomes %s", test.text, got)
		}
		if again := c.plan(install.Options{}); !again.Complete() || !slices.Equal(again.Clients, []string{test.client}) {
			t.Errorf("after installing into %s: %+v", test.text, again)
		}

		c.remove()
		c.wantSnapshot(before)
	}
}

func TestTheServerIsFoundAfterItsClientMovesToAnotherLayoutOrFile(t *testing.T) {
	c := newFolder(t)
	c.install("opencode")
	c.write("opencode.json", strings.Replace(c.read("opencode.json"), `"mcp": {`, `"mcp": {"servers": {},`, 1), 0o644)
	c.write("opencode.jsonc", "{}", 0o644)
	c.wantStep(c.install(), "MCP server", install.Present)

	c.remove()
	if got := packed(c.read("opencode.json")); got != `{"mcp":{"servers":{}}}` {
		t.Errorf("removal left %s", got)
	}
}

func TestEveryClientComesToReadTheInstructions(t *testing.T) {
	const imported = "\n@AGENTS.md\n"
	for name, test := range map[string]struct {
		client     string
		files      map[string]string
		file, want string // The file that gains something. There is none if the client reads AGENTS.md already.
	}{
		"no CLAUDE.md":          {"claude", nil, "CLAUDE.md", imported},
		"a CLAUDE.md":           {"claude", map[string]string{"CLAUDE.md": "# Mine\n"}, "CLAUDE.md", imported},
		"an import in a span":   {"claude", map[string]string{"CLAUDE.md": "Write `see @AGENTS.md here`.\n"}, "CLAUDE.md", imported},
		"an import in a fence":  {"claude", map[string]string{"CLAUDE.md": "```\n@./AGENTS.md\n```\n"}, "CLAUDE.md", imported},
		"an import in comment":  {"claude", map[string]string{"CLAUDE.md": "<!--\n@./AGENTS.md\n-->\n"}, "CLAUDE.md", imported},
		"a mere link":           {"claude", map[string]string{"CLAUDE.md": "See [it](AGENTS.md).\n"}, "CLAUDE.md", imported},
		"another AGENTS.md":     {"claude", map[string]string{".claude/CLAUDE.md": "@AGENTS.md\n"}, "CLAUDE.md", imported},
		"an import":             {"claude", map[string]string{"CLAUDE.md": "Read @./AGENTS.md first.\r\n"}, "", ""},
		"an import in .claude":  {"claude", map[string]string{".claude/CLAUDE.md": "@../AGENTS.md\n"}, "", ""},
		"no GEMINI.md":          {"gemini", nil, "GEMINI.md", imported},
		"settings name it":      {"gemini", map[string]string{".gemini/settings.json": `{"context": {"fileName": "AGENTS.md"}} // Mine.`}, "", ""},
		"settings name both":    {"gemini", map[string]string{".gemini/settings.json": `{"context": {"fileName": ["GEMINI.md", "AGENTS.md"]}}`}, "", ""},
		"settings name another": {"gemini", map[string]string{".gemini/settings.json": `{"context": {"fileName": ["A.md", "GEMINI.md"]}}`}, "GEMINI.md", imported},
		"an override":           {"codex", map[string]string{"AGENTS.override.md": "Mine.\n"}, "AGENTS.override.md", "scribe prime"},
		"an empty override":     {"codex", map[string]string{"AGENTS.override.md": ""}, "", ""},
	} {
		t.Run(name, func(t *testing.T) {
			c := newFolder(t)
			for file, text := range test.files {
				c.write(file, text, 0o644)
			}
			before := c.snapshot()

			got := ""
			for _, step := range c.install(test.client).Steps {
				if step.Client != "" && step.Name == "agent instructions" {
					got += step.File
				}
			}
			if got != test.file || (got != "" && !strings.Contains(c.read(got), test.want)) {
				t.Errorf("the instructions went to %q, want %q", got, test.file)
			}
			if again := c.plan(install.Options{}); !again.Complete() {
				t.Errorf("after installing: %+v", again.Steps)
			}

			c.remove()
			c.wantSnapshot(before)
		})
	}
}

func TestTheCheckFailsWhileAClientCannotSeeTheInstructions(t *testing.T) {
	c := newFolder(t)
	c.install("claude")
	c.write("CLAUDE.md", "# Mine\n", 0o644)
	if c.plan(install.Options{}).Complete() {
		t.Error("a CLAUDE.md without the import passes")
	}

	c = newFolder(t)
	c.write(".gemini/settings.json", `{"context": {"fileName": "RULES.md"}}`, 0o644)
	c.write("RULES.md", "Mine.\n", 0o644)
	setup := c.install()
	i := slices.IndexFunc(setup.Steps, func(step install.Step) bool { return step.State == install.Manual })
	if i < 0 || !strings.Contains(packed(setup.Steps[i].Line), `["RULES.md","AGENTS.md"]`) || c.read("RULES.md") != "Mine.\n" {
		t.Errorf("with another context file: %+v", setup.Steps)
	}

	c.write("RULES.md", "@AGENTS.md\n", 0o644)
	if !c.plan(install.Options{}).Complete() {
		t.Error("a context file that imports AGENTS.md fails")
	}
}

func TestClientsThatShareTheirInstructionsThroughALinkGetOneImport(t *testing.T) {
	c := newFolder(t)
	c.write("CLAUDE.md", "# Mine\n", 0o644)
	must(t, os.Symlink("CLAUDE.md", c.path("GEMINI.md")))
	before := c.snapshot()

	if setup := c.install(); !setup.Complete() || strings.Count(c.read("GEMINI.md"), "@AGENTS.md") != 1 {
		t.Errorf("the file is %q after %+v", c.read("GEMINI.md"), setup.Steps)
	}
	c.remove()
	c.wantSnapshot(before)
}
