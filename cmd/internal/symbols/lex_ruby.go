package symbols

import "strings"

// lexRuby takes Ruby's many literals, and the name after "def".
func lexRuby(l *lexer) bool {
	next := l.byteAt(l.pos + 1)
	switch c := l.src[l.pos]; c {
	case '"', '`':
		l.interpolated(l.pos+1, c, c, '#')
		return true
	case '@':
		l.emit(literal, l.wordEnd(l.pos+1))
		return true
	case '$':
		l.emit(literal, max(l.wordEnd(l.pos+1), l.pos+2)) // $name, or one such as $'
		return true
	case '/':
		if !l.expectsRubyValue() {
			return false
		}
		l.interpolated(l.pos+1, c, c, '#')
		return true
	case '%':
		return l.expectsRubyValue() && l.percentLiteral()
	case '<':
		if l.sees("<<~") || l.sees("<<-") {
			return l.heredoc(l.pos + 3)
		}
		return next == '<' && l.expectsRubyValue() && !l.is(len(l.tokens)-1, "class") && l.heredoc(l.pos+2)
	case '?':
		return l.questionMark()
	case ':':
		return l.rubySymbol()
	case 'd':
		return l.rubyDef()
	}
	return l.skipRubyText()
}

// expectsRubyValue reports whether a literal may start here. After a name it
// does if there is space before it and none after: "puts /x/", but "a / b".
func (l *lexer) expectsRubyValue() bool {
	last := len(l.tokens) - 1
	if l.atLineStart || !l.endsValue(last) {
		return l.kind(last) != '.'
	}

	next := l.byteAt(l.pos + 1)
	return l.kind(last) == word && l.byteAt(l.pos-1) == ' ' && next > ' ' && next != '='
}

// percentLiteral takes one such as %w[a b] or %(text).
func (l *lexer) percentLiteral() bool {
	at := l.pos + 1
	sigil := byte('#')
	if letter := l.byteAt(at); isLetter(letter) {
		at++
		if strings.IndexByte("qwis", letter) >= 0 {
			sigil = 0 // It holds no code.
		}
	}

	open := l.byteAt(at)
	if open <= ' ' || open == '=' || isWordByte(open) {
		return false
	}
	closing := open
	if i := strings.IndexByte("([{<", open); i >= 0 {
		closing = ")]}>"[i]
	}
	l.interpolated(at+1, open, closing, sigil)
	return true
}

// questionMark takes the end of a name such as "empty?", or a character such as ?".
func (l *lexer) questionMark() bool {
	last := len(l.tokens) - 1
	switch {
	case last >= 0 && isWordByte(l.byteAt(l.pos-1)):
		l.pos++
		l.tokens[last].end = int32(l.pos)
	case l.byteAt(l.pos+1) > ' ' && !isWordByte(l.byteAt(l.pos+2)) && l.expectsRubyValue():
		l.emit(literal, l.pos+2)
	default:
		return false
	}
	return true
}

// rubySymbol takes one such as :end or :/, and makes a literal of a key such as "class:".
func (l *lexer) rubySymbol() bool {
	last := len(l.tokens) - 1
	next := l.byteAt(l.pos + 1)
	switch {
	case next == ':':
		return false
	case l.kind(last) == word && int(l.tokens[last].end) == l.pos:
		l.tokens[last].kind = literal
		return false
	case isWordByte(next):
		l.emit(literal, l.wordEnd(l.pos+1))
	case strings.IndexByte("/%`<=>+-*&|^!", next) >= 0:
		l.emit(literal, l.runEnd(l.pos+1, "/%`<=>+-*&|^!~"))
	default:
		return false
	}
	return true
}

// rubyDef takes "def" and then a name, which may be an operator, as one word: "self.[]=".
func (l *lexer) rubyDef() bool {
	if !l.sees("def ") || l.kind(len(l.tokens)-1) == '.' {
		return false
	}
	l.emit(word, l.pos+len("def"))

	l.pos = l.runEnd(l.pos, " ")
	end := l.pos
	for l.byteAt(end) > ' ' && strings.IndexByte("(;#", l.src[end]) < 0 {
		end++
	}
	if end > l.pos {
		l.emit(word, end)
	}
	return true
}

// skipRubyText skips an "=begin" comment, and the data after "__END__".
func (l *lexer) skipRubyText() bool {
	switch {
	case l.pos > 0 && l.src[l.pos-1] != '\n':
		return false
	case l.sees("=begin"):
		l.pos = lineEnd(l.src, l.after(l.pos, "\n=end"))
	case l.sees("__END__"):
		l.pos = len(l.src)
	default:
		return false
	}
	return true
}
