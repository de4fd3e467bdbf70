package shell

import (
	"fmt"
	"strings"
	"text/tabwriter"
)

// FlagHelp returns how a flag is written, and what it does.
func FlagHelp(flag Flag) (form, usage string) {
	var names []string
	for _, name := range flag.Names {
		if len(name) == 1 {
			names = append([]string{"-" + name}, names...)
		} else {
			names = append(names, "--"+name)
		}
	}
	form = strings.Join(names, ", ")
	usage = flag.usage
	if parts := strings.SplitN(usage, "`", 3); len(parts) == 3 {
		return form + " " + parts[1], strings.Join(parts, "")
	}
	return form, usage
}

// ShowHelp prints the help of the last command of a path.
func (e *Env) ShowHelp(path []*Command) error {
	c := path[len(path)-1]
	out := tabwriter.NewWriter(e.Stdout, 0, 0, 3, ' ', 0)
	form := c.Args
	if c.Commands != nil {
		form = "COMMAND"
	}
	text := fmt.Sprintf("%s\n\nUsage: %s\n", c.Summary, strings.Join(strings.Fields(nameOf(path)+" "+form+" [FLAGS]"), " "))
	if c.Help != "" {
		text += "\n" + c.Help + "\n"
	}
	if c.Commands != nil {
		text += "\nCommands:\n"
	}
	for _, sub := range c.Commands {
		if !sub.Hidden {
			text += "  " + sub.Name + "\t" + sub.Summary + "\n"
		}
	}
	text += flagsHelp("Flags", c.Flags)
	if sub := c.Find(c.Default); sub != nil {
		text += flagsHelp("With no command, it is "+sub.Name, sub.Flags)
	}
	if len(path) == 1 {
		text += flagsHelp("Flags of every command", e.GlobalFlags())
	}
	text += "\nExamples:\n  " + strings.Join(c.Examples, "\n  ") + "\n"
	if len(path) > 1 {
		text += "\nEvery command also takes -C, --project, --agent, --format and --json.\n"
	}
	if _, err := out.Write([]byte(text)); err != nil {
		return err
	}
	return out.Flush()
}

func flagsHelp(title string, flags []Flag) string {
	if len(flags) == 0 {
		return ""
	}
	text := "\n" + title + ":\n"
	for _, flag := range flags {
		form, usage := FlagHelp(flag)
		text += "  " + form + "\t" + usage + "\n"
	}
	return text
}

// Walk passes to visit a command and all below it that are not hidden, each
// with its full name.
func Walk(c *Command, visit func(name string, c *Command)) {
	visit(c.Name, c)
	for _, sub := range c.Commands {
		if !sub.Hidden {
			Walk(sub, func(name string, below *Command) { visit(c.Name+" "+name, below) })
		}
	}
}
