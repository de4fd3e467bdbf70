package view

import "strings"

// inert keeps GitHub's runner from obeying stored text: it takes "::" at the
// start of a line, after any indent, and "##[" anywhere for a command.
func (p *page) inert(content string) string {
	if p.Actions == "" {
		return content
	}

	var out strings.Builder
	for line := range strings.Lines(strings.ReplaceAll(content, "##[", `##\[`)) {
		if strings.HasPrefix(strings.TrimSpace(line), "::") {
			line = strings.Replace(line, "::", `\::`, 1)
		}
		out.WriteString(line)
	}

	return out.String()
}
