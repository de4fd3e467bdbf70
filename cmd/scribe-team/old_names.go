package main

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

// oldName is one of the Python Scribe's commands for operators.
type oldName struct {
	name        string
	replacement string // The subcommand of scribe team that does its work.
	command     func(env *shell.Env, dsn *string) *cli.Command
	// instead says what to do in the place of a flag, by a word in the flag's name.
	instead []advice
}

type advice struct{ words, text string }

func oldNames() []oldName {
	forMigrate := []advice{
		{words: "dry preview", text: "scribe team import SOURCE previews"},
		{words: "root", text: "scribe team import SOURCE --from-root PATH"},
		{words: "schema", text: "scribe team import SOURCE --schema NAME"},
		{words: "mode replace truncate", text: "scribe team import only adds, and is safe to repeat"},
	}

	return []oldName{
		{name: "scribe-bootstrap-postgres", replacement: "bootstrap", command: oldBootstrap, instead: []advice{
			{words: "app", text: `bootstrap makes the roles DATABASE_writer and DATABASE_reader; set their passwords with psql's \password`},
			{words: "env", text: "set SCRIBE_DB_URL yourself, since no file is written"},
		}},
		{name: "scribe-migrate", replacement: "import", command: oldMigrate(false), instead: forMigrate},
		{name: "scribe-migrate-postgres", replacement: "import", command: oldMigrate(true), instead: forMigrate},
		{name: "scribe-migrate-objects", replacement: "push", command: oldMigrateObjects, instead: []advice{
			{words: "dry preview", text: "leave out --confirm for a preview"},
		}},
		{name: "scribe-backup-postgres", replacement: "backup", command: backupCommand, instead: []advice{
			{words: "schema", text: "a backup has the whole database, and pg_restore --schema restores a part"},
			{words: "dump", text: "put the pg_dump that you want first on the PATH"},
		}},
		{name: "scribe-metrics-postgres", replacement: "metrics", command: metricsCommand},
		{name: "scribe-soak-postgres", replacement: "soak", command: soakCommand, instead: []advice{
			{words: "schema project cleanup", text: "a soak works in a scratch schema, which it always removes"},
		}},
	}
}

// commonAdvice is for the flags of any of them.
var commonAdvice = []advice{
	{words: "password", text: "put the password in PGPASSWORD or ~/.pgpass"},
	{words: "host port user superuser admin db database dsn url", text: "name the server, user and database with --postgres-dsn URL"},
	{words: "schema", text: "the team's schema is always named team"},
	{words: "interactive yes", text: "leave it out, since nothing prompts"},
	{words: "root", text: "-C DIR"},
}

// findOldName returns the old command that a program is named after, if any.
func findOldName(program string) (oldName, bool) {
	name := strings.TrimSuffix(strings.ToLower(filepath.Base(program)), ".exe")
	for _, old := range oldNames() {
		if old.name == name {
			return old, true
		}
	}
	return oldName{}, false
}

func (old oldName) root(env *shell.Env) *cli.Command {
	var dsn string
	c := old.command(env, &dsn)
	c.Name = old.name
	c.Description = strings.TrimSpace("This is the Python Scribe's name for scribe team " + old.replacement + ".\n" + c.Description)
	c.UsageText = cmp.Or(strings.ReplaceAll(c.UsageText, "scribe team "+old.replacement, old.name), old.name)
	c.Flags = append(c.Flags, shell.Func(func(url string) error {
		if dsn = url; url == "" {
			return errors.New("it is empty") // An unset variable in a script must not choose another database.
		}
		return nil
	}, "postgres-dsn", "connect to `URL` (default SCRIBE_DB_URL); keep the password in PGPASSWORD or ~/.pgpass"))
	return c
}

// otherFlag returns the name of the first flag that the command lacks, or "".
func otherFlag(env *shell.Env, c *cli.Command, words []string) string {
	known := slices.Concat(c.Flags, env.GlobalFlags())
	for _, word := range words {
		name, isFlag := strings.CutPrefix(word, "--")
		name, _, _ = strings.Cut(name, "=")
		if isFlag && name != "" && name != "help" && shell.FindFlag(known, name) == nil {
			return name
		}
	}
	return ""
}

// run runs the command, or refuses a flag that it lacks with what to use instead.
func (old oldName) run(env *shell.Env, words []string) int {
	c := old.root(env)
	flag := otherFlag(env, c, words)
	if flag == "" {
		return env.Main(c, words)
	}

	c.Action = func(*cli.Context) error {
		return shell.Usage("%s does not take --%s", old.name, flag).WithHint("%s", old.adviceFor(flag))
	}
	// The flag's value may be a password, so the parser sees only what says how to print.
	asksForJSON := func(word string) bool { return word == "--json" || strings.HasPrefix(word, "--format=") }
	return env.Main(c, slices.DeleteFunc(words, func(word string) bool { return !asksForJSON(word) }))
}

func (old oldName) adviceFor(flag string) string {
	successor := "scribe team " + old.replacement + " replaces this command, and its --help lists the flags"
	parts := strings.Split(flag, "-")
	for _, a := range slices.Concat(old.instead, commonAdvice) {
		if slices.ContainsFunc(strings.Fields(a.words), func(word string) bool { return slices.Contains(parts, word) }) {
			return a.text + "; " + successor
		}
	}
	return successor
}

func oldBootstrap(env *shell.Env, dsn *string) *cli.Command {
	var dryRun bool

	return &cli.Command{
		Usage:       bootstrapCommand(env).Usage,
		Description: "It makes the changes, unless given --dry-run.",
		Flags:       []cli.Flag{shell.Switch(&dryRun, "dry-run", "only say what would be done")},
		Action: func(*cli.Context) error {
			return env.Print(doAt(env, *dsn, func(c *call) (tool.Result, error) {
				result, err := c.bootstrap(!dryRun)
				result.toCommit = "leave out --dry-run"
				return result, err
			}))
		},
	}
}
