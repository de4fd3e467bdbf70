package splice

import "strings"

// Table is a table of a TOML file.
type Table struct {
	// Path holds its bare keys.
	Path []string
	// Lines set one key each.
	Lines []string
	// Former, if given, is earlier Lines. Add replaces them, and Remove takes them too.
	Former []string
}

// Snippet returns the table with its header.
func (t Table) Snippet() string {
	return "[" + dotted(t.Path) + "]\n" + strings.Join(t.Lines, "\n")
}

// Add appends the table.
func (t Table) Add(text string) (string, error) {
	statements, err := parseTOML(text)
	if err != nil {
		return "", err
	}

	start, stop, err := t.find(text, statements)
	if start >= 0 && t.isFormer(text[start:stop]) {
		return text[:start] + inStyleOf(text, t.Snippet()) + text[stop:], nil
	}
	if start >= 0 || err != nil {
		return text, err
	}

	for _, s := range statements {
		if s.isClosed() && hasPrefix(t.Path, s.path) {
			return "", errorAt(text, s.start, "%s is written in a form that a table cannot be added to", dotted(s.path))
		}
	}
	return appendBlock(text, t.Snippet()), nil
}

// Remove cuts out the table.
func (t Table) Remove(text string) (string, error) {
	statements, err := parseTOML(text)
	if err != nil {
		return "", err
	}

	start, stop, err := t.find(text, statements)
	if start < 0 {
		return text, err
	}
	return cutBlock(text, start, stop), nil
}

// find returns the lines of the table, or a start of -1. With any change or
// addition, even a comment, the table has become the owner's. Layout and the
// kind of quotes are left to formatters.
func (t Table) find(text string, statements []statement) (start, stop int, err error) {
	start = -1

	for _, s := range statements {
		if hasPrefix(s.path, t.Path) {
			if start < 0 {
				start = s.start
			}
			stop = s.stop
		}
	}

	if start >= 0 && withoutLayout(text[start:stop]) != withoutLayout(t.Snippet()) && !t.isFormer(text[start:stop]) {
		return -1, 0, ErrTaken
	}
	return start, stop, nil
}

func (t Table) isFormer(table string) bool {
	former := Table{Path: t.Path, Lines: t.Former}
	return t.Former != nil && withoutLayout(table) == withoutLayout(former.Snippet())
}

func withoutLayout(table string) string {
	packed := strings.Join(strings.Fields(table), "")
	return strings.NewReplacer("'", `"`, ",]", "]").Replace(packed)
}
