package install

import "scribe/store/install/internal/splice"

const (
	instructionsFile  = "AGENTS.md"
	instructionsStep  = "agent instructions"
	instructionsTitle = "# Instructions for agents"
)

// instructionsBody is laid out as Prettier would, within the 80 columns that markdownlint allows.
const instructionsBody = "\n" +
	"## Keeping the record\n" +
	"\n" +
	"This repository keeps its plans and its work log in `.scribe/`. Change them with\n" +
	"`scribe`, not by hand, and commit them with the code. In a shell, give each\n" +
	"command your client's name, as in `--agent claude` (or `codex`, `copilot`,\n" +
	"`cursor`, `gemini`, `opencode`, `vscode`). Where the client reports your edits,\n" +
	"your entries then name those files.\n" +
	"\n" +
	"1. Start with `scribe prime`: the hand-off, the open work and what was decided.\n" +
	"2. Take an item: `scribe next --claim`. Add one with\n" +
	"   `scribe doc checklist --add \"...\"`.\n" +
	"3. Find the files with `scribe where \"the task\"`. Before you change them, read\n" +
	"   `scribe why PATH` and `scribe log decisions`.\n" +
	"4. Log each decision: `scribe log append \"what\" --status decision --why \"...\"`.\n" +
	"   If it reverses one, add `--supersedes ID`.\n" +
	"5. Log what went wrong with `--status failure` or `--status bug`, and a bug's\n" +
	"   fix with `--closes ID`.\n" +
	"6. Prove the item: `scribe run --check ITEM -- COMMAND`. That tests pass counts\n" +
	"   only if they were run so.\n" +
	"7. Before you stop: `scribe log append \"what is done\" --next \"what to do next\"`.\n" +
	"\n" +
	"Read a plan with `scribe doc show DOC` or the tool `read_doc`. Change it with\n" +
	"`scribe doc patch DOC --section ID --content \"...\"`.\n"

// instructions is the block that tells an agent how to use scribe.
func instructions() part {
	return part{
		name:     instructionsStep,
		file:     instructionsFile,
		entry:    instructionsBlock(instructionsTitle),
		rewrites: true,
		mayLeadTo: []string{
			"CLAUDE.md", ".claude/CLAUDE.md", "GEMINI.md", ".gemini/GEMINI.md",
			"AGENT.md", ".cursorrules", ".github/copilot-instructions.md",
		},
	}
}

func instructionsBlock(title string) splice.Block {
	return splice.Block{
		Title: title,
		Begin: "<!-- scribe:begin (scribe install rewrites this block) -->",
		Body:  instructionsBody,
		End:   "<!-- scribe:end -->",
	}
}
