//go:build unix

package install_test

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"scribe/store"
	"scribe/store/install"
	"scribe/store/text"
)

func TestPlanWritesNothingInstallIsStableAndRemoveUndoesIt(t *testing.T) {
	c := newRepo(t)
	all := install.Options{Clients: install.ClientNames()}
	before := c.snapshot()
	if preview := c.plan(all); preview.Changes() != 25 || preview.Complete() {
		t.Fatalf("the preview has %d changes: %+v", preview.Changes(), preview.Steps)
	}
	c.wantSnapshot(before)

	c.wantStep(c.apply(all), "merge driver", install.Added)
	installed := c.snapshot()
	if again := c.plan(install.Options{}); !again.Complete() || !slices.Equal(again.Clients, all.Clients) {
		t.Errorf("after installing: %+v", again)
	}
	c.apply(all)
	c.wantSnapshot(installed)

	c.remove()
	c.wantSnapshot(before)
	if !c.remove().Complete() {
		t.Error("a second removal finds work")
	}
	c.wantSnapshot(before)
}

func TestClientsAreThoseInUseUnlessNamed(t *testing.T) {
	c := newFolder(t)
	c.write("GEMINI.md", "", 0o644)
	c.write(".vscode/tasks.json", "{}", 0o644)
	for want, options := range map[string]install.Options{
		"gemini vscode":       {},
		"codex gemini vscode": {AlsoCodex: true},
		"claude cursor":       {Clients: []string{"Cursor", "claude-code", "claude"}},
	} {
		if got := strings.Join(c.plan(options).Clients, " "); got != want {
			t.Errorf("%+v chooses %q, want %q", options, got, want)
		}
	}
	_, err := install.Plan(c.open(), install.Options{Clients: []string{"cursr"}})
	if known, ok := errors.AsType[*store.Error](err); !ok || known.Hint != "did you mean cursor?" {
		t.Errorf("an unknown client gives %v", err)
	}
}

// writeAwkwardFiles makes files that removal could get wrong.
func writeAwkwardFiles(c checkout) {
	wide, err := text.Form{Encoding: text.UTF16LE, BOM: true}.Encode([]byte("{\r\n\t\"inputs\": [], // é\r\n}"))
	must(c.t, err)
	c.write(".vscode/mcp.json", string(wide), 0o644)
	c.write(".claude/settings.json", "\xef\xbb\xbf{\n  // mine\n  \"z\": \"a && b\",\n  \"a\": 1\n}", 0o644)
	c.write(".mcp.json", `{"mcpServers": { }}`, 0o644)
	c.write(".gemini/settings.json", "{}", 0o644)
	c.write(".cursor/hooks.json", "{\"version\": 1, \"hooks\": {}}\n", 0o644)
	c.write(".codex/config.toml", "", 0o644)
	c.write("AGENTS.md", "caf\xe9\r\nno final newline", 0o644)
}

func TestRemoveRestoresAwkwardFilesAndEmptyFolders(t *testing.T) {
	c := newRepo(t)
	writeAwkwardFiles(c)
	must(t, os.Chmod(c.path(".mcp.json"), 0o600))
	must(t, os.Mkdir(c.path(".github"), 0o755))
	before := c.snapshot()
	if setup := c.install(); !setup.Complete() || setup.Changes() != 0 {
		t.Fatalf("%+v", setup.Steps)
	}
	if got := c.read(".claude/settings.json"); !strings.HasPrefix(got, "\xef\xbb\xbf{\n  // mine\n  \"z\": \"a && b\",\n  \"a\": 1,\n  \"hooks\"") {
		t.Errorf("the settings are %q", got)
	}
	if got, form, _ := text.Decode([]byte(c.read(".vscode/mcp.json"))); form.Encoding != text.UTF16LE || !strings.Contains(string(got), "\r\n\t\t\"scribe\"") {
		t.Errorf("the UTF-16 file is %q in %v", got, form)
	}
	c.remove()
	c.wantSnapshot(before)
}

func TestRemoveIsExactInAFreshClone(t *testing.T) {
	for _, dir := range []string{".", "services/api"} {
		c := newRepo(t)
		c.write(filepath.Join(dir, ".scribe/notes.md"), "kept\n", 0o644)
		workspace := c.sub(dir)
		must(t, workspace.open().Prepare())
		writeAwkwardFiles(workspace)
		c.write(".githooks/pre-commit", "#!/bin/sh\nexit 0", 0o755)
		c.git("config", "core.hooksPath", ".githooks")
		c.commitAll()
		workspace.install()
		c.commitAll()

		clone := newFolder(t)
		clone.git("clone", "-q", c.dir, ".")
		clone.sub(dir).remove()
		if diff := clone.git("diff", "HEAD~") + clone.git("clean", "-nd", "--", ":!*.scribe"); diff != "" {
			t.Errorf("in %s, the clone differs from the state before:\n%s", dir, diff)
		}
	}
}

func TestRemoveKeepsLaterEditsAndTheRecord(t *testing.T) {
	c := newRepo(t)
	c.write(".mcp.json", "{}", 0o644)
	c.install()
	c.write(".mcp.json", strings.Replace(c.read(".mcp.json"), "{", "{\n  \"mine\": 1,", 1), 0o644)
	c.write(".claude/mine.md", "mine", 0o644)
	c.write(".scribe/docs/plan.md", "mine", 0o644)
	c.remove()
	if got := c.read(".mcp.json") + c.read(".claude/mine.md") + c.read(".scribe/docs/plan.md"); got != "{\n  \"mine\": 1\n}minemine" {
		t.Errorf("what is left is %q", got)
	}
}

func TestRemovingOneClientKeepsWhatAnotherNeeds(t *testing.T) {
	c := newRepo(t)
	before := c.snapshot()
	c.install("claude", "cursor")
	c.remove("cursor")
	if left := c.plan(install.Options{}); !left.Complete() || !slices.Equal(left.Clients, []string{"claude"}) {
		t.Errorf("what is left: %+v", left)
	}
	c.remove("claude")
	c.wantSnapshot(before)
}

func TestALinkStaysALinkAndGetsOneBlock(t *testing.T) {
	for link, target := range map[string]string{"CLAUDE.md": "AGENTS.md", "AGENTS.md": "CLAUDE.md"} {
		c := newFolder(t)
		c.write(target, "# Rules\n", 0o644)
		must(t, os.Symlink(target, c.path(link)))
		before := c.snapshot()
		c.install()
		c.install()
		if to, _ := os.Readlink(c.path(link)); to != target || strings.Count(c.read(link), "scribe:begin") != 1 {
			t.Errorf("%s leads to %q and holds %q", link, to, c.read(link))
		}
		c.remove()
		c.wantSnapshot(before)
	}
}

func TestClientsThatShareAFileThroughALinkGetOneEntry(t *testing.T) {
	c := newFolder(t)
	c.write(".mcp.json", "{}\n", 0o644)
	must(t, os.Mkdir(c.path(".cursor"), 0o755))
	must(t, os.Symlink("../.mcp.json", c.path(".cursor/mcp.json")))
	before := c.snapshot()
	c.install()
	if got := c.read(".cursor/mcp.json"); strings.Count(got, `"scribe":`) != 1 {
		t.Errorf("the file is %s", got)
	}
	c.remove()
	c.wantSnapshot(before)
}

func TestFilesThatAreNotOursToChangeAreLeftAlone(t *testing.T) {
	for _, test := range []struct {
		text   string
		mode   os.FileMode
		state  install.State
		reason string
	}{
		{"{\n\"a\": 1\n\"b\": 2}", 0o644, install.Manual, "line 3"},
		{"\xff\xfe{", 0o644, install.Manual, "UTF-16"},
		{`{"a": {"command": "a"}}`, 0o644, install.Manual, `under "mcpServers"`},
		{"{}", 0o444, install.Manual, "read-only"},
		{`{"mcpServers": {"scribe": {"command": "scribe-server"}}}`, 0o644, install.Skipped, "your own"},
	} {
		c := newFolder(t)
		c.write(".mcp.json", test.text, test.mode)
		before := c.snapshot()
		setup := c.install()
		step := c.wantStep(setup, "MCP server", test.state)
		manual := test.state == install.Manual
		if !strings.Contains(step.Reason, test.reason) || json.Valid([]byte(step.Line)) != manual || setup.Complete() == manual {
			t.Errorf("%q gives %+v", test.text, step)
		}
		c.wantStep(setup, "start-up hook", install.Added)
		c.remove()
		c.wantSnapshot(before)
	}
}

func TestNothingIsWrittenThroughALinkThatLeavesTheRepository(t *testing.T) {
	c, elsewhere := newRepo(t), newFolder(t)
	must(t, os.Symlink(elsewhere.dir, c.path(".claude")))
	must(t, os.Symlink(elsewhere.dir, c.path(".git/hooks")))
	before := elsewhere.snapshot()
	setup := c.install("claude")
	c.wantStep(setup, "start-up hook", install.Manual)
	c.wantStep(setup, "pre-commit hook", install.Manual)
	elsewhere.wantSnapshot(before)
}

func TestAnEditedBlockIsBackedUpBeforeItIsRewritten(t *testing.T) {
	c := newFolder(t)
	c.install()
	pristine := c.read("AGENTS.md")
	edited := strings.Replace(pristine, "1. Start", "My words.\n1. Start", 1)
	c.write("AGENTS.md", edited, 0o644)
	c.wantStep(c.install(), "agent instructions", install.Updated)
	backups, _ := filepath.Glob(c.path(".scribe/backups/*"))
	if c.read("AGENTS.md") != pristine || len(backups) != 1 || c.read(".scribe/backups/"+filepath.Base(backups[0])) != edited {
		t.Errorf("AGENTS.md is %q, with the backups %v", c.read("AGENTS.md"), backups)
	}
}

func TestApplyRefusesAFileThatChangedAfterThePreview(t *testing.T) {
	c := newRepo(t)
	setup := c.plan(install.Options{Clients: []string{"claude"}})
	c.write(".mcp.json", "{}", 0o644)
	if known, ok := errors.AsType[*store.Error](setup.Apply()); !ok || known.Code != "STALE_SOURCE" {
		t.Fatalf("Apply says %v", known)
	}
	if got := c.plan(install.Options{}).Changes(); got != 9 || c.read(".mcp.json") != "{}" {
		t.Errorf("%d changes are left, want all 9", got)
	}
}

func TestThePreviewIsAPatchThatGitApplies(t *testing.T) {
	previewed, installed := newRepo(t), newRepo(t)
	for _, c := range []checkout{previewed, installed} {
		c.write(".gemini/settings.json", "{\n  \"theme\": \"dark\"\n}", 0o644)
	}
	for _, step := range previewed.plan(install.Options{}).Steps {
		if step.Diff != "" && !strings.HasPrefix(step.File, ".git/") {
			previewed.write("step.patch", step.Diff, 0o644)
			previewed.git("apply", "step.patch")
		}
	}
	installed.install()
	for _, name := range []string{"AGENTS.md", ".gemini/settings.json"} {
		if previewed.read(name) != installed.read(name) {
			t.Errorf("the preview gives %q, and Apply %q", previewed.read(name), installed.read(name))
		}
	}
}

func TestWithoutGitItsPartsAreSkipped(t *testing.T) {
	check := func(c checkout, reason string) {
		setup := c.install()
		for _, name := range []string{"merge driver", "pre-commit hook"} {
			if step := c.wantStep(setup, name, install.Skipped); !strings.Contains(step.Reason, reason) {
				t.Errorf("%+v", step)
			}
		}
		c.wantStep(setup, "agent instructions", install.Added)
		c.wantStep(c.remove(), "agent instructions", install.Removed)
	}
	check(newFolder(t), "not in a git repository")
	c := newRepo(t)
	t.Setenv("PATH", t.TempDir())
	check(c, "not on the PATH")
}
