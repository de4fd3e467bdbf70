package shell

import (
	"slices"
	"strings"
	"unicode"
)

// commandLine is what is left of a command line once its flags are set. They
// may stand anywhere.
type commandLine struct {
	path       []*Command
	positional []string
	hasFlags   bool // The command has had one of its own, so no subcommand can follow.
	help       bool
	other      string            // A name for Command.Other.
	given      map[string]string // The value of each flag so far.
}

// FindFlag returns the flag of a name or alias, or nil.
func FindFlag(flags []Flag, name string) *Flag {
	if i := slices.IndexFunc(flags, func(f Flag) bool { return slices.Contains(f.Names, name) }); i >= 0 {
		return &flags[i]
	}
	return nil
}

// isFlag does not take "-", "-5" or "- a bullet" for one.
func isFlag(word string) bool {
	name, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(word, "-"), "-"), "=")
	return strings.HasPrefix(word, "-") && name != "" && unicode.IsLetter(rune(name[0])) && !strings.ContainsFunc(name, unicode.IsSpace)
}

// arrange goes on after an error, so that even that is printed as the global
// flags ask.
func arrange(root *Command, globals []Flag, args []string) (line commandLine, first error) {
	line.path = []*Command{root}
	line.given = map[string]string{}
	for len(args) > 0 && line.other == "" {
		word := args[0]
		args = args[1:]
		var err error
		switch {
		case word == "--":
			line.positional = append(line.positional, args...)
			args = nil
		case word == "-h" || word == "--help" || (word == "help" && line.command().Commands != nil):
			line.help = true
		case isFlag(word):
			args, err = line.takeFlag(globals, word, args)
		default:
			err = line.takeWord(word, args)
		}
		if first == nil {
			first = err
		}
	}
	if !line.help && line.other == "" {
		line.descend()
	}
	return line, first
}

func (l *commandLine) command() *Command {
	return l.path[len(l.path)-1]
}

// descend moves from a group to its default command, if it has one.
func (l *commandLine) descend() {
	if sub := l.command().Find(l.command().Default); sub != nil {
		l.path = append(l.path, sub)
	}
}

func (l *commandLine) takeWord(word string, rest []string) error {
	c := l.command()
	switch sub := c.Find(word); {
	case c.Commands == nil:
		l.positional = append(l.positional, word)
	case sub != nil && !l.hasFlags:
		l.path = append(l.path, sub)
	case c.Other != nil:
		l.other = word
		l.positional = rest
		if l.help {
			l.positional = append(rest, "--help")
		}
	default:
		return c.Unknown(word)
	}
	return nil
}

func (l *commandLine) takeFlag(globals []Flag, word string, rest []string) ([]string, error) {
	name, value, hasValue := strings.Cut(strings.TrimPrefix(word[1:], "-"), "=")
	if word[1] != '-' && len(word) > 2 && strings.Trim(word[2:], "0123456789") == "" {
		name = word[1:2]
		value = word[2:]
		hasValue = true // As in -n5.
	}
	if FindFlag(globals, name) == nil {
		l.descend()
	}
	flag := FindFlag(l.command().Flags, name)
	l.hasFlags = l.hasFlags || flag != nil
	if flag == nil {
		flag = FindFlag(globals, name)
	}
	switch {
	case flag == nil:
		var known []string
		for _, f := range slices.Concat(l.command().Flags, globals) {
			known = append(known, "--"+f.Names[0])
		}
		return rest, Usage("%s has no flag %s", l.command().Name, strings.SplitN(word, "=", 2)[0]).WithChoices("--"+name, known)
	case hasValue:
	case !flag.TakesValue:
		value = "true"
	case len(rest) == 0:
		return rest, Usage("the flag %s needs a value", word).WithHint("%s --help", nameOf(l.path))
	default:
		value = rest[0]
		rest = rest[1:]
	}
	if earlier, ok := l.given[flag.Names[0]]; ok && earlier != value && !flag.repeats {
		return rest, Usage("--%s is given twice, and takes one value", flag.Names[0]).WithHint("%s --help", nameOf(l.path))
	}
	l.given[flag.Names[0]] = value
	if err := flag.checkValue(value); err != nil {
		return rest, err
	}
	if err := flag.set(value); err != nil {
		return rest, Usage("cannot take %.100q for --%s: %v", value, flag.Names[0], err).WithHint("%s --help", nameOf(l.path))
	}
	return rest, nil
}
