package symbols

// lexScript takes templates, regular expressions, JSX and #private names.
func lexScript(l *lexer) bool {
	switch {
	case l.sees("`"):
		l.interpolated(l.pos+1, '`', '`', '$')
	case l.sees("#!"):
		l.pos = lineEnd(l.src, l.pos)
	case l.sees("#"):
		l.emit(word, l.wordEnd(l.pos+1))
	case l.sees("//") || l.sees("/*") || l.followsScriptValue():
		return false
	case l.sees("/"):
		l.emit(literal, l.regexpEnd())
	case l.lang.jsx && l.seesElement():
		l.element()
	default:
		return false
	}
	return true
}

// followsScriptValue allows for the operators that follow a value: "n! / 2", "i++ < n".
func (l *lexer) followsScriptValue() bool {
	last := len(l.tokens) - 1
	switch {
	case l.kind(last) == '!' && !l.startsLine(last):
		last--
	case l.isAny(last, '+', '-') && l.kind(last-1) == l.kind(last):
		last -= 2
	}
	return l.endsValue(last)
}

func (l *lexer) regexpEnd() int {
	inClass := false
	for i := l.pos + 1; i < len(l.src); i++ {
		switch l.src[i] {
		case '\\':
			i++
		case '[':
			inClass = true
		case ']':
			inClass = false
		case '\n':
			return i
		case '/':
			if !inClass {
				return l.wordEnd(i + 1)
			}
		}
	}
	return len(l.src)
}

// seesElement tells JSX from the type parameters of a function: <T,>, <T extends U>, <T>(.
func (l *lexer) seesElement() bool {
	first := l.byteAt(l.pos + 1)
	if !isLetter(first) {
		return first == '>'
	}

	next := l.runEnd(l.wordEnd(l.pos+1), " ")
	switch {
	case l.hasAt(next, ","), l.hasAt(next, "="), l.hasAt(next, "extends "), l.hasAt(next, ": "), l.sees("<const "):
		return false
	case l.hasAt(next, ">("):
		return !isUpper(first)
	}
	return true
}

// element takes a JSX element. All of it is literal but the code in braces, so
// that a quote or a bracket in its text means nothing.
func (l *lexer) element() {
	depth := 0
	angles := 0 // more than one in <List<Item> ...>
	closingTag := false

	for i := l.pos; i < len(l.src); i++ {
		switch c := l.src[i]; {
		case c == '{':
			l.emit(literal, i)
			l.embeddedCode()
			i = l.pos - 1
		case c == '<':
			angles++
			closingTag = l.byteAt(i+1) == '/'
		case angles == 0:
		case c == '"' || c == '\'':
			i = l.after(i+1, string(c)) - 1
		case l.hasAt(i, "//"):
			i = lineEnd(l.src, i)
		case l.hasAt(i, "/*"):
			i = l.after(i+2, "*/") - 1
		case c == '>' && angles > 1:
			angles--
		case c == '>':
			angles = 0
			if closingTag {
				depth--
			} else if l.src[i-1] != '/' {
				depth++
			}
			if depth <= 0 {
				l.emit(literal, i+1)
				return
			}
		}
	}
	l.emit(literal, len(l.src))
}
