package lineage

import (
	"fmt"
	"strconv"
	"strings"
)

// version is as much of a file, before or after a change, as a patch shows.
type version struct {
	path  string
	lines []patchLine
}

// patchLine is a line of a version.
type patchLine struct {
	Line
	changed bool // The other version lacks it.
	place   int  // How many unchanged lines are above it, which is the same in both versions.
}

// parsePatch returns the old and the new version of each file in a patch.
func parsePatch(patch string) (before, after []version) {
	var removed, added cursor
	place := 0

	for line := range strings.SplitSeq(patch, "\n") {
		inHunk := removed.left > 0 || added.left > 0
		switch {
		case line == "" || line[0] == '\\':
		case inHunk && line[0] == '-':
			removed.add(before, patchLine{Line: Line{Text: line[1:]}, changed: true, place: place})
		case inHunk && line[0] == '+':
			added.add(after, patchLine{Line: Line{Text: line[1:]}, changed: true, place: place})
		case inHunk:
			removed.add(before, patchLine{Line: Line{Text: line[1:]}, place: place})
			added.add(after, patchLine{Line: Line{Text: line[1:]}, place: place})
			place++
		case strings.HasPrefix(line, "--- "):
			before = append(before, version{path: headerPath(line)})
		case strings.HasPrefix(line, "+++ "):
			after = append(after, version{path: headerPath(line)})
		case strings.HasPrefix(line, "@@ -"):
			spans := strings.Fields(line)
			removed = cursorAt(spans[1])
			added = cursorAt(spans[2])
		}
	}
	return before, after
}

// cursor is a place in one side of a hunk.
type cursor struct {
	number, left int
}

// cursorAt reads a span such as "-12,3". Without a count it is one line.
func cursorAt(span string) cursor {
	at := cursor{left: 1}
	_, _ = fmt.Sscanf(span[1:], "%d,%d", &at.number, &at.left) // It fills what is there.

	return at
}

func (at *cursor) add(versions []version, line patchLine) {
	line.Number = at.number
	last := &versions[len(versions)-1]
	last.lines = append(last.lines, line)

	at.number++
	at.left--
}

// headerPath reads a line such as "--- a/main.go". The path of an absent file is empty.
func headerPath(line string) string {
	name := unquoted(strings.TrimSuffix(line[len("--- "):], "\t"))
	if name == "/dev/null" {
		return ""
	}
	return name[len("a/"):]
}

// unquoted reads a path as git prints it.
func unquoted(name string) string {
	if plain, err := strconv.Unquote(name); err == nil && name[0] == '"' {
		return plain
	}
	return name
}
