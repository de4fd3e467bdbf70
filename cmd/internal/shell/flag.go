package shell

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/args"
)

// newFlag returns the flag that gives its values to v.
func newFlag(v *value, names, usage string) cli.Flag {
	all := strings.Fields(names)
	v.name = all[0]
	v.usage = usage

	return &cli.GenericFlag{Name: all[0], Aliases: all[1:], Usage: usage, Destination: v}
}

// Func is a flag that passes its value to set. Here and below, names is the name and then
// any aliases, with spaces between, and a word of usage in backquotes stands for the value.
func Func(set func(string) error, names, usage string) cli.Flag {
	return newFlag(&value{set: set}, names, usage)
}

// Each is Func for a flag that may be repeated. Any other refuses a second
// value, which would silently displace the first.
func Each(set func(string) error, names, usage string) cli.Flag {
	return newFlag(&value{set: set, repeats: true}, names, usage)
}

// Switch is a flag without a value, though "--name=false" turns it off.
func Switch(into *bool, names, usage string) cli.Flag {
	set := func(text string) (err error) {
		if *into, err = strconv.ParseBool(text); err != nil {
			return errors.New("it must be true or false")
		}
		return nil
	}

	return newFlag(&value{set: set, isSwitch: true}, names, usage)
}

// Text is a flag with a text.
func Text(into *string, names, usage string) cli.Flag {
	return Func(func(text string) error {
		*into = text
		return nil
	}, names, usage)
}

// Optional is a flag with a text that may be empty, which differs from absent.
func Optional(into **string, names, usage string) cli.Flag {
	return Func(func(text string) error {
		*into = &text
		return nil
	}, names, usage)
}

// Int is a flag with a whole number.
func Int(into *int, names, usage string) cli.Flag {
	return Func(func(text string) (err error) {
		*into, err = wholeNumber(text)
		return err
	}, names, usage)
}

// OptionalInt is Int for a number whose 0 differs from absent.
func OptionalInt(into **int, names, usage string) cli.Flag {
	return Func(func(text string) error {
		n, err := wholeNumber(text)
		*into = &n
		return err
	}, names, usage)
}

func wholeNumber(text string) (int, error) {
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil {
		return 0, errors.New("it must be a whole number")
	}
	return int(n), nil
}

// Float is a flag with a number.
func Float(into *float64, names, usage string) cli.Flag {
	return Func(func(text string) (err error) {
		*into, err = strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(*into) || math.IsInf(*into, 0) {
			return errors.New("it must be a number")
		}
		return nil
	}, names, usage)
}

// List is a flag that may be repeated. A comma is part of a value.
func List(into *[]string, names, usage string) cli.Flag {
	return Each(func(text string) error {
		*into = append(*into, text)
		return nil
	}, names, usage)
}

// Words is List for values that hold no comma, so that one can part them.
func Words(into *[]string, names, usage string) cli.Flag {
	return Each(func(text string) error {
		*into = slices.Concat(*into, strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' }))
		return nil
	}, names, usage)
}

// Pairs is a flag of the form KEY=VALUE that may be repeated.
func Pairs(into *args.Object, names, usage string) cli.Flag {
	return Each(func(text string) error {
		key, value, err := CutPair(text)
		if into.Get(key) != nil {
			return errors.New("that key is given twice")
		}
		*into = into.With(key, value)
		return err
	}, names, usage)
}

// Lines is a flag of the form A:B, A: or A. An open end is 0.
func Lines(start, end *int, names, usage string) cli.Flag {
	return Func(func(text string) (err error) {
		first, last, isRange := strings.Cut(strings.Replace(text, "-", ":", 1), ":")
		*start, err = wholeNumber(first)
		if !isRange {
			*end = *start
		} else if last != "" && err == nil {
			*end, err = wholeNumber(last)
		}

		isBackwards := last != "" && *end < *start
		if err != nil || *start < 1 || isBackwards {
			return errors.New("it must be lines such as 12 or 12:15, counted from 1")
		}
		return nil
	}, names, usage)
}

// CutPair reads KEY=VALUE.
func CutPair(text string) (key, value string, err error) {
	key, value, found := strings.Cut(text, "=")
	if !found || key == "" {
		return "", "", errors.New("it must have the form KEY=VALUE")
	}
	return key, value, nil
}
