package symbols

import (
	"bytes"
	"strings"
)

// The kinds of token. Any other punctuation is a kind of its own: '{', ';'.
const (
	nothing    = 0   // before the first token, and after the last
	word       = 'w' // a name or a keyword
	literal    = 'l' // a string, a number, a regular expression, a piece of JSX
	fatArrow   = 'f' // =>
	thinArrow  = 't' // ->
	twoColons  = 'c' // ::
	comparison = 'o' // == != <= <<, which are neither assignments nor angle brackets
)

// none is the index of no token.
const none = -1

const maxNesting = 100 // of code inside strings inside code

type token struct {
	start, end int32

	// partner is the index of the token that closes this bracket or block, or
	// that opens this closing bracket. Without one it is the token's own.
	partner int32

	kind        byte
	firstOnLine bool
}

// lexer cuts text into tokens, without comments, and pairs the brackets.
type lexer struct {
	lang   *language
	src    []byte
	pos    int
	tokens []token

	classes     [256]byteClass
	atLineStart bool
	open        []int32 // the brackets that are not closed yet
	openBraces  int
	nesting     int

	heredocs   []string // the words that end the strings which start on the next line
	conditions []int    // for each open #if, how many brackets were open before it
	macros     []macro
}

type byteClass uint8

const (
	inWord  byteClass = 1 << iota
	special           // the language's lex function wants to see it
)

func isWordByte(c byte) bool {
	return isLetter(c) || isDigit(c) || c == '_' || c == '$' || c >= 0x80
}

func isLetter(c byte) bool { return isUpper(c) || (c >= 'a' && c <= 'z') }
func isUpper(c byte) bool  { return c >= 'A' && c <= 'Z' }
func isDigit(c byte) bool  { return c >= '0' && c <= '9' }

func (l *lexer) run() {
	for c := range l.classes {
		if isWordByte(byte(c)) {
			l.classes[c] = inWord
		}
	}
	for _, c := range []byte(l.lang.lexAt) {
		l.classes[c] |= special
	}

	l.atLineStart = true
	if l.sees("\uFEFF") {
		l.pos = len("\uFEFF")
	}
	if l.lang.startsAsText {
		l.skipToPHP()
	}
	for l.pos < len(l.src) {
		l.step()
	}

	for _, i := range l.open {
		if l.tokens[i].kind == '{' {
			l.tokens[i].partner = int32(len(l.tokens) - 1)
		}
	}
}

// step takes one token, comment or run of space.
func (l *lexer) step() {
	c := l.src[l.pos]
	switch {
	case c == '\n':
		l.pos++
		l.atLineStart = true
		l.skipHeredocs()
	case c <= ' ':
		l.pos++
	case l.classes[c]&special != 0 && l.lang.lex(l):
	case isDigit(c):
		l.emit(literal, l.wordEnd(l.pos))
	case l.classes[c]&inWord != 0:
		l.emit(word, l.wordEnd(l.pos))
	case c == '"' || c == '\'':
		l.emit(literal, l.quoteEnd(l.pos+1, c, l.lang.longStrings))
	case l.skipComment():
	default:
		l.punctuation(c)
	}
}

func (l *lexer) skipComment() bool {
	switch {
	case l.lang.hashComments:
		if !l.sees("#") {
			return false
		}
		l.pos = lineEnd(l.src, l.pos)
	case l.sees("//"):
		l.pos = lineEnd(l.src, l.pos)
	case l.sees("/*"):
		l.pos = l.after(l.pos+2, "*/")
	default:
		return false
	}
	return true
}

func (l *lexer) punctuation(c byte) {
	switch c {
	case '(', '[', '{':
		l.openBracket(c)
		return
	case ')', ']', '}':
		l.closeBracket(c)
		return
	}

	switch string([]byte{c, l.byteAt(l.pos + 1)}) {
	case "=>":
		l.emit(fatArrow, l.pos+2)
	case "->":
		l.emit(thinArrow, l.pos+2)
	case "::":
		l.emit(twoColons, l.pos+2)
	case "==", "!=", "<=", "<<":
		l.emit(comparison, l.pos+2)
	case "\\\n", "\\\r":
		l.pos = l.after(l.pos, "\n") // The line goes on.
	default:
		l.emit(c, l.pos+1)
	}
}

func (l *lexer) openBracket(c byte) {
	if c == '{' {
		l.openBraces++
	}
	l.open = append(l.open, int32(len(l.tokens)))
	l.emit(c, l.pos+1)
}

// closeBracket pairs a bracket. A brace gives up the other brackets that are
// open inside it, so that a stray one harms only its own block.
func (l *lexer) closeBracket(c byte) {
	closer := int32(len(l.tokens))
	l.emit(c, l.pos+1)

	want := "([{"[strings.IndexByte(")]}", c)]
	if c == '}' && l.openBraces > 0 {
		l.openBraces--
		for l.innermost() != '{' {
			l.open = l.open[:len(l.open)-1]
		}
	}
	if l.innermost() != want {
		return
	}

	opener := l.open[len(l.open)-1]
	l.open = l.open[:len(l.open)-1]
	l.tokens[opener].partner = closer
	l.tokens[closer].partner = opener
}

func (l *lexer) innermost() byte {
	if len(l.open) == 0 {
		return nothing
	}
	return l.tokens[l.open[len(l.open)-1]].kind
}

// embeddedCode takes the code in braces that stands inside a string or JSX.
func (l *lexer) embeddedCode() {
	if l.nesting >= maxNesting {
		l.pos++
		return
	}

	l.nesting++
	outside := l.openBraces
	l.openBracket('{')
	for l.openBraces > outside && l.pos < len(l.src) {
		l.step()
	}
	l.nesting--
}

// emit makes a token of the text up to end.
func (l *lexer) emit(kind byte, end int) {
	end = min(end, len(l.src))
	l.tokens = append(l.tokens, token{
		start:       int32(l.pos),
		end:         int32(end),
		partner:     int32(len(l.tokens)),
		kind:        kind,
		firstOnLine: l.atLineStart,
	})
	l.pos = end
	l.atLineStart = false
}

func (l *lexer) byteAt(offset int) byte {
	if offset < 0 || offset >= len(l.src) {
		return 0
	}
	return l.src[offset]
}

func (l *lexer) sees(text string) bool {
	return l.hasAt(l.pos, text)
}

func (l *lexer) hasAt(offset int, text string) bool {
	end := offset + len(text)
	return offset >= 0 && end <= len(l.src) && string(l.src[offset:end]) == text
}

// after returns the offset past the next occurrence of text, or else the file's end.
func (l *lexer) after(from int, text string) int {
	from = min(from, len(l.src))
	if i := bytes.Index(l.src[from:], []byte(text)); i >= 0 {
		return from + i + len(text)
	}
	return len(l.src)
}

func (l *lexer) wordEnd(from int) int {
	for from < len(l.src) && l.classes[l.src[from]]&inWord != 0 {
		from++
	}
	return from
}

// runEnd returns the offset of the first byte at or after from that is not in set.
func (l *lexer) runEnd(from int, set string) int {
	for from < len(l.src) && strings.IndexByte(set, l.src[from]) >= 0 {
		from++
	}
	return from
}

// quoteEnd returns the offset past the quote that closes a string. Unless the
// string is long, the end of its line closes it too.
func (l *lexer) quoteEnd(from int, quote byte, long bool) int {
	for i := from; i < len(l.src); i++ {
		switch c := l.src[i]; {
		case c == quote:
			return i + 1
		case c == '\\' && l.hasAt(i+1, "\r\n"):
			i += 2
		case c == '\\':
			i++
		case c == '\n' && !long:
			return i
		}
	}
	return len(l.src)
}

// kind returns the kind of token i, which need not exist.
func (l *lexer) kind(i int) byte {
	if i < 0 || i >= len(l.tokens) {
		return nothing
	}
	return l.tokens[i].kind
}

func (l *lexer) text(i int) []byte {
	if l.kind(i) == nothing {
		return nil
	}
	return l.src[l.tokens[i].start:l.tokens[i].end]
}

// is reports whether token i is one of the words.
func (l *lexer) is(i int, words ...string) bool {
	if l.kind(i) != word {
		return false
	}

	text := l.text(i)
	for _, w := range words {
		if string(text) == w {
			return true
		}
	}
	return false
}

// isAny reports whether token i is of one of the kinds.
func (l *lexer) isAny(i int, kinds ...byte) bool {
	return bytes.IndexByte(kinds, l.kind(i)) >= 0
}

func (l *lexer) startsLine(i int) bool {
	return l.kind(i) == nothing || l.tokens[i].firstOnLine
}

// endsValue reports whether token i can be the last of an expression, so that
// a "/" after it divides and an "if" after it is a modifier.
func (l *lexer) endsValue(i int) bool {
	if l.kind(i) == word {
		return !l.is(i, "return", "case", "when", "if", "unless", "elsif", "else", "and", "or", "not", "then", "do",
			"yield", "await", "typeof", "default") || l.kind(i-1) == '.'
	}
	return l.isAny(i, literal, ')', ']', '}')
}
