// Package symbols finds the definitions in a source file and the headings in a
// markdown file.
//
// Go is read by go/parser and markdown by package markdown. One scanner reads
// the other languages, each of which is a row of the table in language.go: the
// lexer cuts the text into tokens and pairs its brackets, and the scanner tries
// the language's rules on each token. It builds no syntax tree, so a file need
// not compile. Any bytes are accepted, in time proportional to their length.
package symbols

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"
)

// Symbol is a definition or a heading. It shares no memory with its file.
type Symbol struct {
	Name, Kind string

	// Line and EndLine count from 1 and are inclusive. The comments, decorators
	// and annotations above a definition are not part of it.
	Line, EndLine int

	Signature string // what precedes the body, on one line; a long one is cut
	Parent    string // the name of the nearest thing that it belongs to, if any
}

// The kinds of symbol.
const (
	Function  = "function"
	Method    = "method"
	Class     = "class"
	Struct    = "struct"
	Union     = "union"
	Enum      = "enum"
	Interface = "interface"
	Trait     = "trait"
	Type      = "type"   // an alias, or any other named type
	Module    = "module" // a namespace too
	Macro     = "macro"
	Property  = "property"
	Constant  = "constant"
	Variable  = "variable"
	Heading   = "heading"
)

const (
	maxFile      = 1 << 30 // so that an offset fits 32 bits
	maxSignature = 200     // bytes
)

// Find returns the symbols of a file in the order of their first lines. The
// path only names the language; in one that is not known there are none.
func Find(path string, content []byte) []Symbol {
	find := finderFor(path)
	if find == nil || len(content) > maxFile {
		return nil
	}
	return find(content)
}

// Knows reports whether Find can read a file of this name.
func Knows(path string) bool {
	return finderFor(path) != nil
}

func finderFor(path string) func(content []byte) []Symbol {
	extension := strings.ToLower(filepath.Ext(path))
	switch extension {
	case ".go":
		return findInGo
	case ".md", ".markdown", ".mdx":
		return findHeadings
	}

	if lang := languages()[extension]; lang != nil {
		return lang.find
	}
	return nil
}

// Lookup returns the symbols called name, which may be "name", "Parent.name" or
// "Outer.Parent.name". "::" and "#" mean the same as the dot.
func Lookup(all []Symbol, name string) []Symbol {
	var found []Symbol
	for _, symbol := range all {
		if symbol.isCalled(name, all) {
			found = append(found, symbol)
		}
	}
	return found
}

func (s Symbol) isCalled(name string, all []Symbol) bool {
	if name == s.Name {
		return true
	}

	qualifier, isQualified := cutLastName(name, s.Name)
	if !isQualified || s.Parent == "" {
		return false
	}
	if qualifier == s.Parent {
		return true
	}

	// The parent is the innermost symbol of its name that holds this one.
	for _, parent := range slices.Backward(all) {
		if parent != s && parent.Name == s.Parent && parent.Line <= s.Line && s.EndLine <= parent.EndLine {
			return parent.isCalled(qualifier, all)
		}
	}
	return false
}

// cutLastName returns what stands before a separator and the last name.
func cutLastName(name, last string) (qualifier string, ok bool) {
	rest, ok := strings.CutSuffix(name, last)
	if !ok {
		return "", false
	}

	for _, separator := range []string{".", "::", "#"} {
		if qualifier, ok := strings.CutSuffix(rest, separator); ok {
			return qualifier, true
		}
	}
	return "", false
}

// oneLine makes a signature of source text: each run of white space becomes
// one space, or none just inside brackets that were wrapped.
func oneLine(text []byte) string {
	line := make([]byte, 0, maxSignature+8)
	spaced := false
	wrapped := false

	for _, c := range text {
		if c <= ' ' {
			spaced = true
			wrapped = wrapped || c == '\n'
			continue
		}
		if len(line) >= maxSignature && (utf8.RuneStart(c) || len(line) >= maxSignature+utf8.UTFMax) {
			line = append(line, "…"...)
			break
		}

		if spaced && len(line) > 0 {
			last := line[len(line)-1]
			closes := c == ')' || c == ']' || c == '>'
			opens := last == '(' || last == '[' || last == '<'
			switch {
			case wrapped && closes && last == ',':
				line = line[:len(line)-1]
			case !wrapped || (!closes && !opens):
				line = append(line, ' ')
			}
		}
		line = append(line, c)
		spaced = false
		wrapped = false
	}
	return strings.ToValidUTF8(string(line), "\uFFFD")
}
