package ignore

import (
	"bytes"
	"errors"
	"strings"
)

type stepKind uint8

const (
	literal  stepKind = iota // one given byte
	oneOf                    // one byte of a set: ? or [...]
	star                     // any run of bytes within a name
	anything                 // any run of bytes, slashes too
	folders                  // "**/": nothing, or any run that ends in a slash
)

type step struct {
	kind stepKind
	char byte
	set  *byteSet
}

// A Glob is a compiled pattern in git's dialect. It matches bytes, not characters, and takes at most
// time proportional to its length times the text's.
type Glob struct {
	prefix, suffix []byte
	steps          []step // what lies between prefix and suffix
	needle         []byte // the longest literal run in steps, which rejects most texts at once
}

// CompileGlob compiles pattern. With fold, the texts given to Match must have been through Fold.
func CompileGlob(pattern string, fold bool) (Glob, error) {
	return compileGlob(pattern, fold, 0)
}

// compileGlob lets "**" cross folders at the offset start, as well as after a slash.
func compileGlob(pattern string, fold bool, start int) (Glob, error) {
	steps := make([]step, 0, len(pattern))
	for i := 0; i < len(pattern); {
		next := step{kind: literal, char: pattern[i]}
		width := 1

		switch pattern[i] {
		case '\\':
			if i+1 == len(pattern) {
				return Glob{}, errors.New("the pattern ends in a backslash")
			}
			// Git does not fold an escaped letter.
			next.char = pattern[i+1]
			width = 2
		case '?':
			next = step{kind: oneOf, set: new(byteSet).complement()}
		case '[':
			set, n, err := parseBracket(pattern[i:], fold)
			if err != nil {
				return Glob{}, err
			}
			next = step{kind: oneOf, set: set}
			width = n
		case '*':
			startsName := i == 0 || i == start || pattern[i-1] == '/'
			next.kind, width = parseStars(pattern[i:], startsName)
		default:
			if fold {
				next.char = lower(next.char)
			}
		}

		steps = append(steps, next)
		i += width
	}
	return splitLiterals(steps), nil
}

func parseStars(pattern string, startsName bool) (kind stepKind, width int) {
	rest := strings.TrimLeft(pattern, "*")
	width = len(pattern) - len(rest)
	switch {
	case width == 1 || !startsName:
		return star, width
	case strings.HasPrefix(rest, "/"):
		return folders, width + 1
	case rest == "" || strings.HasPrefix(rest, `\/`):
		return anything, width
	}
	return star, width
}

func splitLiterals(steps []step) Glob {
	var g Glob
	g.prefix = leadingLiteral(steps)
	steps = steps[len(g.prefix):]

	end := len(steps)
	for end > 0 && steps[end-1].kind == literal {
		end--
	}
	g.steps = steps[:end]
	g.suffix = leadingLiteral(steps[end:])

	for i := 0; i < end; i++ {
		run := leadingLiteral(g.steps[i:])
		if len(run) > len(g.needle) {
			g.needle = run
		}
		i += len(run)
	}
	return g
}

func leadingLiteral(steps []step) []byte {
	var run []byte
	for _, s := range steps {
		if s.kind != literal {
			break
		}
		run = append(run, s.char)
	}
	return run
}

// lastByte returns the byte that every match ends in, if there is one.
func (g *Glob) lastByte() (byte, bool) {
	tail := g.suffix
	if len(g.steps) == 0 {
		tail = g.prefix
	}
	if len(tail) == 0 {
		return 0, false
	}
	return tail[len(tail)-1], true
}

// Match reports whether the glob matches all of text.
func (g *Glob) Match(text []byte) bool {
	if len(g.prefix) > 0 && (len(text) == 0 || text[0] != g.prefix[0]) {
		return false
	}

	text, ok := bytes.CutPrefix(text, g.prefix)
	if !ok {
		return false
	}
	if text, ok = bytes.CutSuffix(text, g.suffix); !ok {
		return false
	}

	switch {
	case len(g.steps) == 0:
		return len(text) == 0
	case len(g.steps) == 1 && g.steps[0].kind == star:
		return bytes.IndexByte(text, '/') < 0
	}
	return bytes.Contains(text, g.needle) && matchSteps(g.steps, text)
}

// matchSteps tracks every offset of text that the steps so far can reach, so it never backtracks.
func matchSteps(steps []step, text []byte) bool {
	reached := append(make([]bool, 0, 128), make([]bool, len(text)+1)...)
	reached[0] = true

	for _, s := range steps {
		if s.kind != literal && s.kind != oneOf {
			s.spread(reached, text)
		} else if !s.advance(reached, text) {
			return false
		}
	}
	return reached[len(text)]
}

// advance moves each reached offset over one byte, and reports whether any survived.
func (s step) advance(reached []bool, text []byte) bool {
	alive := false
	for i := len(text) - 1; i >= 0; i-- {
		reached[i+1] = reached[i] && s.accepts(text[i])
		alive = alive || reached[i+1]
	}
	reached[0] = false
	return alive
}

// accepts reports whether a step of one byte matches c.
func (s step) accepts(c byte) bool {
	if s.kind == literal {
		return c == s.char
	}
	return c != '/' && s.set.has(c)
}

// spread adds the offsets that a wildcard can run on to.
func (s step) spread(reached []bool, text []byte) {
	running := false
	for i, c := range text {
		isStopped := s.kind == star && c == '/'
		running = (running || reached[i]) && !isStopped

		mayEndHere := s.kind != folders || c == '/'
		if running && mayEndHere {
			reached[i+1] = true
		}
	}
}

// Fold lowers the ASCII letters of text in place, which is all that core.ignoreCase folds.
func Fold(text []byte) []byte {
	for i, c := range text {
		text[i] = lower(c)
	}
	return text
}

func lower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c + 'a' - 'A'
	}
	return c
}
