package markdown

import (
	"strings"
	"unsafe"
)

// layout divides a file: src is mark + opener + yaml + closer + body.
type layout struct {
	src                  string
	mark                 string // the byte order mark, if any
	opener, yaml, closer string
	body                 string
	frontLines           int
	unclosedFront        bool
	eol                  string // what most lines end in
}

func split(src string) layout {
	l := layout{src: src, body: strings.TrimPrefix(src, bom), eol: "\n"}
	l.mark = src[:len(src)-len(l.body)]
	if strings.Contains(src, "\r") && 2*strings.Count(src, "\r\n") > strings.Count(src, "\n") {
		l.eol = "\r\n"
	}

	opener := l.body[:strings.IndexByte(l.body, '\n')+1]
	if !isDelimiter(opener) {
		return l.withOtherFrontmatter(opener)
	}

	rest := l.body[len(opener):]
	length := 0
	for line := range strings.Lines(rest) {
		if isDelimiter(line) {
			if keyed, empty := looksLikeYAML(rest[:length]); keyed || empty {
				return l.withFrontmatter(opener, rest[:length], line)
			}
			return l
		}
		length += len(line)
	}
	l.unclosedFront, _ = looksLikeYAML(rest)
	return l
}

// withOtherFrontmatter sets apart a block that is not YAML, if the first line opens one.
func (l layout) withOtherFrontmatter(opener string) layout {
	var closer string
	rest := l.body[len(opener):]
	switch mark := strings.TrimRight(opener, whiteSpace); mark {
	case "+++", ";;;":
		closer = mark
	case "---toml", "---json", "---js":
		closer = "---"
	default:
		return l
	}

	length := 0
	for line := range strings.Lines(rest) {
		if strings.TrimRight(line, whiteSpace) == closer {
			return l.withFrontmatter(opener, rest[:length], line)
		}
		length += len(line)
	}

	return l
}

func (l layout) withFrontmatter(opener, fields, closer string) layout {
	l.opener = opener
	l.yaml = fields
	l.closer = closer
	l.body = l.body[len(opener)+len(fields)+len(closer):]
	l.frontLines = strings.Count(fields, "\n") + 2

	return l
}

// hasOtherFrontmatter reports whether the frontmatter is TOML or JSON, which no edit reads or changes.
func (l layout) hasOtherFrontmatter() bool { return l.opener != "" && !isDelimiter(l.opener) }

func isDelimiter(line string) bool { return strings.TrimRight(line, " \t\r\n") == "---" }

// looksLikeYAML tells frontmatter, even if malformed, from prose under a rule:
// its first paragraph has a key, or it has nothing but comments.
func looksLikeYAML(text string) (keyed, empty bool) {
	empty = true
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if line == "" && !empty {
			break
		}
		if line == "" || line[0] == '#' || line == "..." {
			continue
		}
		key, _, found := strings.Cut(strings.ReplaceAll(line, "\t", " ")+" ", ": ")
		if found && key != "" && !strings.ContainsAny(key[:1], "*>[`|<") && !strings.HasPrefix(key, "- ") {
			return true, false
		}
		empty = false
	}
	return false, empty
}

// head returns all that precedes the body.
func (l layout) head() string { return l.src[:len(l.src)-len(l.body)] }

// unterminated reports whether the last line lacks a line end.
func (l layout) unterminated() bool { return l.src != l.mark && !strings.HasSuffix(l.src, "\n") }

// native gives text the document's line ends.
func (l layout) native(text string) string {
	return strings.ReplaceAll(toLF(text), "\n", l.eol)
}

// view returns text as a string that shares its bytes. In a process that lives
// for milliseconds, touching fresh memory for a copy costs more than parsing:
// with copies, a patch of 20,000 lines takes a third longer.
func view(text []byte) string { return unsafe.String(unsafe.SliceData(text), len(text)) }

func concat(parts ...string) []byte {
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	out := make([]byte, 0, size)
	for _, part := range parts {
		out = append(out, part...)
	}
	return out
}
