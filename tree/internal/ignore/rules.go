// Package ignore matches paths against gitignore patterns, as git does.
//
// It is made for a walk that never enters an ignored folder: a question is about one entry, and the
// folders above it are not checked again. That, an index on a name's last byte, and core.ignoreCase
// are what the general-purpose matchers lack.
package ignore

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

type pattern struct {
	glob       Glob
	negated    bool
	folderOnly bool
	anchored   bool // matched against the path below the file's folder, not against the name
}

// buckets keeps the lower-case letters apart, and the index small enough for hundreds of files.
const buckets = 32

// Rules is a stack of ignore files in which a later one overrides those before it. It is immutable,
// and nil is the empty stack.
type Rules struct {
	outer    *Rules
	base     int // the length of the path of the file's folder, with its slash
	patterns []pattern
	endingIn [buckets][]int32 // the patterns that need one last byte, by its bucket
	open     []int32          // the patterns that allow several
}

// Push returns the stack with one more file on top, which governs the folder whose path, with its
// slash, is base bytes long. Invalid lines are left out and reported, without their text.
func (r *Rules) Push(text string, base int, fold bool) (*Rules, []error) {
	top := &Rules{outer: r, base: base}
	problems := checkEncoding(text)

	number := 0
	for line := range strings.SplitSeq(strings.TrimPrefix(text, "\ufeff"), "\n") {
		number++
		if err := top.add(line, fold); err != nil {
			problems = append(problems, fmt.Errorf("line %d: %w", number, err))
		}
	}

	if len(top.patterns) == 0 {
		return r, problems
	}
	return top, problems
}

// Check reports what is wrong with a single pattern.
func Check(pattern string) error {
	if strings.ContainsAny(pattern, "\n\x00") {
		return errors.New("the pattern has a line break or a NUL")
	}
	return new(Rules).add(pattern, false)
}

func checkEncoding(text string) []error {
	switch {
	case strings.HasPrefix(text, "\xff\xfe"), strings.HasPrefix(text, "\xfe\xff"):
		return []error{errors.New("the file is UTF-16, which git cannot read; save it as UTF-8")}
	case strings.Contains(text, "\x00"):
		return []error{errors.New("the file has NUL bytes, as UTF-16 does, and git ends a line at each; save it as UTF-8")}
	}
	return nil
}

func (r *Rules) add(line string, fold bool) error {
	line, _, _ = strings.Cut(strings.TrimSuffix(line, "\r"), "\x00")
	line = trimSpaces(line)
	if line == "" || line[0] == '#' {
		return nil
	}

	var p pattern
	line, p.negated = strings.CutPrefix(line, "!")
	line, p.folderOnly = strings.CutSuffix(line, "/")
	p.anchored = strings.Contains(line, "/")
	line = strings.TrimPrefix(line, "/")
	if line == "" {
		return errors.New("the pattern is empty")
	}

	// Git globs only what follows the literal start of a pattern, so the stars in "a**/b" cross folders.
	var err error
	if p.glob, err = compileGlob(line, fold, strings.IndexAny(line, `*?[\`)); err != nil {
		return err
	}

	index := int32(len(r.patterns))
	r.patterns = append(r.patterns, p)
	if last, ok := p.glob.lastByte(); ok {
		r.endingIn[last%buckets] = append(r.endingIn[last%buckets], index)
	} else {
		r.open = append(r.open, index)
	}
	return nil
}

// trimSpaces drops trailing spaces, but for one that a backslash escapes.
func trimSpaces(line string) string {
	trimmed := strings.TrimRight(line, " ")
	backslashes := len(trimmed) - len(strings.TrimRight(trimmed, `\`))
	if backslashes%2 == 1 && len(trimmed) < len(line) {
		return line[:len(trimmed)+1]
	}
	return trimmed
}

// Ignores reports whether the entry at path, whose name is path[nameAt:], is ignored. The entry must
// lie below the folder of every file on the stack.
func (r *Rules) Ignores(path []byte, nameAt int, isFolder bool) bool {
	name := path[nameAt:]
	for ; r != nil; r = r.outer {
		below := path[r.base:]
		last := r.lastMatch(r.endingIn[name[len(name)-1]%buckets], -1, below, name, isFolder)
		last = r.lastMatch(r.open, last, below, name, isFolder)
		if last >= 0 {
			return !r.patterns[last].negated
		}
	}
	return false
}

// lastMatch returns the last of the candidates that matches, or best if that comes later.
func (r *Rules) lastMatch(candidates []int32, best int32, path, name []byte, isFolder bool) int32 {
	for _, index := range slices.Backward(candidates) {
		if index < best {
			break
		}

		p := &r.patterns[index]
		text := name
		if p.anchored {
			text = path
		}
		if (isFolder || !p.folderOnly) && p.glob.Match(text) {
			return index
		}
	}
	return best
}
