package symbols

// This file has the rules for JavaScript and TypeScript, where most functions are values that are given a name.

// scriptVariable reads "const name = FUNCTION", and any other variable that is exported.
func scriptVariable(s *scanner, i int, kind string) int {
	name := i + 1
	equals := s.pastAnnotation(name + 1)
	if s.kind(name) != word || s.kind(equals) != '=' {
		return none
	}

	d := definition{name: s.name(name, name), at: i}
	if done := s.functionValue(d, equals+1); done != none {
		return done
	}

	if s.is(i-1, "export") {
		d.kind = kind
		d.last = s.statementEnd(equals, true)
		d.head = s.valueHead(equals, d.last)
		s.record(d)
	}
	if s.kind(equals+1) == '{' {
		s.enter(scope{last: s.partner(equals + 1), name: d.name})
		return equals + 1
	}
	return equals
}

// scriptClass is named, but also enters a class that has no name, for its methods.
func scriptClass(s *scanner, i int, kind string) int {
	if s.kind(i+1) != '{' && !s.is(i+1, "extends", "implements") {
		return named(s, i, kind)
	}

	head, last := s.body(i + 1)
	if s.kind(head+1) != '{' {
		return none
	}
	s.enter(scope{last: last, name: s.scope().name, kind: kind})
	return head + 1
}

// defaultExport reads a function or class without a name after "export default".
func defaultExport(s *scanner, i int, _ string) int {
	value := i + 1
	if s.is(value, "async") {
		value++
	}
	name := value + 1
	if s.kind(name) == '*' {
		name++
	}

	hasName := s.is(value, "function", "class") && s.kind(name) == word && !s.is(name, "extends", "implements")
	if !s.is(i-1, "export") || hasName {
		return none
	}
	return s.functionValue(definition{name: "default", at: i}, value)
}

// scriptMember reads a method, and a function that is given to a field, a key or a variable.
func scriptMember(s *scanner, i int, _ string) int {
	isQuoted := s.kind(i) == literal && len(s.text(i)) > 2 && (s.text(i)[0] == '"' || s.text(i)[0] == '\'')
	if s.kind(i) != word && !isQuoted && s.kind(i) != '[' {
		return none
	}

	after := s.next(i)
	if s.inType() && s.isAny(after, '?', '!') {
		after++
	}
	switch {
	case s.isAny(after, '(', '<') && s.startsMember(i):
		return s.scriptMethod(i, after)
	case s.scope().kind == Class && s.isAny(after, ':', '=') && s.startsMember(i):
		return s.field(i, after)
	case s.kind(after) == ':' && s.isAny(i-1, '{', ',') && !s.inType() && s.kind(s.scope().last) == '}':
		return s.functionValue(definition{name: s.memberName(i), kind: Method, at: i}, after+1)
	case s.kind(after) == '=' && s.kind(i) == word:
		return s.assignment(i)
	}
	return none
}

// startsMember reports whether token i stands where a member's name can.
func (s *scanner) startsMember(i int) bool {
	if s.isAny(i-1, '{', ',', '*') || s.is(i-1, "async", "get", "set") {
		return true
	}
	if !s.inType() {
		return false
	}
	return s.isAny(i-1, ';', '}', ')') || s.startsStatement(i) || s.kind(i-2) == '@' ||
		s.is(i-1, "static", "public", "private", "protected", "abstract", "override", "readonly", "declare", "accessor")
}

func (s *scanner) memberName(i int) string {
	if s.kind(i) == literal {
		text := s.text(i)
		return string(text[1 : len(text)-1])
	}
	return s.name(i, s.partner(i))
}

func (s *scanner) scriptMethod(name, after int) int {
	open := s.pastAngles(after)
	if s.kind(open) != '(' {
		return none
	}

	// Outside a class, only its body tells a method from a call.
	end := s.next(open)
	isStatement := s.is(name, "if", "for", "while", "switch", "with", "function", "await", "return")
	if !s.inType() && (isStatement || !s.isAny(end, '{', ':')) {
		return none
	}
	head, last := s.body(end)
	if !s.inType() && s.kind(head+1) != '{' {
		return none
	}
	return s.define(definition{name: s.memberName(name), kind: Method, at: name, head: head, last: last})
}

// field reads "name: Type = value" in a class.
func (s *scanner) field(name, after int) int {
	equals := s.pastAnnotation(after)
	if s.kind(equals) != '=' {
		return equals - 1
	}
	if done := s.functionValue(definition{name: s.memberName(name), at: name}, equals+1); done != none {
		return done
	}

	s.enter(scope{last: s.statementEnd(equals, false), name: s.scope().name})
	return equals
}

// assignment reads "name = FUNCTION" and "Owner.prototype.name = FUNCTION".
func (s *scanner) assignment(name int) int {
	d := definition{at: name}
	if s.kind(name-1) != '.' && s.kind(s.scope().last) == ')' {
		return none // a parameter's default
	}
	if s.arrow(name+2) == none && !s.is(name+2, "function", "async", "class") {
		return none
	}

	owner := name - 2
	if s.is(owner, "prototype") {
		owner -= 2
	}
	if s.kind(name-1) == '.' && s.kind(owner) == word && !s.is(owner, "this", "exports", "module") {
		d.parent = s.name(owner, owner)
	}

	// "module.exports = function name() {" is known by its own name.
	if s.is(name, "exports") && s.is(name+2, "function", "class") && s.kind(name+3) == word && !s.is(name+3, "extends") {
		return none
	}
	d.name = s.name(name, name)
	return s.functionValue(d, name+2)
}

// functionValue defines d if the value that starts at token i is a function or a class.
func (s *scanner) functionValue(d definition, i int) int {
	if d.kind == "" {
		d.kind = Function
	}
	wrapper := s.wrapperCall(i)
	if wrapper != none {
		i = wrapper + 1
	}
	if s.is(i, "async") && s.kind(i+1) != fatArrow {
		i++
	}

	switch arrow := s.arrow(i); {
	case s.is(i, "class"):
		d.kind = Class
		d.head, d.last = s.body(i + 1)
	case s.is(i, "function"):
		d.head, d.last = s.body(i + 1)
	case arrow == none || s.isPlainType(arrow+1):
		return none
	case s.kind(arrow+1) == '{':
		d.head = arrow
		d.last = s.partner(arrow + 1)
	default:
		d.head = arrow
		d.last = s.statementEnd(arrow, true)
	}

	if wrapper != none {
		d.last = max(d.last, s.partner(wrapper))
	}
	return s.define(d)
}

// isPlainType reports whether token i is a type and all that follows an arrow, as in "done: () => void".
func (s *scanner) isPlainType(i int) bool {
	isLast := s.stops(i+1) || s.kind(i+1) == ',' || s.startsStatement(i+1)
	return isLast && s.is(i, "void", "string", "number", "boolean", "any", "unknown", "never")
}

// wrapperCall returns the bracket of a call such as "React.memo(", which gives back the function that it is given.
func (s *scanner) wrapperCall(i int) int {
	if s.is(i, "React") && s.kind(i+1) == '.' {
		i += 2
	}
	if !s.is(i, "memo", "forwardRef", "useCallback") {
		return none
	}

	if open := s.pastAngles(i + 1); s.kind(open) == '(' {
		return open
	}
	return none
}

// arrow returns the "=>" of the arrow function that starts at token i, or none.
func (s *scanner) arrow(i int) int {
	i = s.pastAngles(i)
	if !s.isAny(i, word, '(') {
		return none
	}

	end := s.next(i)
	if s.kind(i) == '(' && s.kind(end) == ':' {
		for !s.stops(end) && !s.isAny(end, fatArrow, ',', '=') && !s.startsStatement(end) {
			end = max(s.pastAngles(end), s.next(end))
		}
	}
	if s.kind(end) != fatArrow {
		return none
	}
	return end
}

// pastAnnotation returns the token after the ": Type" at i, or i if there is none.
func (s *scanner) pastAnnotation(i int) int {
	if s.kind(i) != ':' {
		return i
	}
	for !s.stops(i) && !s.isAny(i, '=', ',') && !s.startsStatement(i) {
		i = max(s.pastAngles(i), s.next(i))
	}
	return i
}
