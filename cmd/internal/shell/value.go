package shell

import (
	"slices"

	"github.com/urfave/cli/v2"
)

// value is the Destination of a cli.GenericFlag. It sets a field of a request.
type value struct {
	name     string
	usage    string
	set      func(string) error
	isSwitch bool
	repeats  bool
	uses     []*flagUse // Those that urfave/cli has yet to parse.
}

// flagUse is one place where a flag stands in a command line.
type flagUse struct {
	command string            // The full name of the command up to there, for a hint.
	given   map[string]string // The value of each flag so far. All uses in a line share it.
	err     error             // Why its value was refused.
}

// aliasCopy is what urfave/cli passes to Set when it copies a flag's value to
// the flag's aliases. No word of a command line can hold a NUL.
const aliasCopy = "\x00"

// Set implements cli.Generic. A refusal is kept for later rather than returned,
// because parsing would stop there, short of a --json that says how to print it.
func (v *value) Set(text string) error {
	if text == aliasCopy {
		return nil
	}

	use := v.uses[0]
	v.uses = v.uses[1:]
	use.err = v.take(text, use)

	return nil
}

func (v *value) take(text string, use *flagUse) error {
	earlier, wasGiven := use.given[v.name]
	if wasGiven && earlier != text && !v.repeats {
		return Usage("--%s is given twice, and takes one value", v.name).WithHint("%s --help", use.command)
	}
	use.given[v.name] = text

	if err := v.checkText(text); err != nil {
		return err
	}
	if err := v.set(text); err != nil {
		return Usage("cannot take %.100q for --%s: %v", text, v.name, err).WithHint("%s --help", use.command)
	}

	return nil
}

// String implements cli.Generic. A flag's usage names its default.
func (v *value) String() string { return "" }

// Serialize implements cli.Serializer, so that a list gets no second copy of a value.
func (v *value) Serialize() string { return aliasCopy }

// valueOf returns nil for a flag that this package did not make.
func valueOf(flag cli.Flag) *value {
	generic, ok := flag.(*cli.GenericFlag)
	if !ok {
		return nil
	}

	v, _ := generic.Destination.(*value)
	return v
}

// TakesValue reports whether a flag is followed by a value.
func TakesValue(flag cli.Flag) bool {
	if v := valueOf(flag); v != nil {
		return !v.isSwitch
	}

	described, ok := flag.(cli.DocGenerationFlag)
	return ok && described.TakesValue()
}

// FindFlag returns the flag of a name or alias, or nil.
func FindFlag(flags []cli.Flag, name string) cli.Flag {
	i := slices.IndexFunc(flags, func(flag cli.Flag) bool { return slices.Contains(flag.Names(), name) })
	if i < 0 {
		return nil
	}

	return flags[i]
}

// LongForms returns each flag as --name.
func LongForms(flags []cli.Flag) []string {
	var forms []string
	for _, flag := range flags {
		forms = append(forms, "--"+flag.Names()[0])
	}

	return forms
}
