package lineage

import (
	"path"
	"strings"
)

// margins finds what a wrapped comment, quotation or command repeats on each
// line. It is given the lines in order, since a star or a ">" can be an operator too.
type margins struct {
	isProse   bool
	afterCode bool // The line before is known to be outside a /* comment */.
}

func marginsOf(file string) margins {
	switch strings.ToLower(path.Ext(file)) {
	case ".md", ".markdown", ".mdx", ".txt":
		return margins{isProse: true}
	}
	return margins{}
}

// cut returns a line without its margin.
func (m *margins) cut(line string) (text string, isComment bool) {
	text = strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(line), `\`))
	mark, rest, _ := strings.Cut(text, " ")
	rest = strings.TrimSpace(rest)

	isStarred := mark == "*" && !m.afterCode
	isInBlock := (isStarred || strings.Contains(text, "/*")) && !strings.HasSuffix(text, "*/")
	m.afterCode = !isInBlock && !m.isProse

	if isStarred || (mark == ">" && m.isProse) {
		return rest, false
	}
	switch mark {
	case "//", "///", "//!", "#", "#:", "--", ";;", "%":
		return rest, true
	}
	if rest, isComment := strings.CutPrefix(text, "//"); isComment {
		return strings.TrimSpace(rest), true
	}
	return text, false
}
