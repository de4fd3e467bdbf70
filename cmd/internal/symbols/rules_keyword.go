package symbols

// This file has the rules for definitions that a keyword starts and braces enclose.

// named reads "KEYWORD name ... { ... }" or "KEYWORD name ... ;".
func named(s *scanner, i int, kind string) int {
	name := i + 1
	if kind == Function && s.isAny(name, '*', '&') {
		name++
	}
	if s.is(i, "record") && s.is(name, "class", "struct") {
		name++
	}
	if s.kind(name) != word || !s.mayFollowName(name+1, kind) {
		return none
	}

	// These are other uses of the words: "class extends Base {", "where T : class where", "record in records".
	if kind != Function && s.is(name, "extends", "implements", "where", "in", "is", "as", "instanceof") {
		return none
	}

	head, last := s.body(name + 1)
	return s.define(definition{name: s.name(name, name), kind: kind, at: i, head: head, last: last})
}

func (s *scanner) mayFollowName(i int, kind string) bool {
	switch kind {
	case Function:
		return s.isAny(i, '(', '<')
	case Type:
		return s.isAny(i, '=', '<', ':', ';')
	}
	return s.isAny(i, '{', '<', '(', ':', ';') || s.is(i, "extends", "implements", "permits", "where")
}

// alias reads "type Name = ..." and "using Name = ...".
func alias(s *scanner, i int, kind string) int {
	equals := s.pastAngles(i + 2)
	if s.kind(equals) == '[' {
		equals = s.next(equals)
	}
	if s.kind(i+1) != word || s.startsLine(i+1) || s.kind(equals) != '=' {
		return none
	}

	last := s.statementEnd(equals, false)
	s.record(definition{name: s.name(i+1, i+1), kind: kind, at: i, head: s.valueHead(equals, last), last: last})
	return last
}

// valueHead returns the last token of a signature that ends in a value. One of several lines is left out.
func (s *scanner) valueHead(equals, last int) int {
	if s.lines.at(int(s.tokens[equals].start)) != s.lines.at(int(s.tokens[last].end)-1) {
		return equals - 1
	}
	if s.kind(last) == ';' {
		return last - 1
	}
	return last
}

// namespace reads "namespace a.b { ... }", one without a name, and "namespace a.b;".
func namespace(s *scanner, i int, kind string) int {
	end := i + 1
	for s.kind(end) == word && s.isAny(end+1, '.', '\\', twoColons) {
		end = s.next(end + 1)
	}
	if s.isAny(end, word, literal) && !s.startsStatement(end) {
		end++
	}
	for s.lang.typeFirst && s.isMacroName(end) && s.kind(end+1) == '(' {
		end = s.next(end + 1)
	}

	switch {
	case s.is(i-1, "using") || !s.isAny(end, '{', ';'):
		return none
	case end > i+1:
		return s.define(definition{name: s.name(i+1, end-1), kind: kind, at: i, head: end - 1, last: s.partner(end)})
	case s.kind(end) == '{':
		s.enter(scope{last: s.partner(end), name: s.scope().name, kind: kind})
		return end
	}
	return none
}

// javaEnum is named, but passes over the constants, which look like methods.
func javaEnum(s *scanner, i int, kind string) int {
	brace := named(s, i, kind)
	if s.kind(brace) != '{' || s.stops(brace+1) {
		return brace
	}
	return s.statementEnd(brace+1, false)
}

// rustImpl enters "impl Trait for Name { ... }", which is no symbol but gives its methods their parent.
func rustImpl(s *scanner, i int, kind string) int {
	if !s.isAny(i-1, nothing, ';', '{', '}', ']') && !s.is(i-1, "unsafe", "default") {
		return none // a type, as in "-> impl Iterator"
	}

	head, last := s.body(i + 1)
	if s.kind(head+1) != '{' {
		return none
	}

	name := none
	for j := i + 1; j <= head && !s.is(j, "where"); j = max(s.pastAngles(j), s.next(j)) {
		if s.kind(j) == word && !s.is(j, "for") {
			name = j
		}
	}
	s.enter(scope{last: last, name: string(s.text(name)), kind: kind})
	return head + 1
}

// rustMacro reads "macro_rules! name { ... }". What is inside defines nothing yet.
func rustMacro(s *scanner, i int, kind string) int {
	if s.kind(i+1) != '!' || s.kind(i+2) != word || !s.isAny(i+3, '{', '(', '[') {
		return none
	}

	last := s.partner(i + 3)
	s.record(definition{name: s.name(i+2, i+2), kind: kind, at: i, head: i + 2, last: last})
	return last
}

// rustValue reads "const NAME: Type = ...;" outside functions.
func rustValue(s *scanner, i int, kind string) int {
	name := i + 1
	if s.is(name, "mut") {
		name++
	}
	if !s.amongDeclarations() || s.kind(name) != word || s.is(name, "_") || s.kind(name+1) != ':' {
		return none
	}

	head := name
	for !s.stops(head+1) && s.kind(head+1) != '=' {
		head = s.next(head+1) - 1
	}
	s.record(definition{name: s.name(name, name), kind: kind, at: i, head: head, last: s.statementEnd(name, false)})
	return head
}
