package symbols

import (
	"bytes"
	"cmp"
	"slices"
	"sync"
)

// stepsPerToken bounds how far the rules look around, over a whole file. Real
// code needs two or three; the bound keeps any other input linear.
const stepsPerToken = 32

// scanner walks the tokens once, and tries the language's rules on each.
type scanner struct {
	lexer
	lines   lineIndex
	scopes  []scope
	steps   int // left for looking around
	symbols []Symbol
}

// scope is the file, a definition's body, or any other pair of brackets.
type scope struct {
	last int    // its last token
	name string // the Parent of what is defined in it
	kind string // of the definition whose body it is; "" for other brackets
}

// definition is a symbol in terms of tokens.
type definition struct {
	name, kind string
	parent     string // if it is not the scope's

	at   int // the token of its keyword or name; modifiers may come before
	head int // the last token of its signature
	last int
}

// tokenBuffers spares a search of many files the allocation of their tokens.
var tokenBuffers sync.Pool

func (lang *language) find(content []byte) []Symbol {
	buffer, _ := tokenBuffers.Get().(*[]token)
	if buffer == nil {
		buffer = new([]token)
	}
	defer tokenBuffers.Put(buffer)

	s := &scanner{lexer: lexer{lang: lang, src: content, tokens: (*buffer)[:0]}}
	s.run()
	*buffer = s.tokens

	s.lines = indexLines(content)
	s.steps = stepsPerToken * (len(s.tokens) + 100)
	if lang.pairBlocks != nil {
		lang.pairBlocks(s)
	}
	s.walk()
	s.addMacros()

	slices.SortStableFunc(s.symbols, func(a, b Symbol) int { return cmp.Compare(a.Line, b.Line) })
	return s.symbols
}

func (s *scanner) walk() {
	s.scopes = []scope{{last: len(s.tokens), kind: Module}}
	for i := 0; i < len(s.tokens); i++ {
		for s.scope().last < i {
			s.scopes = s.scopes[:len(s.scopes)-1]
		}

		if done := s.tryRules(i); done != none {
			i = max(i, done)
		} else if s.isAny(i, '{', '(', '[') {
			s.enter(scope{last: s.partner(i), name: s.scope().name})
		}
	}
}

func (s *scanner) tryRules(i int) int {
	if s.tokens[i].kind == word {
		keyword, found := s.lang.keywords[string(s.text(i))]
		isMember := found && !s.startsLine(i) && s.isAny(i-1, '.', thinArrow, twoColons) && !s.is(i, "operator")
		if found && !isMember {
			if done := keyword.rule(s, i, keyword.kind); done != none {
				return done
			}
		}
	}

	if s.lang.otherwise == nil {
		return none
	}
	return s.lang.otherwise(s, i, Function)
}

func (s *scanner) scope() *scope {
	return &s.scopes[len(s.scopes)-1]
}

func (s *scanner) enter(inner scope) {
	s.scopes = append(s.scopes, inner)
}

// inType reports whether the walk is directly in the body of a class or the like.
func (s *scanner) inType() bool {
	switch s.scope().kind {
	case Class, Struct, Union, Enum, Interface, Trait, Type:
		return true
	}
	return false
}

// amongDeclarations reports whether the walk is directly in the file, a namespace or a type.
func (s *scanner) amongDeclarations() bool {
	return s.scope().kind == Module || s.inType()
}

// define records a definition and enters its body. It returns the token after which the walk goes on.
func (s *scanner) define(d definition) int {
	s.record(d)
	s.enter(scope{last: d.last, name: d.name, kind: d.kind})
	if d.last > d.head && s.kind(d.head+1) == '{' && s.partner(d.head+1) == d.last {
		return d.head + 1
	}
	return d.head
}

func (s *scanner) record(d definition) {
	if d.kind == Function && (s.inType() || d.parent != "") {
		d.kind = Method
	}
	if d.parent == "" {
		d.parent = s.scope().name
	}

	first := s.firstToken(d.at)
	end := s.tokens[max(d.at, d.last)].end
	s.symbols = append(s.symbols, Symbol{
		Name:      d.name,
		Kind:      d.kind,
		Line:      s.lines.at(int(s.tokens[first].start)),
		EndLine:   s.lines.at(int(end) - 1),
		Signature: s.signature(first, max(d.at, d.head)),
		Parent:    d.parent,
	})
}

// signature returns the text of some tokens on one line, without the comments between them.
func (s *scanner) signature(first, last int) string {
	const enough = 2 * maxSignature

	text := make([]byte, 0, enough)
	for i := first; i <= last && len(text) < enough; i++ {
		switch {
		case i == first:
		case s.startsLine(i):
			text = append(text, '\n')
		case s.tokens[i].start > s.tokens[i-1].end:
			text = append(text, ' ')
		}
		piece := s.text(i)
		text = append(text, piece[:min(len(piece), enough)]...)
	}
	return oneLine(text)
}

func (s *scanner) addMacros() {
	for _, m := range s.macros {
		head := s.src[m.start:m.end]
		if i := bytes.IndexByte(head, ')'); i >= 0 {
			head = head[:i+1]
		}
		s.symbols = append(s.symbols, Symbol{
			Name:      string(s.src[m.name:m.nameEnd]),
			Kind:      Macro,
			Line:      s.lines.at(m.start),
			EndLine:   s.lines.at(m.end - 1),
			Signature: oneLine(bytes.ReplaceAll(head, []byte(`\`), nil)),
		})
	}
}
