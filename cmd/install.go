package cmd

import (
	"bufio"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
)

func installCommand(env *shell.Env) *cli.Command {
	r := &tool.InstallRequest{}
	var yes bool

	return &cli.Command{
		Name:        "install",
		Usage:       "Set up git's merge driver and hooks, formatters and agents' clients",
		Description: "It previews unless --commit, writes only inside the repository, and never replaces a hook.",
		UsageText: shell.Examples(
			"scribe install",
			"scribe install --commit --yes --client claude",
			"scribe install --print --client windsurf",
			"scribe install --remove --commit --yes",
		),
		Flags: []cli.Flag{
			shell.Switch(&r.Commit, "commit", "apply it; on a terminal it asks first"),
			shell.Switch(&yes, "yes y", "do not ask"),
			shell.Switch(&r.Check, "check", "report, and exit 1 unless all is installed"),
			shell.Switch(&r.Remove, "remove", "undo it"),
			shell.Switch(&r.Print, "print", "only print the MCP server's entry, to paste into any client"),
			shell.Words(&r.Clients, "client",
				"set up `NAME`: claude, codex, copilot, cursor, gemini, opencode or vscode; repeatable (default: those in use)"),
			shell.Switch(&r.AlsoCodex, "project-codex", "set up Codex as well"),
		},
		Action: func(*cli.Context) error {
			if err := checkInstallFlags(r, yes); err != nil {
				return err
			}

			r.Commit = r.Commit || yes
			if !yes && shell.IsTerminal(env.Stdin) && shell.IsTerminal(env.Stderr) {
				r.Approve = func(plan *tool.InstallResult) bool { return ask(env, plan) }
			}
			return env.Run(r)
		},
	}
}

func checkInstallFlags(r *tool.InstallRequest, yes bool) error {
	switch {
	case r.Print && (r.Commit || r.Check || r.Remove || r.AlsoCodex || yes):
		return shell.Usage("--print only prints an entry, so it takes no other flag than --client")
	case r.Print && len(r.Clients) > 1:
		return shell.Usage("--print takes one --client")
	case r.Check && (r.Commit || r.Remove):
		return shell.Usage("--check only reports, so it takes no --commit or --remove")
	case yes && !r.Commit && !r.Remove:
		return shell.Usage("--yes goes with --commit").WithHint("scribe install --commit --yes")
	}
	return nil
}

func ask(env *shell.Env, plan *tool.InstallResult) bool {
	env.Hush()
	if _, err := io.WriteString(env.Stderr, view.Readable(plan, env.Style(env.Stderr))+"\nApply this? [y/N] "); err != nil {
		return false
	}

	answer, _ := bufio.NewReader(env.Stdin).ReadString('\n') // No answer is a no.
	return slices.Contains([]string{"y", "yes"}, strings.ToLower(strings.TrimSpace(answer)))
}
