package symbols

// This file has the rules for the types of C and C++.

// cType reads "struct EXPORT Name : Base { ... }", and not "struct name *f(void) {".
func cType(s *scanner, i int, kind string) int {
	j := i + 1
	if kind == Enum && s.is(j, "class", "struct") {
		j++
	}

	name := none
	for s.isAny(j, word, twoColons, '[') {
		isCall := s.kind(j+1) == '('
		switch {
		case isCall && (name != none || (!s.isAttribute(j) && !s.is(j, "alignas"))):
			return none
		case isCall:
			j++
		case s.kind(j) == '[' && name != none:
			return none
		case s.kind(j) == word && !s.is(j, "final"):
			name = j
		}
		j = s.pastAngles(s.next(j))
	}
	if !s.isAny(j, '{', ':') {
		return none
	}

	head, last := s.body(j)
	switch {
	case s.kind(head+1) != '{':
		return none
	case name == none:
		s.enter(scope{last: last, name: s.scope().name, kind: kind})
		return head + 1
	}
	return s.define(definition{name: s.name(name, name), kind: kind, at: i, head: head, last: last})
}

// typedef reads "typedef ... name;" and "typedef ... (*name)(...);". The walk
// goes on inside it, for it may define a struct too.
func typedef(s *scanner, i int, kind string) int {
	last := s.statementEnd(i, false)
	if s.kind(last) != ';' {
		return none
	}

	head := last - 1
	tag := none // of the struct that it defines
	var names []int
	for j := i + 1; j < last; j = s.next(j) {
		var name int
		name, j = s.declarator(j)
		names = append(names, name)
	}
	for j := i + 1; j < last; j = s.next(j) {
		if s.kind(j) == '{' {
			head = j - 1
			tag = j - 1
		}
	}

	for _, name := range names {
		if name != none && string(s.text(name)) != string(s.text(tag)) {
			s.record(definition{name: s.name(name, name), kind: kind, at: i, head: head, last: last})
		}
	}
	return i
}

// declarator returns the name that is declared from token i on, and the comma or semicolon after it.
func (s *scanner) declarator(i int) (name, end int) {
	name = none
	words := 0
	settled := false

	for ; !s.stops(i) && s.kind(i) != ','; i = max(s.pastAngles(i), s.next(i)) {
		switch {
		case settled:
		case s.kind(i) == '{':
			name = none
		case s.is(i, "__attribute__", "__aligned", "decltype", "typeof", "__typeof__"):
			i++
		case s.is(i, "__packed") && words > 0:
		case s.kind(i) == word:
			name = i
			words++
		case s.kind(i) == '(':
			// In "(*name)(int)" and "(*name)[2]" the name is inside the first brackets.
			if inside := s.partner(i) - 1; s.isAny(s.next(i), '(', '[') && s.kind(inside) == word {
				name = inside
			}
			settled = words > 1 || name > i
		}
	}
	return name, i
}

// externBlock enters `extern "C" { ... }`, whose declarations are those of the file.
func externBlock(s *scanner, i int, kind string) int {
	if s.kind(i+1) != literal || s.kind(i+2) != '{' {
		return none
	}
	s.enter(scope{last: s.partner(i + 2), name: s.scope().name, kind: kind})
	return i + 2
}

// templateParameters passes over "template <class T = int>", which defines neither a class nor a value.
func templateParameters(s *scanner, i int, _ string) int {
	return s.pastAngles(i+1) - 1
}
