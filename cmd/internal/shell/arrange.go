package shell

import (
	"slices"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"
)

// commandLine is the words of a command line, sorted by kind. People put flags
// anywhere, while urfave/cli reads each only right after its command's name.
type commandLine struct {
	globalFlags []cli.Flag
	path        []*cli.Command // From the root to the command that is to run.

	globals    []string // The global flags, each as --name=value.
	commands   []string // The names of the subcommands, and their own flags.
	positional []string

	hasFlags  bool // The command has had a flag of its own, so no subcommand can follow.
	wantsHelp bool
	err       error // About the first word that has no place.

	uses  []*flagUse // The flags that stand before that word, in their order.
	given map[string]string
}

// arrange sorts the words. It sets no flag and reads no value. It goes on after
// an error, so that even that is printed as the global flags ask.
func arrange(root *cli.Command, globalFlags []cli.Flag, words []string) *commandLine {
	line := &commandLine{globalFlags: globalFlags, path: []*cli.Command{root}, given: map[string]string{}}

	for len(words) > 0 {
		word := words[0]
		words = words[1:]

		switch {
		case word == "--":
			line.positional = append(line.positional, words...)
			words = nil
		case line.asksForHelp(word):
			line.wantsHelp = true
		case isFlag(word):
			words = line.takeFlag(word, words)
		default:
			words = line.takeWord(word, words)
		}
	}

	if !line.wantsHelp {
		line.enterDefault()
	}

	return line
}

// words returns the line in the order that urfave/cli reads, without the program's name.
func (l *commandLine) words() []string {
	if l.command().SkipFlagParsing {
		return slices.Concat(l.globals, l.commands, l.positional)
	}

	return slices.Concat(l.globals, l.commands, []string{"--"}, l.positional)
}

func (l *commandLine) command() *cli.Command {
	return l.path[len(l.path)-1]
}

func (l *commandLine) enter(sub *cli.Command) {
	l.path = append(l.path, sub)
	l.commands = append(l.commands, sub.Name)
}

func (l *commandLine) enterDefault() {
	if sub := withRole(l.command(), defaultRole); sub != nil {
		l.enter(sub)
	}
}

func (l *commandLine) fail(err error) {
	if l.err == nil {
		l.err = err
	}
}

// firstError returns, once the flags are parsed, the error of the leftmost wrong word.
func (l *commandLine) firstError() error {
	for _, use := range l.uses {
		if use.err != nil {
			return use.err
		}
	}

	return l.err
}

// asksForHelp takes a bare "help" only where a command's name could stand.
func (l *commandLine) asksForHelp(word string) bool {
	if word == "help" {
		return IsGroup(l.command())
	}

	return word == "-h" || word == "--help"
}

// takeWord places a word that is no flag, and returns the words that are left.
func (l *commandLine) takeWord(word string, rest []string) []string {
	c := l.command()
	if !IsGroup(c) {
		l.positional = append(l.positional, word)
		return rest
	}

	if sub := Find(c, word); sub != nil && !l.hasFlags {
		l.enter(sub)
		return rest
	}

	fallback := withRole(c, fallbackRole)
	if fallback == nil {
		l.fail(Unknown(c, word))
		return rest
	}

	if word == "" && len(rest) == 0 {
		return nil // An empty variable in a script names no command.
	}

	l.enter(fallback)
	l.positional = append([]string{word}, rest...)
	if l.wantsHelp {
		l.positional = append(l.positional, "--help")
		l.wantsHelp = false
	}

	return nil
}

// takeFlag places a flag with its value, and returns the words that are left.
func (l *commandLine) takeFlag(word string, rest []string) []string {
	name, value, hasValue := splitFlag(word)

	global := FindFlag(l.globalFlags, name)
	if global == nil {
		l.enterDefault()
	}

	flag := FindFlag(l.command().Flags, name)
	isOwn := flag != nil
	if isOwn {
		l.hasFlags = true
	} else {
		flag = global
	}

	switch {
	case flag == nil:
		l.fail(l.unknownFlag(word, name))
		return rest
	case hasValue:
	case !TakesValue(flag):
		value = "true"
	case len(rest) == 0:
		l.fail(Usage("the flag %s needs a value", word).WithHint("%s --help", nameOf(l.path)))
		return rest
	default:
		value = rest[0]
		rest = rest[1:]
	}

	// urfave/cli refuses two names of one flag in a line, so it gets only the first.
	joined := "--" + flag.Names()[0] + "=" + value
	if isOwn {
		l.commands = append(l.commands, joined)
	} else {
		l.globals = append(l.globals, joined)
	}
	l.noteUse(flag)

	return rest
}

// unknownFlag returns the error for a flag that the command does not have.
func (l *commandLine) unknownFlag(word, name string) error {
	c := l.command()
	typed, _, _ := strings.Cut(word, "=")
	err := Usage("%s has no flag %s", c.Name, typed)

	// After the name of another program, the flag is most likely that program's.
	if c.ArgsUsage == "COMMAND..." && len(l.positional) > 0 {
		return err.WithHint("put -- before the command: %s -- %s ...", nameOf(l.path), l.positional[0])
	}
	return err.WithChoices("--"+name, LongForms(slices.Concat(c.Flags, l.globalFlags)))
}

func (l *commandLine) noteUse(flag cli.Flag) {
	use := &flagUse{command: nameOf(l.path), given: l.given}
	if v := valueOf(flag); v != nil {
		v.uses = append(v.uses, use)
	}
	if l.err == nil {
		l.uses = append(l.uses, use)
	}
}

// isFlag does not take "-", "-5" or "- a bullet" for one.
func isFlag(word string) bool {
	if !strings.HasPrefix(word, "-") {
		return false
	}

	name, _, _ := splitFlag(word)
	return name != "" && unicode.IsLetter(rune(name[0])) && !strings.ContainsFunc(name, unicode.IsSpace)
}

// splitFlag reads --name, --name=value, the same with one dash, and -n5.
func splitFlag(word string) (name, value string, hasValue bool) {
	endsInNumber := len(word) > 2 && strings.Trim(word[2:], "0123456789") == ""
	if endsInNumber && word[1] != '-' {
		return word[1:2], word[2:], true
	}

	return strings.Cut(strings.TrimPrefix(word[1:], "-"), "=")
}
