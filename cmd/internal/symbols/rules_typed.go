package symbols

import "bytes"

// This file has the rules for functions that start with a type: those of C, C++, Java and C#.

// typedMember reads "type name(parameters) ... { ... }" outside functions.
func typedMember(s *scanner, i int, _ string) int {
	if !s.amongDeclarations() {
		return none
	}
	if s.isAny(i, '=', fatArrow) {
		return s.valueEnd(i) // The calls in a value define nothing.
	}
	if s.kind(i) != word {
		return none
	}

	open := s.pastAngles(i + 1)
	if s.kind(open) != '(' || !s.mayNameFunction(i) {
		return none
	}
	hasArguments := s.isAny(open+1, literal, '(', '*') // and no parameters: "__printf(1, 2)"
	if hasArguments && !s.lang.bodilessMethods && !s.isMacroName(i) {
		return none
	}

	if s.kind(i-1) == '~' {
		return s.typedFunction(i-1, i, open)
	}
	return s.typedFunction(i, i, open)
}

// valueEnd returns the last token of the value after token i. Braces end it,
// so that a missing semicolon hides no more than one function.
func (s *scanner) valueEnd(i int) int {
	for !s.stops(i) {
		if s.kind(i) == '{' && !s.lang.bodilessMethods {
			return s.partner(i)
		}
		i = s.next(i)
	}
	return i - 1
}

func (s *scanner) mayNameFunction(i int) bool {
	if s.kind(i-1) == '@' || (s.kind(i-1) == '.' && s.kind(i-3) == '@') {
		return false
	}
	if s.is(i, "if", "for", "while", "switch", "catch", "return", "sizeof", "__attribute__") {
		return false
	}

	if s.lang.bodilessMethods {
		// In C# a modifier may stand before a tuple: "static (int, int) Pair()".
		return !s.is(i, "public", "private", "protected", "internal", "static", "async", "override", "virtual", "abstract",
			"readonly", "using", "foreach")
	}
	return !s.is(i, "decltype", "noexcept", "alignas", "requires", "void", "int")
}

// operator reads "operator==(...)", "operator()(...)" and "operator bool()".
func operator(s *scanner, i int, _ string) int {
	open := i + 2
	for !s.isAny(open, nothing, '(', ';', '{', '}') {
		open = s.next(open)
	}
	if s.kind(i+1) == '(' && s.kind(i+2) != ')' {
		return none // a function of C that is called "operator"
	}
	if s.kind(open) != '(' || !s.amongDeclarations() {
		return none
	}
	return max(s.typedFunction(i, open-1, open), open-1)
}

// typedFunction reads a function whose name is the tokens from first to last, and whose parameters start at open.
func (s *scanner) typedFunction(first, last, open int) int {
	end := s.pastQualifiers(first, s.next(open))
	if s.kind(end) != '{' && !s.lang.bodilessMethods {
		end = s.oldStyleBody(open)
	}

	d := definition{kind: Function, at: first, head: end - 1}
	switch {
	case s.kind(end) == '{':
		d.last = s.partner(end)
	case s.kind(end) == fatArrow:
		d.last = s.statementEnd(end, false)
	case s.kind(end) == ';' && s.lang.bodilessMethods && (s.inType() || s.is(first-2, "delegate")):
		d.last = end
	case s.is(end, "default") && s.lang.bodilessMethods:
		d.last = s.statementEnd(end, false)
	default:
		return none
	}

	d.name = s.name(first, last)
	if s.kind(first-1) == twoColons {
		if owner := s.beforeAngles(first - 2); s.kind(owner) == word {
			d.parent = s.name(owner, owner)
		}
	}
	return s.define(d)
}

// pastQualifiers returns the first token from i on that does not belong between
// the parameters and the body of the function whose name starts at token name.
func (s *scanner) pastQualifiers(name, i int) int {
	// A macro's call with nothing before it, such as "EXPORT(x)", is no part of the function that follows.
	bareMacro := s.isMacroName(name) && s.startsLine(name) && !s.continuesType(name)

	for {
		switch {
		case s.isAny(i, ':', thinArrow) || s.is(i, "throws", "where", "requires"):
			return s.clauseEnd(i)
		case s.isAny(i, '&', '[') || s.is(i, "const", "volatile", "override", "final", "try"):
			i = s.next(i)
		case s.is(i, "noexcept", "throw") || (s.isAttribute(i) && !bareMacro):
			if i = s.next(i); s.kind(i) == '(' {
				i = s.next(i)
			}
		default:
			return i
		}
	}
}

// clauseEnd returns the token after a list of initialisers, exceptions or constraints, or a trailing type.
func (s *scanner) clauseEnd(i int) int {
	initialisers := s.kind(i) == ':' && !s.lang.bodilessMethods
	for !s.stops(i) && !s.isAny(i, '=', fatArrow) {
		isValue := initialisers && s.isAny(i-1, word, '>') // member{0}
		if s.kind(i) == '{' && !isValue {
			break
		}
		i = max(s.pastAngles(i), s.next(i))
	}
	return i
}

// oldStyleBody returns the brace of "f(a, b) int a; char *b; {", or none.
func (s *scanner) oldStyleBody(open int) int {
	if s.kind(open+1) != word || !s.isAny(open+2, ',', ')') || s.kind(s.next(open)) != word {
		return none
	}

	for i := s.next(open); s.isAny(i, word, '*', ',', ';', '[', '('); i = s.next(i) {
		isPointer := s.kind(i+1) == '*' || s.kind(i-1) == ')'
		if s.kind(i) == '(' && !isPointer {
			return none
		}
		if s.kind(i) == ';' && s.kind(i+1) == '{' {
			return i + 1
		}
	}
	return none
}

// isMacroName reports whether token i is a word in capitals.
func (s *scanner) isMacroName(i int) bool {
	return s.kind(i) == word && len(s.text(i)) > 1 && !bytes.ContainsAny(s.text(i), "abcdefghijklmnopqrstuvwxyz")
}

// isAttribute reports whether token i looks like "NOEXCEPT" or "__packed".
func (s *scanner) isAttribute(i int) bool {
	return s.isMacroName(i) || (s.kind(i) == word && bytes.HasPrefix(s.text(i), []byte("__")))
}

// cSharpMember reads a property, or else a method.
func cSharpMember(s *scanner, i int, kind string) int {
	isProperty := s.inType() && s.kind(i) == word && s.isAny(i+1, '{', fatArrow) && s.isAny(i-1, word, '>', ']', '?', ')', '.')
	if !isProperty {
		return typedMember(s, i, kind)
	}

	last := s.partner(i + 1)
	if s.kind(i+1) == fatArrow {
		last = s.statementEnd(i+1, false)
	}
	s.record(definition{name: s.name(i, i), kind: Property, at: i, head: i, last: last})
	return last
}
