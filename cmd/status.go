package cmd

import (
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func statusRequest() tool.Request {
	return &tool.StatusRequest{}
}

func statusCommand(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "status",
		Usage:     "Show progress, activity, open bugs, drift and the next thing to do",
		UsageText: shell.Examples("scribe status"),
		Action:    func(*cli.Context) error { return env.Run(statusRequest()) },
	}
}
