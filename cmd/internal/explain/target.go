package explain

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"scribe/cmd/internal/symbols"
	"scribe/store"
)

// Target is what is asked about: a file or a folder, or some lines of a file.
type Target struct {
	Path        string
	First, Last int    // Both are 0 for all of it.
	Symbol      string // The definition that the lines are.
}

// ParseTarget reads PATH, PATH:LINE, PATH:A-B, PATH:SYMBOL and a compiler's
// PATH:LINE:COLUMN. A path that exists is never split, whatever colons it has.
func ParseTarget(typed string, exists func(path string) bool) (Target, error) {
	if exists(typed) {
		return Target{Path: typed}, nil
	}

	for at := len(typed) - 1; at > 0; at-- {
		if typed[at] == ':' && exists(typed[:at]) {
			return partOf(typed[:at], typed[at+1:])
		}
	}

	// Of a file that is not on the disk, the name ends at its first colon. That of a drive does not count.
	name := strings.LastIndexAny(typed, `/\`) + 1
	if file, part, hasPart := strings.Cut(typed[name:], ":"); hasPart && file != "" {
		return partOf(typed[:name]+file, part)
	}
	return Target{Path: typed}, nil
}

// partOf reads what follows a path.
func partOf(path, part string) (Target, error) {
	lines, _, _ := strings.Cut(part, ":")
	if strings.Trim(lines, "0123456789-,") != "" {
		return Target{Path: path, Symbol: part}, nil
	}

	from, to, isRange := strings.Cut(lines, "-")
	if !isRange {
		to = from
	}
	first, badFirst := strconv.Atoi(from)
	last, badLast := strconv.Atoi(to)

	switch {
	case badFirst != nil || badLast != nil:
		return Target{}, store.Invalid("%q is no line, range or symbol", part).WithHint("write PATH:12, PATH:12-20 or PATH:NAME")
	case first < 1:
		return Target{}, store.Invalid("lines count from 1")
	case last < first:
		return Target{}, store.Invalid("the range %s ends before it starts", lines)
	}
	return Target{Path: path, First: first, Last: last}, nil
}

// IsPart reports whether the target is some lines of a file.
func (t Target) IsPart() bool {
	return t.First > 0 || t.Symbol != ""
}

// within checks the target against its file, and gives a symbol its lines. It
// also returns the names of the definitions that hold the lines.
func (t Target) within(content []byte) (Target, []string, error) {
	defined := symbols.Find(t.Path, content)
	if t.Symbol != "" {
		symbol, err := t.lookUp(defined)
		if err != nil {
			return t, nil, err
		}
		t.First = symbol.Line
		t.Last = symbol.EndLine
	}

	count := 0
	for range bytes.Lines(content) {
		count++
	}
	if t.First > count {
		return t, nil, store.Errorf("LINE_NOT_FOUND", "%s has no line %d: its last is %d", t.Path, t.First, count)
	}
	t.Last = min(t.Last, count)

	var names []string
	for _, symbol := range defined {
		if symbol.Line <= t.Last && t.First <= symbol.EndLine {
			names = append(names, symbol.Name)
		}
	}
	return t, names, nil
}

func (t Target) lookUp(defined []symbols.Symbol) (symbols.Symbol, error) {
	if !symbols.Knows(t.Path) {
		return symbols.Symbol{}, store.Errorf("SYMBOL_NOT_FOUND", "scribe cannot find definitions in a file like %s", t.Path).
			WithHint("give a line, as in %s:12", t.Path)
	}

	found := symbols.Lookup(defined, t.Symbol)
	if len(found) == 0 {
		var names []string
		for _, symbol := range defined {
			names = append(names, symbol.Name)
		}
		return symbols.Symbol{}, store.Errorf("SYMBOL_NOT_FOUND", "%s does not define %s", t.Path, t.Symbol).WithChoices(t.Symbol, names)
	}

	// A name without a parent means the definition that has none, if there is one.
	var meant []symbols.Symbol
	for _, symbol := range found {
		if symbol.Parent == "" {
			meant = append(meant, symbol)
		}
	}
	if len(meant) == 0 {
		meant = found
	}
	return t.oneOf(meant)
}

// oneOf joins the overloads of a name, and refuses definitions that only share it.
func (t Target) oneOf(found []symbols.Symbol) (symbols.Symbol, error) {
	const overloadGap = 30 // Lines, which leaves room for a comment.

	whole := found[0]
	areOverloads := true
	var choices []string
	for _, symbol := range found {
		isInside := symbol.EndLine <= found[0].EndLine && symbol.Parent == whole.Name // As a constructor is in its class.
		isOverload := symbol.Parent == whole.Parent && symbol.Line <= whole.EndLine+overloadGap
		areOverloads = areOverloads && (isInside || isOverload)
		whole.EndLine = max(whole.EndLine, symbol.EndLine)

		name := strings.TrimPrefix(symbol.Parent+"."+symbol.Name, ".")
		choices = append(choices, fmt.Sprintf("%s (lines %d-%d)", name, symbol.Line, symbol.EndLine))
	}

	if !areOverloads {
		return whole, store.Errorf("SYMBOL_AMBIGUOUS", "%s defines %s %d times", t.Path, t.Symbol, len(found)).
			WithHint("ask for one of: %s", strings.Join(choices[:min(len(choices), 20)], ", "))
	}
	return whole, nil
}
