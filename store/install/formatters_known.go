package install

import (
	"fmt"
	"path"
	"regexp"
	"strings"

	"scribe/store"
	"scribe/store/install/internal/splice"
)

// formatter is a tool that rewrites markdown. The rules of each hold for files that are named on its command line.
type formatter struct {
	name string
	// rules says how to tell it the patterns, and whether it is in use at the site.
	rules func(at site, patterns *logPatterns) (ignoreRules, bool)
	// note is for a tool that fails when it is given only ignored files, as in a commit of entries alone.
	note string
}

func knownFormatters() []formatter {
	const needs = "where a hook gives it the staged files, it needs "
	return []formatter{
		{name: "Prettier", rules: prettierRules},
		{name: "oxfmt", rules: oxfmtRules, note: needs + "--no-error-on-unmatched-pattern"},
		{name: "markdownlint-cli", rules: markdownlintRules},
		{name: "markdownlint-cli2", rules: markdownlint2Rules},
		{name: "dprint", rules: dprintRules, note: needs + "--allow-no-files"},
		{name: "Biome", rules: biomeRules, note: needs + "--no-errors-on-unmatched"},
		{name: "deno fmt", rules: denoRules, note: needs + "--permit-no-files"},
		{name: "rumdl", rules: rumdlRules},
		{name: "mdformat", rules: mdformatRules},
	}
}

func ignoreFile(name string, patterns *logPatterns) ignoreRules {
	return ignoreRules{file: name, entry: splice.IgnoreRules{Patterns: patterns.all()}}
}

func jsonList(file string, patterns *logPatterns, key string) ignoreRules {
	return ignoreRules{file: file, entry: splice.JSONList{Path: []string{key}, Values: patterns.all()}}
}

func prettierRules(at site, patterns *logPatterns) (ignoreRules, bool) {
	isConfigured := at.first(".prettierignore", ".prettierrc*", "prettier.config.*") != ""
	return ignoreFile(".prettierignore", patterns), isConfigured || at.runs("prettier", "pretty-quick")
}

// oxfmtRules uses Prettier's file, which oxfmt reads too.
func oxfmtRules(at site, patterns *logPatterns) (ignoreRules, bool) {
	return ignoreFile(".prettierignore", patterns), at.first(".oxfmtrc.*") != "" || at.runs("oxfmt")
}

// hasBareMarkdownlintConfig reports whether there is a configuration that both
// of markdownlint's programs read, and no word of which is run.
func (at site) hasBareMarkdownlintConfig() bool {
	return at.first(".markdownlint.*") != "" && !at.runs("markdownlint", "markdownlint-cli", "markdownlint-cli2")
}

func markdownlintRules(at site, patterns *logPatterns) (ignoreRules, bool) {
	isConfigured := at.first(".markdownlintignore", ".markdownlintrc") != "" || at.hasBareMarkdownlintConfig()
	return ignoreFile(".markdownlintignore", patterns), isConfigured || at.runs("markdownlint", "markdownlint-cli")
}

// markdownlint2Rules takes the file that the tool takes. It reads only one, so a new file would hide another.
func markdownlint2Rules(at site, patterns *logPatterns) (ignoreRules, bool) {
	const tool = "markdownlint-cli2"
	file := at.first("."+tool+".jsonc", "."+tool+".yaml", "."+tool+".cjs", "."+tool+".mjs")
	isInPackage := regexp.MustCompile(`"` + tool + `"\s*:\s*\{`).MatchString(at.read("package.json"))

	switch {
	case path.Ext(file) == ".jsonc":
		return jsonList(file, patterns, "ignores"), true
	case path.Ext(file) == ".yaml":
		return ignoreRules{file: file, entry: splice.YAMLList{Key: "ignores", Values: patterns.all()}}, true
	case file != "":
		return ignoreRules{
			file:   file,
			reason: "the configuration is a program; add this to the object that it exports",
			line:   "ignores: " + splice.QuotedList(patterns.all()) + ",",
		}, true
	case isInPackage:
		return ignoreRules{
			file:   "package.json",
			reason: "from 0.22 on, " + tool + " reads its object here only if told to; add this to the configuration that it reads",
			line:   `"ignores": ` + splice.QuotedList(patterns.all()),
		}, true
	}
	return jsonList("."+tool+".jsonc", patterns, "ignores"), at.runs(tool) || at.hasBareMarkdownlintConfig()
}

func dprintRules(at site, patterns *logPatterns) (ignoreRules, bool) {
	file := at.first("dprint.json", "dprint.jsonc", ".dprint.json", ".dprint.jsonc")
	return jsonList(file, patterns, "excludes"), file != ""
}

// denoRules gives each pattern a second form, since to Deno ** matches no folder whose name starts with a dot.
func denoRules(at site, patterns *logPatterns) (ignoreRules, bool) {
	list := splice.JSONList{Path: []string{"fmt", "exclude"}}
	for _, pattern := range patterns.all() {
		list.Values = append(list.Values, pattern)
		if inRecord := "**/" + store.Dir + "/"; !strings.HasPrefix(pattern, inRecord) {
			list.Values = append(list.Values, inRecord+pattern)
		}
	}

	file := at.first("deno.json", "deno.jsonc")
	return ignoreRules{file: file, entry: list}, file != ""
}

// biomeRules adds overrides, since a new files.includes would change which other files Biome takes.
func biomeRules(at site, patterns *logPatterns) (ignoreRules, bool) {
	file := at.first("biome.json", "biome.jsonc", ".biome.json", ".biome.jsonc")

	// Biome 1 leaves markdown alone, and would refuse these keys.
	version1 := regexp.MustCompile(`biomejs\.dev/schemas/1\.|"@biomejs/biome"\s*:\s*"\D*1\.`)
	if version1.MatchString(at.read(file) + at.read("package.json")) {
		return ignoreRules{}, false
	}
	if file == "" && !at.runs("biome") {
		return ignoreRules{}, false
	}

	const override = `{"includes": %s, "formatter": {"enabled": false}, "linter": {"enabled": false}}`
	overrides := splice.Elements{Path: []string{"overrides"}}
	for _, group := range patterns.groups {
		overrides.Values = append(overrides.Values, fmt.Sprintf(override, splice.QuotedList(group)))
	}

	if file == "" {
		return ignoreRules{
			file:   "biome.json",
			reason: "Biome has no configuration here, and a new one could hide another; add this to the one that it reads",
			line:   overrides.Snippet(),
		}, true
	}
	return ignoreRules{file: file, entry: overrides}, true
}

func rumdlRules(at site, patterns *logPatterns) (ignoreRules, bool) {
	list := splice.TOMLList{Table: []string{"global"}, Key: "exclude", Values: patterns.all()}
	if file := at.first(".rumdl.toml", "rumdl.toml", ".config/rumdl.toml"); file != "" {
		return ignoreRules{file: file, entry: list}, true
	}

	if pyproject := at.read("pyproject.toml"); strings.Contains(pyproject, "[tool.rumdl") {
		list.Table = []string{"tool", "rumdl"}
		if strings.Contains(pyproject, "[tool.rumdl.global]") {
			list.Table = append(list.Table, "global")
		}
		return ignoreRules{file: "pyproject.toml", entry: list}, true
	}

	return ignoreRules{
		file:   ".rumdl.toml",
		reason: "rumdl has no configuration here, and a new one would hide yours or markdownlint's; make one with this",
		line:   list.Snippet(),
	}, at.runs("rumdl", "rumdl-fmt")
}

func mdformatRules(at site, patterns *logPatterns) (ignoreRules, bool) {
	const file = ".mdformat.toml"
	return ignoreRules{
		file:   file,
		reason: "mdformat takes this only on Python 3.13 or later; on an older one, name the logs in its pre-commit hook's exclude",
		line:   "exclude = " + splice.QuotedList(patterns.all()),
	}, at.first(file) != "" || at.runs("mdformat")
}
