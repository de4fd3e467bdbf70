package cmd

import (
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func statusRequest() tool.Request {
	return &tool.StatusRequest{}
}

func statusCommand(env *shell.Env) *shell.Command {
	return &shell.Command{
		Name:     "status",
		Summary:  "Show progress, activity, open bugs, drift and the next thing to do",
		Examples: []string{"scribe status"},
		Run:      func([]string) error { return env.Run(statusRequest()) },
	}
}
