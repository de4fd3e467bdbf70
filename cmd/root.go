// Package cmd is the scribe program. Each file holds one subcommand, or one
// group of them: flags become a request, and its result is printed.
package cmd

import (
	"fmt"
	"io"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

// Main runs scribe with a process's arguments, its name first, and returns its
// exit code. Under the name scribe-server it is "scribe mcp".
func Main(args []string) int {
	name := strings.TrimSuffix(filepath.Base(args[0]), ".exe")
	rest := args[1:]
	asksForVersion := len(rest) == 1 && rest[0] == "--version"
	if name == "scribe-server" && !asksForVersion {
		rest = append([]string{"mcp"}, rest...)
	}

	env := shell.New()
	if isEditHook(rest) {
		env.Stderr = io.Discard
		env.Main(root(env), rest)
		return 0
	}
	return env.Main(root(env), rest)
}

func root(env *shell.Env) *cli.Command {
	var showVersion bool
	c := &cli.Command{
		Name:  "scribe",
		Usage: "Keep the record of engineering work in the repository: a log, governed plans and a map.",
		Description: "With no command, it shows the project's status. Any other NAME runs scribe-NAME from the PATH,\n" +
			"such as \"scribe html\", which writes the record as a web page, and \"scribe team\", which\n" +
			"mirrors it to PostgreSQL.",
		UsageText: shell.Examples(
			"scribe init billing",
			`scribe log append "Retry failed charges" --status success`,
			"scribe log query retry --since 7d",
		),
		Flags: []cli.Flag{shell.Switch(&showVersion, "version", "print the version")},
	}

	c.Subcommands = []*cli.Command{
		initCommand(env), statusCommand(env), nextCommand(env), logCommand(env), docCommand(env), searchCommand(env), whyCommand(env),
		whereCommand(env), treeCommand(env), fileCommand(env), projectCommand(env), templateCommand(env), rotateCommand(env),
		runCommand(env), verifyCommand(env), reportCommand(env), primeCommand(env), installCommand(env), doctorCommand(env),
		callCommand(env), mcpCommand(env), hookCommand(env), completionCommand(env),
		mergeDriverCommand(env), completeCommand(env, c), manualCommand(env, c),
		{Name: "version", Hidden: true, Action: func(*cli.Context) error { return printVersion(env) }},
		shell.Fallback(func(name string, args []string) error { return runPlugin(env, c, name, args) }),
	}

	c.Action = func(*cli.Context) error {
		if showVersion {
			return printVersion(env)
		}
		return showStatusOrHelp(env, c)
	}

	return c
}

// showStatusOrHelp is scribe without a command. A person who has no project yet gets the help.
func showStatusOrHelp(env *shell.Env, root *cli.Command) error {
	result := env.Do(statusRequest())
	reply := result.Envelope()
	if reply.Code != "NO_PROJECT" || env.WantsJSON() || env.Session.Defaults.Project != "" {
		return env.Print(result)
	}

	err := env.ShowHelp(root)
	env.Note(&tool.Reply{Suggestion: reply.Error + ": " + reply.Suggestion})

	return err
}

// printVersion adds the commit where the build knows it.
func printVersion(env *shell.Env) error {
	version := shell.Version
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				version += fmt.Sprintf(" (%.12s)", setting.Value)
			}
		}
	}

	_, err := fmt.Fprintln(env.Stdout, "scribe", version)
	return err
}

// optional returns the argument at a position, or "".
func optional(args []string, i int) string {
	if i < len(args) {
		return args[i]
	}
	return ""
}

// oneOf returns the one of some flags that was given, or "" if none was. given
// has a truth for each name.
func oneOf(names []string, given ...bool) (string, error) {
	chosen := ""
	for i, name := range names {
		if given[i] && chosen != "" {
			return "", shell.Usage("give %s or %s, not both", chosen, name)
		}
		if given[i] {
			chosen = name
		}
	}
	return chosen, nil
}
