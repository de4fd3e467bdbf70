package cmd

import (
	"os"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func verifyCommand(env *shell.Env) *cli.Command {
	r := &tool.VerifyRequest{}

	return &cli.Command{
		Name:  "verify",
		Usage: "Check the record, and prove that no entry was changed or removed",
		Description: "It checks checksums, torn lines, conflict markers, archives, section IDs and links in all\n" +
			"projects. Under GitHub Actions each finding is also an annotation.",
		UsageText: shell.Examples(
			"scribe verify",
			"scribe verify --base main --require log,proofs",
			"scribe verify --staged",
		),
		Flags: []cli.Flag{
			shell.Func(revision(&r.Base), "base", "also prove that each entry at the merge base with `REV` is unchanged"),
			shell.Switch(&r.Staged, "staged", "check only what the next commit would bring"),
			shell.Words(&r.Require, "require",
				"add `GATES`: log (code changed with no entry), checklist (open items), proofs (a tick without one), no-secrets, "+
					"evidence (no run passed on this code)"),
		},
		Action: func(*cli.Context) error {
			// The pre-commit framework stages nothing when it checks a range of commits.
			if r.Staged && r.Base == "" {
				r.Base = os.Getenv("PRE_COMMIT_FROM_REF")
			}
			return env.Run(r)
		},
	}
}

// revision refuses an empty one, or an unset variable in CI would turn the proof off.
func revision(into *string) func(string) error {
	return func(text string) error {
		*into = text
		if text == "" {
			return shell.Usage("it must name a commit")
		}
		return nil
	}
}
