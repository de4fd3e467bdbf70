package install

import "scribe/store/install/internal/splice"

const instructionsFile = "AGENTS.md"

// instructionsBody is laid out as Prettier would, within the 80 columns that markdownlint allows.
// Its words are those of release 1, so a block that it wrote is up to date.
const instructionsBody = "\n" +
	"## Keeping the record\n" +
	"\n" +
	"This repository keeps its plans and its work log in `.scribe/`. Change them with\n" +
	"`scribe`, not by hand, and commit them with the code.\n" +
	"\n" +
	"- Start with `scribe prime`: the open work and the recent decisions.\n" +
	"- Log each result, failure and decision:\n" +
	"  `scribe log append \"what and why\" --status success`.\n" +
	"- Look for earlier work: `scribe log query TEXT`, and `scribe why PATH` for one\n" +
	"  file.\n" +
	"- Read a plan: `scribe doc show DOC`. Change it:\n" +
	"  `scribe doc patch DOC --section ID --content \"...\"`.\n" +
	"- Tick a checklist item with evidence: `scribe doc check ITEM --proof \"...\"`.\n"

// instructions is the block that tells an agent how to use scribe.
func instructions() part {
	return part{
		name: "agent instructions",
		file: instructionsFile,
		entry: splice.Block{
			Title: "# Instructions for agents",
			Begin: "<!-- scribe:begin (scribe install rewrites this block) -->",
			Body:  instructionsBody,
			End:   "<!-- scribe:end -->",
		},
		rewrites: true,
		mayLeadTo: []string{
			"CLAUDE.md", ".claude/CLAUDE.md", "GEMINI.md", ".gemini/GEMINI.md",
			"AGENT.md", ".cursorrules", ".github/copilot-instructions.md",
		},
	}
}
