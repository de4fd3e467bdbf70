package symbols

import "strings"

// lexTripleQuotes takes a long string of Python or Java.
func lexTripleQuotes(l *lexer) bool {
	if !l.sees(`"""`) && !l.sees("'''") {
		return false
	}

	quote := l.src[l.pos]
	end := l.quoteEnd(l.pos+3, quote, true)
	for end < len(l.src) && (l.byteAt(end) != quote || l.byteAt(end+1) != quote) {
		end = l.quoteEnd(end, quote, true)
	}
	l.emit(literal, end+2)
	return true
}

// lexRust takes lifetimes, raw strings, and comments, which nest.
func lexRust(l *lexer) bool {
	switch l.src[l.pos] {
	case '/':
		return l.skipNestedComment()
	case '\'':
		end := l.wordEnd(l.pos + 1)
		if end == l.pos+1 || l.byteAt(end) == '\'' {
			return false // a character
		}
		l.emit(literal, end)
		return true
	}

	last := len(l.tokens) - 1
	if !l.is(last, "r", "br", "cr") || int(l.tokens[last].end) != l.pos {
		return false
	}
	quote := l.runEnd(l.pos, "#")
	if l.byteAt(quote) == '"' {
		l.emit(literal, l.after(quote+1, `"`+string(l.src[l.pos:quote])))
		return true
	}

	// A keyword used as a name: r#type.
	l.pos = l.wordEnd(quote)
	l.tokens[last].end = int32(l.pos)
	return true
}

func (l *lexer) skipNestedComment() bool {
	if !l.sees("/*") {
		return false
	}

	for depth := 0; l.pos < len(l.src); {
		switch {
		case l.sees("/*"):
			depth++
			l.pos += 2
		case l.sees("*/"):
			depth--
			l.pos += 2
		default:
			l.pos++
		}
		if depth == 0 {
			break
		}
	}
	return true
}

// lexC takes directives, raw strings, and the separators in 1'000.
func lexC(l *lexer) bool {
	last := len(l.tokens) - 1
	joined := last >= 0 && int(l.tokens[last].end) == l.pos

	switch {
	case l.sees("#"):
		return l.directive()
	case joined && l.sees("'") && isDigit(l.text(last)[0]):
		l.pos++
		return true
	case joined && l.sees(`"`) && l.is(last, "R", "LR", "uR", "UR", "u8R"):
		const maxDelimiter = 16
		head := string(l.src[l.pos+1 : min(l.pos+2+maxDelimiter, len(l.src))])
		delimiter, _, isRaw := strings.Cut(head, "(")
		if isRaw {
			l.emit(literal, l.after(l.pos, ")"+delimiter+`"`))
		}
		return isRaw
	}
	return false
}

// lexCSharp takes directives, and verbatim, raw and interpolated strings.
func lexCSharp(l *lexer) bool {
	quotes := l.runEnd(l.pos, `"`)
	switch {
	case l.sees("#"):
		return l.directive()
	case l.hasAt(l.pos-1, "@") || l.hasAt(l.pos-2, "@$"):
		end := l.after(l.pos+1, `"`)
		for l.byteAt(end) == '"' {
			end = l.after(end+1, `"`)
		}
		l.emit(literal, end)
	case quotes-l.pos >= 3:
		l.emit(literal, l.after(quotes, string(l.src[l.pos:quotes])))
	case l.hasAt(l.pos-1, "$"):
		l.emit(literal, l.cSharpStringEnd(l.pos+1))
	default:
		return false
	}
	return true
}

// cSharpStringEnd finds the end of $"...", in whose braces there may be other strings.
func (l *lexer) cSharpStringEnd(from int) int {
	depth := 0
	for i := from; i < len(l.src); i++ {
		switch c := l.src[i]; {
		case c == '\n':
			return i
		case depth == 0 && c == '"':
			return i + 1
		case depth == 0 && (c == '\\' || l.hasAt(i, "{{")):
			i++
		case c == '{':
			depth++
		case depth > 0 && c == '}':
			depth--
		case depth > 0 && (c == '"' || c == '\''):
			i = l.quoteEnd(i+1, c, false) - 1
		}
	}
	return len(l.src)
}

// lexPHP takes "#" comments, heredocs, and the text between "?>" and "<?".
func lexPHP(l *lexer) bool {
	switch {
	case l.sees("#") && !l.sees("#["):
		l.pos = lineEnd(l.src, l.pos)
	case l.sees("?>"):
		l.emit(';', l.pos+2)
		l.skipToPHP()
	case l.sees("<<<"):
		return l.heredoc(l.runEnd(l.pos+3, " "))
	default:
		return false
	}
	return true
}

func (l *lexer) skipToPHP() {
	l.pos = l.after(l.pos, "<?")
	if l.sees("php") {
		l.pos += len("php")
	}
}

// heredoc takes the opening of a heredoc, whose closing word is at from, perhaps in quotes.
func (l *lexer) heredoc(from int) bool {
	start := from
	end := l.wordEnd(from)
	closing := l.src[start:end]
	if quote := l.byteAt(from); quote == '"' || quote == '\'' {
		end = l.quoteEnd(from+1, quote, false)
		closing = l.src[start+1 : max(start+1, end-1)]
	}
	if len(closing) == 0 {
		return false
	}

	l.heredocs = append(l.heredocs, string(closing))
	l.emit(literal, end)
	return true
}

// skipHeredocs skips, from the start of a line, the heredocs that the line before opened.
func (l *lexer) skipHeredocs() {
	for _, closing := range l.heredocs {
		for l.pos < len(l.src) {
			start := l.runEnd(l.pos, " \t")
			end := start + len(closing)

			// In PHP the statement goes on after the closing word.
			alone := l.byteAt(end) < ' ' || !l.lang.hashComments
			if l.hasAt(start, closing) && alone && !isWordByte(l.byteAt(end)) {
				l.pos = end
				break
			}
			l.pos = l.after(start, "\n")
		}
	}
	l.heredocs = l.heredocs[:0]
}

// interpolated takes a string that has code between sigil+"{" and "}". Its text
// starts at from. If open differs from closing, the two nest inside it.
func (l *lexer) interpolated(from int, open, closing, sigil byte) {
	depth := 1
	for i := from; i < len(l.src); i++ {
		switch c := l.src[i]; {
		case c == '\\':
			i++
		case c == closing:
			if depth--; depth == 0 {
				l.emit(literal, i+1)
				return
			}
		case c == open:
			depth++
		case c == sigil && l.byteAt(i+1) == '{':
			l.emit(literal, i+1)
			l.embeddedCode()
			i = l.pos - 1
		}
	}
	l.emit(literal, len(l.src))
}
