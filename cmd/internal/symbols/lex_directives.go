package symbols

import "bytes"

// macro is a #define with parameters, as offsets in the file.
type macro struct {
	start, name, nameEnd, end int
}

// directive takes a line of the preprocessor.
//
// Every branch of an #if is read, since each may hold definitions. There are
// two exceptions: "#if 0", and the branches after one that leaves a bracket
// open or closes one, which would do the same again.
func (l *lexer) directive() bool {
	if !l.atLineStart {
		return false
	}

	start := l.pos
	name, argument := l.directiveAt(start)
	l.pos = l.directiveEnd(argument)
	innermost := len(l.conditions) - 1

	switch string(name) {
	case "define":
		if end := l.wordEnd(argument); end > argument && l.byteAt(end) == '(' {
			l.macros = append(l.macros, macro{start: start, name: argument, nameEnd: end, end: l.pos})
		}
	case "if", "ifdef", "ifndef":
		l.conditions = append(l.conditions, len(l.open))
		if l.hasAt(argument, "0") && l.byteAt(argument+1) <= ' ' {
			l.skipBranch()
		}
	case "else", "elif":
		if innermost >= 0 && l.conditions[innermost] != len(l.open) {
			l.skipBranch()
		}
	case "endif":
		l.conditions = l.conditions[:max(innermost, 0)]
	}
	return true
}

// directiveAt returns the name of the directive whose "#" is at offset, and where its argument starts.
func (l *lexer) directiveAt(offset int) (name []byte, argument int) {
	start := l.runEnd(offset+1, " \t")
	end := l.wordEnd(start)
	return l.src[start:end], l.runEnd(end, " \t")
}

// directiveEnd returns the end of a directive, which a backslash or a comment may carry over lines.
func (l *lexer) directiveEnd(from int) int {
	for {
		end := lineEnd(l.src, from)
		line := bytes.TrimRight(l.src[from:end], "\r")
		comment := unclosedComment(line)

		switch {
		case end == len(l.src):
			return end
		case comment >= 0:
			from = l.after(from+comment+2, "*/")
		case bytes.HasSuffix(line, []byte(`\`)):
			from = end + 1
		default:
			return end
		}
	}
}

// unclosedComment returns the offset of a "/*" that line does not close, or -1.
func unclosedComment(line []byte) int {
	if bytes.IndexByte(line, '*') < 0 {
		return -1
	}

	start := bytes.LastIndex(line, []byte("/*"))
	if start < 0 || bytes.Contains(line[start+2:], []byte("*/")) {
		return -1
	}
	inString := bytes.Count(line[:start], []byte(`"`))%2 == 1
	if inString || bytes.Contains(line[:start], []byte("//")) {
		return -1
	}
	return start
}

// skipBranch moves to the #else, #elif or #endif that ends this branch.
func (l *lexer) skipBranch() {
	depth := 0
	for ; l.pos < len(l.src); l.pos = l.after(l.pos, "\n") {
		l.pos = l.runEnd(l.pos, " \t")
		if !l.sees("#") {
			continue
		}

		name, _ := l.directiveAt(l.pos)
		switch string(name) {
		case "if", "ifdef", "ifndef":
			depth++
		case "else", "elif":
			if depth == 0 {
				return
			}
		case "endif":
			if depth == 0 {
				return
			}
			depth--
		}
	}
}
