package splice

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// TOMLList is some strings in an array of a TOML file.
type TOMLList struct {
	// Table holds the bare keys of the table that has the array.
	Table  []string
	Key    string
	Values []string
}

// Snippet returns the array with its table's header.
func (l TOMLList) Snippet() string {
	return l.header() + "\n" + l.Key + " = " + QuotedList(l.Values)
}

func (l TOMLList) header() string {
	return "[" + dotted(l.Table) + "]"
}

// Add puts the strings that the array lacks first in it, making the array and its table if need be.
func (l TOMLList) Add(text string) (string, error) {
	statements, err := parseTOML(text)
	if err != nil {
		return "", err
	}

	path := slices.Concat(l.Table, []string{l.Key})
	header := -1
	for _, s := range statements {
		switch {
		case slices.Equal(s.path, path):
			return l.extend(text, s)
		case s.isClosed() && hasPrefix(l.Table, s.path):
			return "", errorAt(text, s.start, "%s is written in a form that a key cannot be added to", dotted(s.path))
		case slices.Equal(s.path, l.Table):
			header = s.start
		}
	}

	lines := slices.Concat([]string{l.Key + " = ["}, tomlElements(l.Values), []string{"]"})
	if header >= 0 {
		return insertBelow(text, header, marked(lines...)), nil
	}

	// A table that dotted keys have made cannot also have a header.
	for _, s := range statements {
		if s.kind == unstable.KeyValue && s.depth < len(l.Table) && hasPrefix(s.path, l.Table) {
			return "", errorAt(text, s.start, "%s is written in a form that a key cannot be added to", dotted(l.Table))
		}
	}
	return appendBlock(text, marked(slices.Insert(lines, 0, l.header())...)), nil
}

func (l TOMLList) extend(text string, array statement) (string, error) {
	if array.opening < 0 {
		return "", errorAt(text, array.start, "%s should be an array", l.Key)
	}

	missing := lacking(array.strings, l.Values)
	if len(missing) == 0 {
		return text, nil
	}

	lines := marked(tomlElements(missing)...)
	inside := array.opening + len("[")
	if rest := strings.TrimSpace(text[inside:lineStop(text, inside)]); rest == "" || rest[0] == '#' {
		return insertBelow(text, inside, lines), nil
	}
	return text[:inside] + inStyleOf(text, "\n"+lines+"\n  ") + text[inside:], nil
}

func tomlElements(values []string) []string {
	lines := make([]string, len(values))
	for i, value := range values {
		lines[i] = "  " + strconv.Quote(value) + ","
	}
	return lines
}

// Remove cuts out the lines that Add wrote, unless that would break the file or move a key to another table.
func (l TOMLList) Remove(text string) (string, error) {
	before, err := parseTOML(text)
	if err != nil {
		return "", err
	}

	return removeMarked(text, func(rest string) bool {
		after, err := parseTOML(rest)
		hasMoved := func(s statement) bool {
			return !slices.ContainsFunc(before, func(old statement) bool { return slices.Equal(old.path, s.path) })
		}
		return err == nil && !slices.ContainsFunc(after, hasMoved)
	})
}
