package symbols

// This file finds where the parts of a definition start and end.

func (s *scanner) partner(i int) int {
	return int(s.tokens[i].partner)
}

// next returns the token after i, or after the brackets that i opens. When the
// steps are spent it returns the end of the file, at which every rule stops.
func (s *scanner) next(i int) int {
	if s.steps--; s.steps < 0 || s.kind(i) == nothing {
		return len(s.tokens)
	}
	if s.isAny(i, '(', '[', '{') {
		return s.partner(i) + 1
	}
	return i + 1
}

// previous returns the token before i, or before the brackets that i closes.
func (s *scanner) previous(i int) int {
	if s.steps--; s.steps < 0 || s.kind(i) == nothing {
		return none
	}
	return min(i, s.partner(i)) - 1
}

// stops reports whether token i ends any statement.
func (s *scanner) stops(i int) bool {
	return s.isAny(i, nothing, ';', ')', ']', '}')
}

// pastAngles returns the token after the <...> at i, or i if there is none.
func (s *scanner) pastAngles(i int) int {
	if s.kind(i) != '<' {
		return i
	}

	depth := 0
	for j := i; !s.stops(j); j = s.next(j) {
		switch s.kind(j) {
		case '<':
			depth++
		case '>':
			if depth--; depth == 0 {
				return j + 1
			}
		}
	}
	return i
}

// beforeAngles returns the token before the <...> that ends at i, or i if there is none.
func (s *scanner) beforeAngles(i int) int {
	if s.kind(i) != '>' {
		return i
	}

	depth := 0
	for j := i; !s.isAny(j, nothing, ';', '{', '('); j = s.previous(j) {
		switch s.kind(j) {
		case '>':
			depth++
		case '<':
			if depth--; depth == 0 {
				return j - 1
			}
		}
	}
	return i
}

// firstToken returns the first of the modifiers and types that lead up to token i.
func (s *scanner) firstToken(i int) int {
	for !s.startsLine(i) || s.continuesType(i) {
		before := s.beforeAngles(i - 1)
		if before != i-1 && s.kind(before) != nothing {
			i = before + 1
			continue
		}
		if s.isAny(before, nothing, ';', '{', '}', '(', '[', ',', ':', '=', fatArrow) {
			break
		}

		earlier := s.previous(before) + 1
		if s.steps < 0 {
			break
		}
		i = earlier
	}
	return i
}

// continuesType reports whether the line before token i holds the start of its
// declaration, and not an annotation, an attribute or a macro's call.
func (s *scanner) continuesType(i int) bool {
	if !s.lang.typeFirst || !s.isAny(i-1, word, '*', '&', '>', twoColons) || s.isAny(i-2, '@', '.') {
		return false
	}
	return s.lines.at(int(s.tokens[i].start))-s.lines.at(int(s.tokens[i-1].start)) <= 1
}

// startsStatement reports whether a line's end before token i stands for a semicolon.
func (s *scanner) startsStatement(i int) bool {
	if !s.lang.optionalSemicolons || !s.startsLine(i) {
		return false
	}

	complete := s.isAny(i-1, word, literal, ')', ']', '}', '>') && !s.is(i-1, "extends", "implements")
	return complete && s.isAny(i, word, literal, '@', '[', '(', '*') && !s.is(i, "extends", "implements", "as")
}

// statementEnd returns the last token of the statement that token i is in.
// With inList, a comma ends it too.
func (s *scanner) statementEnd(i int, inList bool) int {
	for i = s.next(i); !s.stops(i) && !s.startsStatement(i); {
		if inList && s.kind(i) == ',' {
			break
		}
		if inList && s.kind(i) == '<' && s.tokens[i].start == s.tokens[i-1].end {
			i = max(s.pastAngles(i), i+1)
			continue
		}
		i = s.next(i)
	}

	if s.kind(i) == ';' {
		return i
	}
	return i - 1
}

// body reads on from token i to the braces or the semicolon that end a
// definition. It returns the last token before those, and the last of all.
func (s *scanner) body(i int) (head, last int) {
	for !s.stops(i) && !s.startsStatement(i) {
		switch {
		case s.kind(i) == '<':
			i = max(s.pastAngles(i), i+1)
		case s.kind(i) == '{' && !s.opensObjectType(i):
			return i - 1, s.partner(i)
		default:
			i = s.next(i)
		}
	}

	if s.kind(i) == ';' {
		return i - 1, i
	}
	return i - 1, i - 1
}

// opensObjectType reports whether the brace at i is part of a type, as in "f(): { a: string } {".
func (s *scanner) opensObjectType(i int) bool {
	if !s.lang.optionalSemicolons {
		return false
	}
	return s.isAny(i-1, ':', '|', '&', '?', fatArrow) || s.is(i-1, "is", "extends", "keyof", "readonly")
}

// name returns the text of the tokens from first to last, as a name.
func (s *scanner) name(first, last int) string {
	if first == last {
		return string(s.text(first))
	}
	return s.signature(first, last)
}
