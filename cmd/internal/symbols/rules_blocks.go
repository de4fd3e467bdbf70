package symbols

import (
	"bytes"
	"strings"
)

// This file has the rules for Python and Ruby. A first pass makes the last
// token of each block the partner of the keyword that opens it.

// pairByIndentation ends each "def" and "class" before the next line that is indented no deeper.
func pairByIndentation(s *scanner) {
	type block struct{ keyword, indent int }
	var open []block
	closeTo := func(indent, last int) {
		for len(open) > 0 && open[len(open)-1].indent >= indent {
			s.tokens[open[len(open)-1].keyword].partner = int32(last)
			open = open[:len(open)-1]
		}
	}

	for i := 0; i < len(s.tokens); i = s.next(i) {
		if !s.startsLine(i) {
			continue
		}
		before := s.src[:s.tokens[i].start]
		indent := len(before) - len(bytes.TrimRight(before, " \t"))
		closeTo(indent, i-1)

		if s.is(i, "async") {
			i++
		}
		if s.is(i, "def", "class") {
			open = append(open, block{keyword: i, indent: indent})
		}
	}
	closeTo(0, len(s.tokens)-1)
}

// pythonBlock reads "def name(...):" and "class Name:".
func pythonBlock(s *scanner, i int, kind string) int {
	if s.kind(i+1) != word {
		return none
	}

	end := i + 2
	for !s.startsLine(end) && s.kind(end) != ':' {
		end = s.next(end)
	}
	return s.define(definition{name: s.name(i+1, i+1), kind: kind, at: i, head: end - 1, last: max(s.partner(i), end-1)})
}

// pythonLambda reads "name = lambda ...: value", where that is a statement and no argument of a call.
func pythonLambda(s *scanner, i int, kind string) int {
	name := i - 2
	inBrackets := s.scope().kind == ""
	if s.kind(i-1) != '=' || s.kind(name) != word || !s.startsLine(name) || inBrackets {
		return none
	}

	colon := i
	for !s.stops(colon) && s.kind(colon) != ':' {
		colon = s.next(colon)
	}
	end := colon
	for !s.stops(end) && !s.startsLine(end) {
		end = s.next(end)
	}

	s.record(definition{name: s.name(name, name), kind: kind, at: name, head: colon - 1, last: end - 1})
	return i
}

// pairByEnd pairs each keyword that opens a block with its "end".
func pairByEnd(s *scanner) {
	var open []int
	inLoopHead := false // where a "do" opens no block of its own
	for i := range s.tokens {
		if s.startsLine(i) || s.kind(i) == ';' {
			inLoopHead = false
		}
		isName := s.is(i-1, "def") || s.kind(i-1) == twoColons || (s.kind(i-1) == '.' && s.kind(i-2) != '.')
		if s.kind(i) != word || isName {
			continue
		}

		opens := false
		switch string(s.text(i)) {
		case "class", "module", "begin", "case":
			opens = true
		case "def":
			opens = s.kind(s.rubyHead(i)+1) != '='
		case "do":
			opens = !inLoopHead
		case "if", "unless":
			opens = !s.isRubyModifier(i)
		case "while", "until", "for":
			opens = !s.isRubyModifier(i)
			inLoopHead = opens
		case "end":
			if len(open) > 0 {
				s.tokens[open[len(open)-1]].partner = int32(i)
				open = open[:len(open)-1]
			}
		}
		if opens {
			open = append(open, i)
		}
	}

	for _, i := range open {
		s.tokens[i].partner = int32(len(s.tokens) - 1)
	}
}

// isRubyModifier reports whether the keyword at i follows its statement, as in "return if done".
func (s *scanner) isRubyModifier(i int) bool {
	if s.startsLine(i) {
		return false
	}
	isBang := s.kind(i-1) == '!' && s.kind(i-2) == word
	return s.endsValue(i-1) || s.is(i-1, "return", "yield", "default") || isBang
}

// rubyHead returns the last token of the name and bracketed parameters after the "def" at i.
func (s *scanner) rubyHead(i int) int {
	if s.kind(i+2) == '(' && !s.startsLine(i+2) {
		return s.partner(i + 2)
	}
	return i + 1
}

// rubyLineEnd returns the last token of the statement that goes on at token i, as far as its line goes.
func (s *scanner) rubyLineEnd(i int) int {
	for !s.stops(i) && (!s.startsLine(i) || s.isAny(i-1, ',', '=')) {
		i = s.next(i)
	}
	return i - 1
}

// rubyMethod reads "def name ... end" and "def name = value".
func rubyMethod(s *scanner, i int, kind string) int {
	if s.kind(i+1) != word {
		return none
	}

	name := s.name(i+1, i+1)
	d := definition{name: name[strings.LastIndexByte(name, '.')+1:], kind: kind, at: i, head: s.rubyHead(i), last: s.partner(i)}
	if d.name == "" {
		return none
	}
	if s.scope().name != "" {
		d.kind = Method
	}

	switch {
	case s.kind(d.head+1) == '=':
		d.last = s.rubyLineEnd(d.head + 1)
	case d.head == i+1:
		d.head = s.rubyLineEnd(i + 2)
	}
	return s.define(d)
}

// rubyModule reads "class Outer::Name < Base ... end" and "module Name ... end".
func rubyModule(s *scanner, i int, kind string) int {
	name := i + 1
	if s.kind(name) == twoColons {
		name++
	}
	for s.kind(name) == word && s.kind(name+1) == twoColons {
		name = s.next(name + 1)
	}
	if s.kind(name) != word {
		return none
	}

	d := definition{name: s.name(name, name), kind: kind, at: i, head: s.rubyLineEnd(name), last: s.partner(i)}
	if name-2 > i {
		d.parent = s.name(name-2, name-2)
	}
	return s.define(d)
}
