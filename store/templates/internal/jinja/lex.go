package jinja

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	tokenEnd tokenKind = iota
	tokenText
	tokenName
	tokenString
	tokenNumber
	tokenSymbol // operators, brackets and the tag delimiters
)

type token struct {
	kind tokenKind
	text string
	line int
}

var (
	rawStart = lazyRegexp(`^\{%[-+]?\s*raw\s*(-?)%\}`)
	rawEnd   = lazyRegexp(`\{%[-+]?\s*endraw\s*([-+]?)%\}`)
)

func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

type lexer struct {
	source string
	offset int
	at     *position
	tokens []token
}

// lex splits a template into tokens, with all whitespace control applied.
// Like Jinja2, it reads every kind of line end as LF.
func lex(text string, at *position) []token {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	l := &lexer{source: text, at: at}

	for l.rest() != "" {
		l.text(tagIndex(l.rest()))
		switch {
		case l.has("{#"):
			l.comment()
		case l.has("{{"):
			l.tag("{{", "}}")
		case l.has("{%") && l.opensRaw():
			l.raw()
		case l.has("{%"):
			l.tag("{%", "%}")
		}
	}

	l.emit(tokenEnd, "")
	return l.tokens
}

func (l *lexer) rest() string { return l.source[l.offset:] }

func (l *lexer) has(prefix string) bool { return strings.HasPrefix(l.rest(), prefix) }

func (l *lexer) emit(kind tokenKind, text string) {
	l.tokens = append(l.tokens, token{kind: kind, text: text, line: l.at.line})
}

func (l *lexer) skip(n int) {
	l.at.line += strings.Count(l.rest()[:n], "\n")
	l.offset += n
}

func (l *lexer) skipSpace() {
	l.skip(len(l.rest()) - len(strings.TrimLeftFunc(l.rest(), isSpace)))
}

func tagIndex(s string) int {
	for i := 0; i+1 < len(s); i++ {
		if s[i] == '{' && strings.IndexByte("{%#", s[i+1]) >= 0 {
			return i
		}
	}
	return len(s)
}

// text emits the next n bytes, less the whitespace that the tag after them strips.
func (l *lexer) text(n int) {
	text := l.rest()[:n]
	tag := l.rest()[n:]
	switch {
	case tag == "" || strings.HasPrefix(tag[2:], "+"):
	case strings.HasPrefix(tag[2:], "-"):
		text = strings.TrimRightFunc(text, isSpace)
	case tag[1] != '{':
		start := strings.LastIndexByte(text, '\n') + 1
		startsLine := start > 0 || l.offset == 0 || l.source[l.offset-1] == '\n'
		if startsLine && strings.TrimFunc(text[start:], isSpace) == "" {
			text = text[:start]
		}
	}

	if text != "" {
		l.emit(tokenText, text)
	}
	l.skip(n)
}

func (l *lexer) skipOpening() {
	l.skip(2)
	if l.has("-") || l.has("+") {
		l.skip(1)
	}
}

// trimAfter strips what follows a tag whose closing delimiter carries sign.
func (l *lexer) trimAfter(sign string, trimsNewline bool) {
	switch {
	case sign == "-":
		l.skipSpace()
	case sign != "+" && trimsNewline && l.has("\n"):
		l.skip(1)
	}
}

func (l *lexer) comment() {
	l.skipOpening()
	body, _, closed := strings.Cut(l.rest(), "#}")
	if !closed {
		fail("the comment is not closed with #}")
	}
	l.skip(len(body) + 2)
	l.trimAfter(body[max(len(body)-1, 0):], true)
}

// opensRaw spares most templates the cost of compiling a pattern.
func (l *lexer) opensRaw() bool {
	word := strings.TrimLeft(l.rest()[2:], "-+ \t\n")
	return strings.HasPrefix(word, "raw") && rawStart().MatchString(l.rest())
}

func (l *lexer) raw() {
	start := rawStart().FindStringSubmatch(l.rest())
	if !rawEnd().MatchString(l.rest()) {
		fail("{%% raw %%} is not closed with {%% endraw %%}")
	}

	l.skip(len(start[0]))
	l.trimAfter(start[1], false)
	l.text(rawEnd().FindStringIndex(l.rest())[0])

	end := rawEnd().FindStringSubmatch(l.rest())
	l.skip(len(end[0]))
	l.trimAfter(end[1], true)
}

func (l *lexer) tag(opening, closing string) {
	line := l.at.line
	l.emit(tokenSymbol, opening)
	l.skipOpening()

	for braces := 0; ; {
		l.skipSpace()
		if l.rest() == "" {
			l.at.line = line
			fail("%s is not closed with %s", opening, closing)
		}
		if braces <= 0 && l.closeTag(closing) {
			return
		}

		if l.has("{") {
			braces++
		} else if l.has("}") {
			braces--
		}
		l.token()
	}
}

func (l *lexer) closeTag(closing string) bool {
	isBlock := closing == "%}"
	sign := ""
	if l.has("-") || (isBlock && l.has("+")) {
		sign = l.rest()[:1]
	}
	if !strings.HasPrefix(l.rest()[len(sign):], closing) {
		return false
	}

	l.emit(tokenSymbol, closing)
	l.skip(len(sign) + len(closing))
	l.trimAfter(sign, isBlock)
	return true
}

func (l *lexer) token() {
	first, _ := utf8.DecodeRuneInString(l.rest())
	switch {
	case first == '"' || first == '\'':
		l.quoted()
	case '0' <= first && first <= '9':
		l.number()
	case isWord(first):
		l.take(tokenName, len(l.rest())-len(strings.TrimLeftFunc(l.rest(), isWord)))
	case l.has("==") || l.has("!=") || l.has("<=") || l.has(">=") || l.has("//") || l.has("**"):
		l.take(tokenSymbol, 2)
	case strings.ContainsRune("+-*/%~[](){}<>=.:|,", first):
		l.take(tokenSymbol, 1)
	default:
		fail("unexpected character %q", first)
	}
}

func (l *lexer) take(kind tokenKind, n int) {
	l.emit(kind, l.rest()[:n])
	l.skip(n)
}

func (l *lexer) number() {
	s := l.rest()
	if hasBasePrefix(s) {
		l.take(tokenNumber, len(s)-len(strings.TrimLeftFunc(s, isWord)))
		return
	}

	// digitsAfter extends end over the digits that follow one of the marks, if any do.
	digitsAfter := func(end int, marks ...string) int {
		for _, mark := range marks {
			tail, ok := strings.CutPrefix(s[end:], mark)
			if ok && tail != "" && '0' <= tail[0] && tail[0] <= '9' {
				return len(s) - len(strings.TrimLeft(tail, "0123456789_"))
			}
		}
		return end
	}

	end := digitsAfter(0, "")
	if l.source[l.offset-1] != '.' { // rows.0.1 is two subscripts
		end = digitsAfter(digitsAfter(end, "."), "e", "e+", "e-", "E", "E+", "E-")
	}
	l.take(tokenNumber, end)
}

// hasBasePrefix reports whether a number starts with 0b, 0o or 0x.
func hasBasePrefix(s string) bool {
	return len(s) > 2 && s[0] == '0' && strings.IndexByte("bBoOxX", s[1]) >= 0
}

// quoted reads a string literal with Python's escapes; an unknown one keeps its backslash.
func (l *lexer) quoted() {
	var text strings.Builder
	quote := l.rest()[0]
	rest := l.rest()[1:]

	for rest != "" && rest[0] != quote {
		switch {
		case rest[0] != '\\' || len(rest) == 1:
			text.WriteByte(rest[0])
			rest = rest[1:]
		case rest[1] == '\n':
			rest = rest[2:]
		case rest[1] == '"' || rest[1] == '\'':
			text.WriteByte(rest[1])
			rest = rest[2:]
		case strings.IndexByte(`\abfnrtvxuUN01234567`, rest[1]) >= 0:
			char, _, tail, err := strconv.UnquoteChar(rest, 0)
			if err != nil {
				fail("unsupported escape %s in a string", rest[:2])
			}
			text.WriteRune(char)
			rest = tail
		default:
			text.WriteByte('\\')
			rest = rest[1:]
		}
	}

	if rest == "" {
		fail("the string is not closed with %c", quote)
	}
	l.emit(tokenString, text.String())
	l.skip(len(l.rest()) - len(rest) + 1)
}

// isSpace is Python's str.isspace.
func isSpace(r rune) bool { return unicode.IsSpace(r) || (0x1c <= r && r <= 0x1f) }

// isWord is Python's \w.
func isWord(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r) }
