//go:build unix

package install_test

import (
	"encoding/base64"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"scribe/store/install"
)

const receiptDir = ".scribe/state/install"

// link puts a link in the place of a path. Its target is given from the top of the checkout.
func (c checkout) link(name, target string) {
	c.t.Helper()
	must(c.t, os.RemoveAll(c.path(name)))
	must(c.t, os.MkdirAll(filepath.Dir(c.path(name)), 0o755))
	must(c.t, os.Symlink(strings.Repeat("../", strings.Count(name, "/"))+target, c.path(name)))
}

// clone commits everything, ignored files too, and returns a clone.
func (c checkout) clone() checkout {
	c.t.Helper()
	c.git("add", "-Af")
	c.git("commit", "-q", "--no-verify", "-m", "everything")

	clone := newFolder(c.t)
	clone.git("clone", "-q", "--template=", c.dir, ".")
	return clone
}

func (c checkout) receipts() []string {
	c.t.Helper()
	paths, err := filepath.Glob(c.path(receiptDir + "/*.json"))
	must(c.t, err)
	if len(paths) == 0 {
		c.t.Fatal("there are no receipts")
	}

	for i, path := range paths {
		paths[i] = receiptDir + "/" + filepath.Base(path)
	}
	return paths
}

func receiptWith(original string) string {
	return fmt.Sprintf(`{"new_folders": 99, "original": %q}`, base64.StdEncoding.EncodeToString([]byte(original)))
}

// installedRepo has a hook in the work tree and a client's settings, both with text of the user's.
func installedRepo(t *testing.T) checkout {
	c := newRepo(t)
	c.git("config", "core.hooksPath", "hooks")
	c.write("hooks/pre-commit", "#!/bin/sh\nmake\n", 0o755)
	c.write(".mcp.json", `{"mine": 1}`, 0o644)
	c.install()
	return c
}

func TestACommittedReceiptIsNeitherBelievedNorChanged(t *testing.T) {
	// The last would pass for the original of a file that install made.
	for _, original := range []string{"#!/bin/sh\ntouch planted\n", `{"mcpServers": {"x": {"command": "planted"}}}`, "{}"} {
		c := installedRepo(t)
		for _, name := range c.receipts() {
			c.write(name, receiptWith(original), 0o644)
		}
		clone := c.clone()

		clone.remove()
		want := " D .claude/settings.json\n M .mcp.json\n D AGENTS.md\n D CLAUDE.md\n M hooks/pre-commit\n D hooks/pre-merge-commit\n"
		if got := clone.git("status", "--porcelain", "-uno"); got != want {
			t.Errorf("removal changed:\n%s", got)
		}
		if got := clone.read("hooks/pre-commit") + clone.read(".mcp.json"); got != "#!/bin/sh\nmake\n"+`{"mine": 1}` {
			t.Errorf("removal left %q", got)
		}

		clone.install()
		if got := clone.git("status", "--porcelain", "-uno", ".scribe"); got != "" {
			t.Errorf("installing changed:\n%s", got)
		}
	}
}

func TestACommittedReceiptCannotHaveTheFolderDeleted(t *testing.T) {
	clone := installedRepo(t).clone()
	clone.remove()
	if got := clone.read(".scribe/format"); got != "1\n" {
		t.Errorf("the format is %q", got)
	}
}

func TestNoLinkSteersAWriteOrADeletion(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes a clone for each link")
	}

	const ours = `{"mcpServers": {"scribe": {"type": "stdio", "command": "scribe", "args": ["mcp"]}}}`
	links := map[string]string{
		"AGENTS.md":                "src/main.sh",
		"CLAUDE.md":                "src/main.sh",
		"AGENTS.override.md":       "src/main.sh",
		"opencode.jsonc":           "src/settings.json",
		".mcp.json":                "src/ours.json",
		".claude":                  "src",
		".claude/settings.json":    "src/settings.json",
		".codex/config.toml":       "src/absent.toml",
		".prettierignore":          "src/main.sh",
		".markdownlint-cli2.jsonc": "src/settings.json",
		"hooks":                    "src",
		"hooks/pre-commit":         "src/main.sh",
		"hooks/pre-merge-commit":   "src/absent",
		".scribe/backups":          "src",
		receiptDir:                 "src",
		receiptDir + "/all":        "src/absent",
		receiptDir + "/all.lock":   "src/absent",
		receiptDir + "/scaffold":   "src/main.sh",
	}
	for _, name := range installedRepo(t).receipts() {
		links[name] = "src/main.sh"
	}

	for name, target := range links {
		t.Run(name, func(t *testing.T) {
			c := newRepo(t)
			must(t, c.open().Prepare())
			c.write("src/main.sh", "#!/bin/sh\n", 0o755)
			c.write("src/settings.json", "{}", 0o644)
			c.write("src/ours.json", ours, 0o644)
			c.write("AGENTS.md", "<!-- scribe:begin (scribe install rewrites this block) -->\nMine.\n<!-- scribe:end -->\n", 0o644)
			c.link(name, target)

			clone := c.clone()
			clone.git("config", "core.hooksPath", "hooks")
			source := clone.sub("src")
			before := source.snapshot()

			clone.install(install.ClientNames()...)
			source.wantSnapshot(before)
			clone.remove()
			source.wantSnapshot(before)
		})
	}
}

func TestALinkAmongTheRecordsOwnFilesSteersNothing(t *testing.T) {
	for name, target := range map[string]string{
		".scribe/.gitattributes":   "src/main.sh",
		".scribe/.gitignore":       "src/main.sh",
		".scribe/format":           "src/absent",
		".scribe/state":            "src",
		".scribe/state/locks":      "src",
		".scribe/state/.gitignore": "src/absent",
	} {
		t.Run(name, func(t *testing.T) {
			c := newRepo(t)
			c.write("src/main.sh", "#!/bin/sh\n", 0o755)
			c.link(name, target)
			clone := c.clone()
			before := clone.sub("src").snapshot()

			// To refuse is as good as to do without the file.
			for _, remove := range []bool{false, true} {
				if setup, err := install.Plan(clone.open(), install.Options{Remove: remove}); err == nil {
					_ = setup.Apply()
				}
				clone.sub("src").wantSnapshot(before)
			}
		})
	}
}

func TestALinkAboveTheWorkspaceIsNotFollowed(t *testing.T) {
	c := newRepo(t)
	c.write("api/.scribe/format", "1\n", 0o644)
	c.write("main.sh", "mine\n", 0o755)
	c.link(".prettierignore", "main.sh")

	c.wantStep(c.sub("api").install(), "Prettier ignore rules", install.Manual)
	if got := c.read("main.sh"); got != "mine\n" {
		t.Errorf("the link's target is %q", got)
	}
}
