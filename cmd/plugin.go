package cmd

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/store"
)

// runPlugin runs scribe-NAME in the folder of -C. The other global flags reach
// it as SCRIBE_PROJECT, SCRIBE_AGENT and --format.
func runPlugin(env *shell.Env, root *cli.Command, name string, args []string) error {
	program := findPlugin("scribe-" + name)
	if program == "" {
		return unknownCommand(env, root, name)
	}

	defaults := env.Session.Defaults
	environ := os.Environ()
	environ = withVariable(environ, "SCRIBE_PROJECT", defaults.Project)
	environ = withVariable(environ, "SCRIBE_AGENT", defaults.Agent)
	if defaults.Format != "" {
		args = append([]string{"--format=" + defaults.Format}, args...)
	}

	if err := os.Chdir(env.Session.Dir); err != nil {
		return store.FileError("open", env.Session.Dir, err)
	}
	return execPlugin(program, args, environ)
}

// withVariable sets a variable, unless the value is empty.
func withVariable(environ []string, name, value string) []string {
	if value == "" {
		return environ
	}

	kept := []string{name + "=" + value}
	for _, pair := range environ {
		if !strings.HasPrefix(pair, name+"=") {
			kept = append(kept, pair)
		}
	}
	return kept
}

// findPlugin looks on the PATH, and then beside scribe itself.
func findPlugin(name string) string {
	if strings.ContainsAny(name, `/\`) {
		return ""
	}
	if program, err := exec.LookPath(name); err == nil {
		return program
	}

	self, err := os.Executable()
	if err != nil {
		return ""
	}
	program, err := exec.LookPath(filepath.Join(filepath.Dir(self), name))
	if err != nil {
		return ""
	}

	return program
}

func unknownCommand(env *shell.Env, root *cli.Command, name string) error {
	toolName := strings.ReplaceAll(name, "-", "_")
	if _, err := env.Session.Lookup(toolName); err == nil {
		return shell.Usage("%s is a tool, not a command", name).WithHint("scribe call %s", toolName)
	}
	if name == "team" || name == "html" {
		return shell.Usage("scribe %s needs the program scribe-%[1]s, which is not on the PATH", name).
			WithHint("install it from the same package as scribe, or with: go install ./cmd/scribe-%s", name)
	}

	retired := slices.Concat(retiredCommands(), tool.RetiredTools())
	if slices.ContainsFunc(retired, func(r tool.Retired) bool { return r.Name == toolName }) {
		return tool.Replacement(shell.Usage("%q is no command of scribe", name), toolName, retired, nil)
	}

	var plugins []string
	for _, plugin := range tool.Plugins() {
		plugins = append(plugins, strings.TrimPrefix(plugin, "scribe-"))
	}
	return shell.Unknown(root, name, plugins...)
}
