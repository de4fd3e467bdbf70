package shell

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

// sample returns a program whose commands print their names and arguments.
func sample(env *Env) *cli.Command {
	echo := func(line *cli.Context) error {
		_, err := fmt.Fprintf(env.Stdout, "%s %q", line.Command.Name, line.Args().Slice())
		return err
	}
	plugin := func(name string, words []string) error {
		_, err := fmt.Fprintf(env.Stdout, "plugin %s %q", name, words)
		return err
	}

	add := &cli.Command{Name: "add", ArgsUsage: "[TEXT...]", Action: echo, Flags: []cli.Flag{
		Text(new(string), "why", ""), Switch(new(bool), "split", ""), Text(new(string), "format", ""),
	}}
	recent := &cli.Command{Name: "recent", Action: echo, Flags: []cli.Flag{Int(new(int), "limit n", "")}}
	run := &cli.Command{Name: "run", ArgsUsage: "COMMAND...", Action: echo, Flags: []cli.Flag{
		Text(new(string), "check", ""), &cli.IntFlag{Name: "tries"}, &cli.BoolFlag{Name: "quiet"},
	}}
	log := &cli.Command{Name: "log", Subcommands: []*cli.Command{add, Default(recent)}}

	return &cli.Command{Name: "p", Subcommands: []*cli.Command{log, run, Fallback(plugin)}}
}

// runLine returns all that a line printed, and its exit code.
func runLine(program func(*Env) *cli.Command, line string) (string, int) {
	var out strings.Builder
	env := New()
	env.Stdout = &out
	env.Stderr = &out

	code := env.Main(program(env), strings.Fields(line))

	return out.String(), code
}

func TestWordsAreOrderedAsTheLibraryReadsThem(t *testing.T) {
	for typed, want := range map[string]string{
		"log":                              "log recent --",
		"log -n5":                          "log recent --limit=5 --",
		"log -n 5 --json":                  "--json=true log recent --limit=5 --",
		"log -C d add a --why b c":         "--repo-root=d log add --why=b -- a c",
		"log add --why --split":            "log add --why=--split --",
		"log add --why -- a":               "log add --why=-- -- a",
		"log add -split=false --why=a=b":   "log add --split=false --why=a=b --",
		"log add - -5 ---a":                "log add -- - -5 ---a",
		"log add a -- --json -- b":         "log add -- a --json -- b",
		"--format a log add --format b":    "--format=a log add --format=b --",
		"log --help":                       "log --",
		"--json other --agent a -- -h log": "--json=true * other --agent a -- -h log",
	} {
		env := New()
		line := arrange(sample(env), env.GlobalFlags(), strings.Fields(typed))
		if line.err != nil || !slices.Equal(line.words(), strings.Fields(want)) {
			t.Errorf("%s became %q (%v), not %s", typed, line.words(), line.err, want)
		}
	}
}

func TestAnEmptyLastWordNamesNoCommand(t *testing.T) {
	root := sample(New())
	if line := arrange(root, nil, []string{""}); line.err != nil || line.command() != root {
		t.Errorf("it became %q (%v)", line.words(), line.err)
	}
}

func TestArgumentsReachTheirCommandUntouched(t *testing.T) {
	for line, want := range map[string]string{
		"log add help":                        `add ["help"]`,
		"log add h":                           `add ["h"]`,
		"run --check x -- go -h --json -- -C": `run ["go" "-h" "--json" "--" "-C"]`,
		"run -- -- \xff":                      `run ["--" "\xff"]`,
		"run --quiet a --tries 2 b":           `run ["a" "b"]`,
		"other -- -n5 --help \xff":            `plugin other ["--" "-n5" "--help" "\xff"]`,
		"help other a":                        `plugin other ["a" "--help"]`,
		"* a":                                 `plugin * ["a"]`,
	} {
		if got, code := runLine(sample, line); got != want || code != 0 {
			t.Errorf("%q printed %s and exited with %d, not %s", line, got, code, want)
		}
	}
}

func TestTheLeftmostWrongWordIsReportedOnce(t *testing.T) {
	for line, want := range map[string]string{
		"log -n x --json=y":           `cannot take "x" for --limit`,
		"log --json=y -n x":           `cannot take "y" for --json`,
		"log --no -n x":               "recent has no flag --no",
		"log -n x --no --json":        `{"ok":false,"code":"USAGE","error":"cannot take`,
		"log -- add":                  `unexpected argument "add"`,
		"run":                         "p run needs COMMAND...",
		"run pytest -q":               "put -- before the command: p run -- pytest ...",
		"run --chek a pytest":         "did you mean --check?",
		"run a --tries many":          `invalid value "many"`,
		"--agent a --agent b other x": "--agent is given twice",
	} {
		got, code := runLine(sample, line)
		if code != 2 || strings.Count(got, want) != 1 {
			t.Errorf("%s exited with %d: %s", line, code, got)
		}
	}
}
