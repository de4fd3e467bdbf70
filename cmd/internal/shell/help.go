package shell

import (
	"bytes"
	"strings"

	"github.com/urfave/cli/v2"
)

// helpTemplate is filled with a helpPage. The printer lines up what follows a tab.
const helpTemplate = `{{define "flags"}}{{range .}}  {{form .}} ` + "\t" + `{{about .}}
{{end}}{{end -}}

{{.Usage}}

Usage: {{.Form}}
{{with .Description}}
{{.}}
{{end}}{{with .VisibleCommands}}
Commands:
{{range .}}  {{.Name}} ` + "\t" + `{{.Usage}}
{{end}}{{end}}{{with .VisibleFlags}}
Flags:
{{template "flags" .}}{{end}}{{if and .Default .Default.Flags}}
With no command, it is {{.Default.Name}}:
{{template "flags" .Default.VisibleFlags}}{{end}}{{with .GlobalFlags}}
Flags of every command:
{{template "flags" .}}{{end}}
Examples:
{{indent 2 .UsageText}}
{{if not .GlobalFlags}}
Every command also takes -C, --project, --agent, --format and --json.
{{end}}`

type helpPage struct {
	*cli.Command
	Form        string       // Its full name, its arguments and where its flags go.
	Default     *cli.Command // The subcommand that runs if none is named.
	GlobalFlags []cli.Flag   // Only the root lists them.
}

// ShowHelp prints the help of the last command of a path from the root.
func (e *Env) ShowHelp(path ...*cli.Command) error {
	c := path[len(path)-1]
	page := helpPage{Command: c, Form: nameOf(path) + " " + wordsOf(c), Default: withRole(c, defaultRole)}
	if len(path) == 1 {
		page.GlobalFlags = e.GlobalFlags()
	}

	// The printer drops the error of a write, so it gets a buffer.
	var text bytes.Buffer
	cli.HelpPrinterCustom(&text, helpTemplate, page, map[string]any{"form": FlagForm, "about": FlagAbout})

	_, err := text.WriteTo(e.Stdout)
	return err
}

// wordsOf returns what follows a command's name on a command line.
func wordsOf(c *cli.Command) string {
	switch {
	case IsGroup(c):
		return "COMMAND [FLAGS]"
	case c.ArgsUsage == "COMMAND...": // Another program's, which has flags of its own.
		return "[FLAGS] -- COMMAND..."
	}

	return strings.TrimSpace(c.ArgsUsage + " [FLAGS]")
}

// FlagForm returns how a flag is written, such as "-n, --limit N".
func FlagForm(flag cli.Flag) string {
	var names []string
	for _, name := range flag.Names() {
		if len(name) == 1 {
			names = append([]string{"-" + name}, names...)
		} else {
			names = append(names, "--"+name)
		}
	}

	return strings.TrimSpace(strings.Join(names, ", ") + " " + placeholderIn(usageOf(flag)))
}

// FlagAbout returns what a flag does.
func FlagAbout(flag cli.Flag) string {
	return strings.Replace(usageOf(flag), "`", "", 2)
}

func usageOf(flag cli.Flag) string {
	if described, ok := flag.(cli.DocGenerationFlag); ok {
		return described.GetUsage()
	}

	return ""
}

// placeholderIn returns the word in backquotes that stands for a flag's value, or "".
func placeholderIn(usage string) string {
	_, rest, _ := strings.Cut(usage, "`")
	placeholder, _, _ := strings.Cut(rest, "`")

	return placeholder
}

// Command is a cli.Command as Walk passes it to the writers of manuals.
type Command struct {
	*cli.Command
	Examples []string
}

// Walk passes to visit a command and all below it that are not hidden, each
// with its full name.
func Walk(c *cli.Command, visit func(name string, c *Command)) {
	visit(c.Name, &Command{Command: c, Examples: examplesOf(c)})

	for _, sub := range c.VisibleCommands() {
		Walk(sub, func(name string, below *Command) { visit(c.Name+" "+name, below) })
	}
}

func examplesOf(c *cli.Command) []string {
	if c.UsageText == "" {
		return nil
	}

	return strings.Split(c.UsageText, "\n")
}
