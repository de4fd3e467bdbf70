package cmd

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"

	"scribe/cmd/internal/shell"
)

const (
	bundleIdentity = `"name": "scribe", "version": "` + shell.Version + `", ` + bundleAbout + `,
		"author": {"name": "The scribe authors"}, "license": "MIT"`
	bundleAbout = `"description": "Keep the record of engineering work in the repository. Needs scribe on the PATH."`

	claudeManifest    = `{` + bundleIdentity + `}`
	claudeMarketplace = `{"name": "scribe", ` + bundleAbout + `, "owner": {"name": "The scribe authors"},
		"plugins": [{"name": "scribe", "source": "./claude", ` + bundleAbout + `}]}`

	codexManifest    = `{` + bundleIdentity + `, "skills": "./skills/", "mcpServers": "./.mcp.json", "hooks": "./hooks/hooks.json"}`
	codexMarketplace = `{"name": "scribe", "interface": {"displayName": "scribe"}, "plugins": [{
		"name": "scribe", "source": {"source": "local", "path": "./codex"},
		"policy": {"installation": "AVAILABLE", "authentication": "ON_INSTALL"}, "category": "Developer Tools"}]}`

	skillFrontmatter = "---\nname: scribe\n" +
		"description: Keep the work log and the plans with scribe. Use in a repository that has a .scribe folder, " +
		"when you start or stop work, make a decision, meet a bug or finish a checklist item.\n---\n\n"
)

// bundles returns the files of the plugins folder, made from what install writes.
func bundles(t *testing.T) map[string]string {
	r := newRepository(t)
	r.must("scribe", "install", "--commit", "--yes", "--client", "claude", "--client", "codex")

	// The skill is the block in AGENTS.md, with its heading as the title.
	_, block, _ := strings.Cut(r.read("AGENTS.md"), "-->\n\n#")
	block, _, found := strings.Cut(block, "\n<!-- scribe:end -->")
	if !found {
		t.Fatal("AGENTS.md has no block that starts with a heading")
	}

	return map[string]string{
		".claude-plugin/marketplace.json":   indentJSON(t, claudeMarketplace),
		"claude/.claude-plugin/plugin.json": indentJSON(t, claudeManifest),
		"claude/.mcp.json":                  r.read(".mcp.json"),
		"claude/hooks/hooks.json":           r.read(".claude/settings.json"),
		"claude/skills/scribe/SKILL.md":     skillFrontmatter + block,

		".agents/plugins/marketplace.json": indentJSON(t, codexMarketplace),
		"codex/.codex-plugin/plugin.json":  indentJSON(t, codexManifest),
		"codex/.mcp.json":                  codexServersAsJSON(t, r.read(".codex/config.toml")),
		"codex/hooks/hooks.json":           r.read(".codex/hooks.json"),
		"codex/skills/scribe/SKILL.md":     skillFrontmatter + block,
	}
}

func indentJSON(t *testing.T, text string) string {
	var out bytes.Buffer
	if err := json.Indent(&out, []byte(text), "", "  "); err != nil {
		t.Fatal(err)
	}
	return out.String() + "\n"
}

// codexServersAsJSON is needed since Codex takes a project's servers in TOML, and a plugin's in JSON.
func codexServersAsJSON(t *testing.T, config string) string {
	var settings struct {
		Servers any `toml:"mcp_servers" json:"mcpServers"`
	}
	if err := toml.Unmarshal([]byte(config), &settings); err != nil {
		t.Fatal(err)
	}

	text, err := json.Marshal(settings)
	if err != nil {
		t.Fatal(err)
	}
	return indentJSON(t, string(text))
}

func TestTheBundlesHoldWhatInstallWrites(t *testing.T) {
	folder := repository{t, "../plugins"}
	want := bundles(t)
	for name, text := range want {
		if *update {
			folder.write(name, text)
		}
		if strings.ReplaceAll(folder.read(name), "\r\n", "\n") != text {
			t.Errorf("plugins/%s is out of date; run: go test ./cmd -run Bundles -update", name)
		}
	}

	err := fs.WalkDir(os.DirFS(folder.dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && want[name] == "" {
			t.Errorf("plugins/%s is no part of a bundle", name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
