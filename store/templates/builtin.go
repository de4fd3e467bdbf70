package templates

import (
	"bytes"
	"embed"
	"path"
	"strings"

	"scribe/store/internal/layout"
)

//go:embed builtin
var builtin embed.FS

// Template is one of the thirteen kinds of document that scribe can write.
type Template struct {
	// Key is the name that commands and tools use, such as "phase_plan".
	Key string
	// Name is the template's path in a template folder.
	Name string
	// Output is the usual name of the rendered file. A report's own name
	// normally takes its place or is added to it.
	Output string
	// Scaffold marks the seven that every project starts with, and that are
	// seeded into a repository. They print no date and no path.
	Scaffold bool
}

// All lists the thirteen templates, the scaffold first.
func All() []Template {
	return []Template{
		{Key: "architecture", Name: "documents/ARCHITECTURE_GUIDE_TEMPLATE.md", Output: "ARCHITECTURE_GUIDE.md", Scaffold: true},
		{Key: "phase_plan", Name: "documents/PHASE_PLAN_TEMPLATE.md", Output: "PHASE_PLAN.md", Scaffold: true},
		{Key: "checklist", Name: "documents/CHECKLIST_TEMPLATE.md", Output: "CHECKLIST.md", Scaffold: true},
		{Key: "progress_log", Name: "documents/PROGRESS_LOG_TEMPLATE.md", Output: layout.ProgressLog, Scaffold: true},
		{Key: "doc_log", Name: "documents/DOC_LOG_TEMPLATE.md", Output: layout.DocLog, Scaffold: true},
		{Key: "security_log", Name: "documents/SECURITY_LOG_TEMPLATE.md", Output: layout.SecurityLog, Scaffold: true},
		{Key: "bug_log", Name: "documents/BUG_LOG_TEMPLATE.md", Output: layout.BugLog, Scaffold: true},
		{Key: "global_log", Name: "documents/GLOBAL_PROGRESS_LOG_TEMPLATE.md", Output: path.Base(layout.GlobalLog)},
		{Key: "research", Name: "documents/RESEARCH_REPORT_TEMPLATE.md", Output: "RESEARCH_REPORT.md"},
		{Key: "bug", Name: "documents/BUG_REPORT_TEMPLATE.md", Output: "BUG_REPORT.md"},
		{Key: "security", Name: "documents/SECURITY_REPORT_TEMPLATE.md", Output: "SECURITY_REPORT.md"},
		{Key: "review", Name: "documents/REVIEW_REPORT_TEMPLATE.md", Output: "REVIEW_REPORT.md"},
		{Key: "agent_card", Name: "documents/AGENT_REPORT_CARD_TEMPLATE.md", Output: "AGENT_REPORT_CARD.md"},
	}
}

// Lookup finds a template by its key.
func Lookup(key string) (Template, bool) {
	for _, t := range All() {
		if t.Key == key {
			return t, true
		}
	}
	return Template{}, false
}

// Builtin returns the source of a built-in template, by its full name. It has
// LF line ends, whatever the checkout that scribe was built from had.
func Builtin(name string) ([]byte, error) {
	source, err := builtin.ReadFile("builtin/" + name)
	return bytes.ReplaceAll(source, []byte("\r\n"), []byte("\n")), err
}

// ProjectName reads a project's name from the title line of one of its scaffold
// files, "# <icon> <title> — <name>", undoing the escapes that keep it plain text.
func ProjectName(titleLine string) (string, bool) {
	title, escaped, found := strings.Cut(strings.TrimSpace(titleLine), " — ")
	if !found || !strings.HasPrefix(title, "# ") {
		return "", false
	}

	var name strings.Builder
	for i := 0; i < len(escaped); i++ {
		if escaped[i] == '\\' && i+1 < len(escaped) && strings.IndexByte("\\`*[]<~$_#&", escaped[i+1]) >= 0 {
			i++
		}
		name.WriteByte(escaped[i])
	}
	return name.String(), true
}
