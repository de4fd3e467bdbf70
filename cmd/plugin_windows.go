package cmd

import (
	"errors"
	"os"
	"os/exec"

	"scribe/cmd/internal/shell"
	"scribe/store"
)

// execPlugin runs the plugin and ends as it does.
func execPlugin(program string, args, environ []string) error {
	child := exec.Command(program, args...)
	child.Stdin = os.Stdin
	child.Stdout = os.Stdout
	child.Stderr = os.Stderr
	child.Env = environ

	err := child.Run()
	var exit *exec.ExitError
	if errors.As(err, &exit) {
		return shell.Exit(exit.ExitCode())
	}
	return store.FileError("run", program, err)
}
