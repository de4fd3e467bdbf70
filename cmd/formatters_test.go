//go:build unix

package cmd

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	prettier     = "prettier --write --prose-wrap always"
	markdownlint = "markdownlint-cli2 --fix"
	ignoreRules  = ".prettierignore .markdownlint-cli2.jsonc"
)

// fragileMessages are each changed, joined or torn by a formatter that takes them for prose.
var fragileMessages = []string{
	"Renamed __init__.py",
	"See https://example.com/a_b_c for more",
	"Split\ton a tab",
	"Use List<String>",
	"stray <!-- tag",
	"Quoted ``` and * stars *",
	strings.Repeat("A long sentence. ", 12) + "End",
}

// formatted is a repository with the real husky, lint-staged, Prettier and markdownlint-cli2.
type formatted struct {
	repository
	logged map[string]int
}

// formatterModules returns the folder into which .ci/run installs them.
func formatterModules(t *testing.T) string {
	cache := os.Getenv("XDG_CACHE_HOME")
	if cache == "" {
		cache = filepath.Join(os.Getenv("HOME"), ".cache")
	}
	modules := filepath.Join(cache, "scribe-ci", "formatters", "node_modules")

	_, err := os.Stat(modules)
	switch isRequired := os.Getenv("REQUIRE_FORMATTERS") != ""; {
	case err != nil && isRequired:
		t.Fatal(err)
	case err != nil:
		t.Skip("husky, lint-staged and the formatters are not installed; .ci/run installs them from npm")
	case testing.Short() && !isRequired:
		t.Skip("the formatters are slow to start")
	}
	return modules
}

// newFormatted returns one in which scribe is installed, with nothing of that committed yet.
func newFormatted(t *testing.T, initFlags ...string) formatted {
	modules := formatterModules(t)
	t.Parallel()

	r := formatted{repository: newRepository(t, initFlags...), logged: map[string]int{}}
	r.must("ln", "-s", modules, "node_modules")
	r.write(".gitignore", "node_modules\n")
	r.write("package.json", fmt.Sprintf(`{"lint-staged": {"*.md": [%q, %q], "*.{json,jsonc}": %[1]q}}`, prettier, markdownlint))

	// These rules have no fix, and would stop the plans for their style.
	r.write(".markdownlint.json", `{"MD013": false, "MD025": false, "MD033": false, "MD036": false, "MD040": false, "MD041": false}`)

	r.shell("husky")
	r.write(".husky/pre-commit", "lint-staged\n")
	r.must("scribe", "install", "--commit", "--client", "claude")
	return r
}

// shell runs a command line that has to succeed, with npm's programs on the PATH.
func (r formatted) shell(line string) string {
	r.Helper()
	return r.must("sh", "-ec", "PATH=$PWD/node_modules/.bin:$PATH; "+line)
}

// refuses runs a command that has to fail, saying something.
func (r formatted) refuses(saying, line string) {
	r.Helper()
	if out, err := r.command("sh", "-ec", line).CombinedOutput(); err == nil || !strings.Contains(string(out), saying) {
		r.Fatalf("%s gives %v, and should fail with %q:\n%s", line, err, saying, out)
	}
}

func (r formatted) logFragile(label string) {
	r.Helper()
	for _, message := range fragileMessages {
		message = label + ": " + message
		r.must("scribe", "log", "append", message)
		r.logged[message]++
	}
}

// formatAll runs both formatters over every markdown file that git would take.
func (r formatted) formatAll() {
	r.Helper()
	r.shell("files=$(git ls-files -co --exclude-standard '*.md'); " + prettier + " $files; " + markdownlint + " $files")
}

func (r formatted) wantEntriesIntact() {
	r.Helper()
	if got := r.messages("--limit", "1000"); !maps.Equal(got, r.logged) {
		r.Errorf("the log has %v, want %v", got, r.logged)
	}
	r.must("scribe", "verify", "--base", "main")
}

func TestTheMainJobRunsCleanBesideFormatters(t *testing.T) {
	r := newFormatted(t)
	r.commit("Install")
	r.must("git", "switch", "--quiet", "--create", "work")

	r.logFragile("work")
	r.must("scribe", "doc", "patch", "architecture", "--section", "problem_statement", "--content", "Retry   *failed* charges.")
	r.commit("Work")

	r.wantEntriesIntact()
	r.must("scribe", "install", "--check")
	if status := r.must("git", "status", "--porcelain"); status != "" {
		t.Errorf("the work tree is dirty:\n%s", status)
	}
	if plan := r.must("git", "show", "HEAD:"+projectDir+"ARCHITECTURE_GUIDE.md"); !strings.Contains(plan, "Retry _failed_ charges.") {
		t.Errorf("the formatters did not run on the plan:\n%s", plan)
	}
}

func TestFormattersLeaveEntriesAlone(t *testing.T) {
	for name, test := range map[string]struct {
		initFlags []string
		hasRules  bool
	}{
		"one log, with rules":    {hasRules: true},
		"one log, without rules": {},
		"parts, with rules":      {initFlags: []string{"--per-branch"}, hasRules: true},
		"parts, without rules":   {initFlags: []string{"--per-branch"}},
	} {
		t.Run(name, func(t *testing.T) {
			r := newFormatted(t, test.initFlags...)
			if !test.hasRules {
				r.shell("rm " + ignoreRules)
			}

			r.logFragile("archived")
			r.must("scribe", "rotate", "--confirm")
			r.logFragile("live")
			r.shell("git add --all; git commit --no-verify --message Unformatted")

			r.formatAll()
			r.wantEntriesIntact()
			r.must("scribe", "rotate", "verify")
			if changed := r.must("git", "diff", "--name-only", "--", "*_LOG*"); test.hasRules && changed != "" {
				t.Errorf("the rules do not cover:\n%s", changed)
			}

			// Without the rules, Prettier has closed the fence by now, and the hook runs it again on each branch.
			r.shell("git commit --all --allow-empty --no-verify --message Formatted")
			for _, branch := range []string{"left", "right"} {
				r.must("git", "switch", "--quiet", "--create", branch, "main")
				r.logFragile(branch)
				r.commit("Log")
			}

			r.must("git", "merge", "--no-edit", "left")
			r.formatAll()
			r.logFragile("merged")
			r.commit("Log again")
			r.wantEntriesIntact()
		})
	}
}

func TestTheHookCatchesWhatAFormatterDoesToALogWithNoFence(t *testing.T) {
	r := newFormatted(t)
	r.logFragile("old")

	var entries strings.Builder
	for line := range strings.Lines(r.read(projectDir + "PROGRESS_LOG.md")) {
		if strings.Contains(line, "[ID: ") {
			entries.WriteString(line)
		}
	}
	r.write(projectDir+"PROGRESS_LOG.md", "# Log\n\n"+entries.String())
	r.commit("With the rules")
	r.wantEntriesIntact()

	r.shell("rm " + ignoreRules)
	r.write(projectDir+"PROGRESS_LOG.md", "# The log\n\n"+entries.String())
	r.refuses("PROGRESS_LOG.md:", "git commit --all --message 'Without the rules'")
}

func TestFormattersAndInstallDoNotUndoEachOther(t *testing.T) {
	r := newFormatted(t)
	r.must("scribe", "install", "--commit", "--client", "cursor", "--client", "gemini", "--client", "vscode", "--client", "codex")
	written := "AGENTS.md .mcp.json .claude .codex .cursor .gemini .vscode .github"

	// What install writes needs no formatting, even by markdownlint's default rules.
	r.shell("rm .markdownlint.json; markdownlint-cli2 AGENTS.md")
	r.shell("prettier --check " + written + "; prettier --check --prose-wrap always AGENTS.md")

	written += " .markdownlint-cli2.jsonc" // Prettier gives it trailing commas.

	// The second layout is that of release 1: long lines, and no blank ones beside the markers.
	release1 := strings.NewReplacer("-->\n\n", "-->\n", "\n\n<!-- scribe:end", "\n<!-- scribe:end", "\n  ", " ")
	for _, agents := range []string{r.read("AGENTS.md"), release1.Replace(r.read("AGENTS.md"))} {
		r.write("AGENTS.md", agents)
		r.must("scribe", "install", "--check")

		r.shell(prettier + " --print-width 50 --use-tabs " + written)
		r.write(".markdownlint.json", `{"MD004": {"style": "asterisk"}, "MD013": false}`)
		r.shell(markdownlint + " AGENTS.md")
		r.must("scribe", "install", "--check")
	}

	r.must("scribe", "install", "--remove", "--commit")
	r.shell("for file in " + written + "; do test ! -e $file; done")
}
