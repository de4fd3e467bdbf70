//go:build unix

package install_test

import (
	"slices"
	"strings"
	"testing"

	"scribe/store/install"
	"scribe/tree"
)

func ruleSteps(setup *install.Setup) string {
	var steps []string
	for _, step := range setup.Steps {
		if name, found := strings.CutSuffix(step.Name, " ignore rules"); found {
			steps = append(steps, name+" "+string(step.State)+" "+step.File)
		}
	}
	return strings.Join(steps, ", ")
}

func TestEachFormatterInUseGetsRulesThatRemovalTakesBack(t *testing.T) {
	for _, test := range []struct{ file, text, want string }{
		{"package.json", `{"devDependencies": {"eslint-config-prettier": "9"}}`, ""},
		{"package.json", `{"devDependencies": {"prettier": "3"}}`, "Prettier added .prettierignore"},
		{".prettierrc.yaml", "", "Prettier added .prettierignore"},
		{".prettierignore", "dist\r\n**/BUG_LOG.*md", "Prettier added .prettierignore"},
		{".oxfmtrc.json", "{}", "oxfmt added .prettierignore"},
		{".lintstagedrc", `{"*.md": "markdownlint --fix"}`, "markdownlint-cli added .markdownlintignore"},
		{".pre-commit-config.yaml", "- id: markdownlint-cli2", "markdownlint-cli2 added .markdownlint-cli2.jsonc"},
		{".markdownlint.json", "{}", "markdownlint-cli added .markdownlintignore, markdownlint-cli2 added .markdownlint-cli2.jsonc"},
		{".markdownlint-cli2.jsonc", `{"ignores": []} // mine`, "markdownlint-cli2 added .markdownlint-cli2.jsonc"},
		{".markdownlint-cli2.yaml", "ignores:\n  - dist\n", "markdownlint-cli2 added .markdownlint-cli2.yaml"},
		{"dprint.json", `{"excludes": ["dist"]}`, "dprint added dprint.json"},
		{"deno.jsonc", "{}", "deno fmt added deno.jsonc"},
		{"biome.json", "{}\n", "Biome added biome.json"},
		{"biome.json", `{"$schema": "https://biomejs.dev/schemas/1.9.4/schema.json"}`, ""},
		{".rumdl.toml", "[global]\nexclude = ['dist']\n", "rumdl added .rumdl.toml"},
		{"pyproject.toml", "[tool.rumdl]\nline-length = 100\n", "rumdl added pyproject.toml"},
	} {
		c := newFolder(t)
		c.write(test.file, test.text, 0o644)
		before := c.snapshot()

		if got := ruleSteps(c.install()); got != test.want {
			t.Errorf("%s with %q gives %q, want %q", test.file, test.text, got, test.want)
		}
		if again := c.plan(install.Options{}); !again.Complete() {
			t.Errorf("%s: after installing, %s", test.file, ruleSteps(again))
		}

		c.remove()
		c.wantSnapshot(before)
	}
}

func TestRulesThatCannotBeAddedSafelyAreGivenToAdd(t *testing.T) {
	for _, test := range []struct{ name, file, text string }{
		{"markdownlint-cli2", ".markdownlint-cli2.mjs", "export default {}"},
		{"markdownlint-cli2", ".markdownlint-cli2.yaml", "ignores: [dist]"},
		{"markdownlint-cli2", "package.json", `{"markdownlint-cli2": {"fix": true}}`},
		{"dprint", "dprint.json", "{"},
		{"mdformat", ".mdformat.toml", "wrap = 80"},
		{"rumdl", ".pre-commit-config.yaml", "- id: rumdl"},
	} {
		c := newFolder(t)
		c.write(test.file, test.text, 0o644)

		step := c.wantStep(c.install(), test.name+" ignore rules", install.Manual)
		if got := c.read(test.file); got != test.text {
			t.Errorf("%s became %q", test.file, got)
		}

		if test.file == "package.json" {
			step.Line = `{"markdownlint-cli2": {` + step.Line + "}}"
		}
		c.write(step.File, step.Line, 0o644)
		c.wantStep(c.install(), test.name+" ignore rules", install.Present)
	}
}

func TestTheRulesCoverEveryFileOfEntriesAndNoDocument(t *testing.T) {
	const project = ".scribe/docs/dev_plans/p/"
	entries := []string{
		project + "PROGRESS_LOG.md", project + "BUG_LOG.md.archive_1.md", project + "DOC_LOG.2025.md",
		project + "SECURITY_LOG.d/1.md", project + "PROJECT.d/1.jsonl", project + "DECISIONS_LOG.md", project + "DIARY.md",
		".scribe/TOMBSTONES.jsonl", ".scribe/docs/archived_projects/q/DIARY.d/1.md",
		"docs/GLOBAL_PROGRESS_LOG.md", "docs/dev_plans/old/PROGRESS_LOG.md", "docs/dev_plans/old/ROTATIONS.jsonl",
		"notes/p [1].txt", "notes/later [1].txt.archive_1.md", "notes/p [1].d/1.txt",
	}
	others := []string{project + "CHECKLIST.md", "docs/dev_plans/old/PHASE_PLAN.md", "notes/mine.md", "src/BUG_LOG.ts", "data.jsonl"}

	c := newFolder(t)
	c.write(".prettierrc", "", 0o644)
	c.write(".scribe/config/scribe.yaml", `
progress_log_name: DIARY.md
logs:
  decisions: {}
  notes: {path: "notes/{project_slug} [1].txt"}
`, 0o644)
	for _, name := range slices.Concat(entries, others) {
		c.write(name, "", 0o644)
	}
	c.install()

	// The file has the syntax of .gitignore, which tree reads.
	c.write(".gitignore", c.read(".prettierignore"), 0o644)
	scanned, err := tree.Scan(c.dir, tree.Options{NoDefaults: true})
	must(t, err)
	var listing strings.Builder
	_, err = scanned.Render(&listing, tree.View{Format: tree.Paths})
	must(t, err)

	for _, name := range slices.Concat(entries, others) {
		if isFormatted := strings.Contains(listing.String(), name+"\n"); isFormatted != slices.Contains(others, name) {
			t.Errorf("%s is formatted: %v", name, isFormatted)
		}
	}
}

func TestANewLogMakesTheRulesOutOfDate(t *testing.T) {
	c := newFolder(t)
	c.write("dprint.json", "{}", 0o644)
	c.install()

	c.write(".scribe/config/scribe.yaml", "logs: {decisions: {}}\n", 0o644)
	c.wantStep(c.install(), "dprint ignore rules", install.Updated)
	if got := c.read("dprint.json"); !strings.Contains(got, "DECISIONS_LOG") {
		t.Errorf("the rules are %s", got)
	}

	c.write(".scribe/config/scribe.yaml", "logs: [", 0o644)
	c.wantStep(c.install(), "dprint ignore rules", install.Manual)
}

func TestAFormatterAboveTheWorkspaceGetsRulesToo(t *testing.T) {
	c := newRepo(t)
	c.write(".prettierrc", "", 0o644)
	c.write("services/api/.scribe/notes.md", "", 0o644)
	workspace := c.sub("services/api")

	if got := ruleSteps(workspace.install()); got != "Prettier added "+c.path(".prettierignore") {
		t.Errorf("got %s", got)
	}
	if got := c.snapshot()[".prettierignore"]; !strings.Contains(got, "PROGRESS_LOG") || got[3] == 'x' {
		t.Errorf("the file is %s", got)
	}

	workspace.remove()
	if got, exists := c.snapshot()[".prettierignore"]; exists {
		t.Errorf("removal left %s", got)
	}
}
