package checklist

import (
	"strings"
	"unicode"

	"scribe/cmd/internal/record"
	"scribe/markdown"
	"scribe/store/docs"
	"scribe/store/projects"
	"scribe/store/scaffold"
)

// stockItems are the lines of the templates that scribe and the Python Scribe
// come with. A checklist outlives its template, so none may ever go.
const stockItems = `The architecture guide and the phase plan describe what was built
The problem and the requirements are agreed
The riskiest assumption is tested
The main use works from end to end
Tests cover it and its failures
The change is reviewed
Release and rollback are tried
Every ticked item has its proof
Each open question is answered or has an owner
None yet
Architecture guide updated
Architecture guide updated after each code or plan change
Phase plan current
Phase plan reflects current scope
Checklist cross-referenced in progress logs
Async write fix merged
Verification enabled
Add package-specific acceptance item with expected verification command
All checklist items checked with proofs attached
Stakeholder sign-off recorded (name + date)
Retro completed and lessons learned documented
TBD`

// Template is the wording of the items that a template writes. A nil one wrote none.
type Template map[string]bool

// stockTemplate returns the wording of stockItems.
func stockTemplate() Template {
	template := Template{}
	for line := range strings.Lines(stockItems) {
		template[wordingOf(line)] = true
	}

	return template
}

// TemplateOf returns the stock wording, and that of the repository's own template.
func TemplateOf(r record.Record, p *projects.Project) Template {
	template := stockTemplate()

	// What keeps a template from rendering is for the commands that use it to report.
	chosen, err := scaffold.Choose([]string{docs.Checklist})
	if err != nil {
		return template
	}
	writer := scaffold.Writer{Workspace: r.Workspace, Settings: r.Settings, Project: p, Agent: r.Settings.DefaultAgent, Time: p.Created}
	rendered, err := writer.Render(chosen[0].Name, "", nil)
	if err != nil {
		return template
	}
	d, err := markdown.Parse(rendered)
	if err != nil {
		return template
	}

	for _, it := range d.Items() {
		for _, label := range labelsOf(it) {
			template[wordingOf(label)] = true
		}
	}

	return template
}

// wrote reports whether an item is open and has only the template's words.
func (t Template) wrote(it markdown.Item) bool {
	if it.Checked || it.Proof != "" || strings.HasPrefix(it.ID, addedPrefix) {
		return false
	}

	for _, label := range labelsOf(it) {
		if !t[wordingOf(label)] {
			return false
		}
	}

	return true
}

// labelsOf parts the items that the Python Scribe's template glued into one line.
func labelsOf(it markdown.Item) []string {
	return strings.Split(strings.ReplaceAll(it.Label, `\`, ""), "- [ ]")
}

// wordingOf returns what no formatter changes in a label: all but its white space
// and its ASCII punctuation. A closing hint such as "(proof: tests)" is left out.
func wordingOf(label string) string {
	if short, hint, found := strings.Cut(label, "(proof:"); found && strings.HasSuffix(strings.TrimRight(hint, ". "), ")") {
		label = short
	}

	return strings.Map(func(r rune) rune {
		isPunctuation := r <= unicode.MaxASCII && !unicode.IsLetter(r) && !unicode.IsDigit(r)
		if isPunctuation || unicode.IsSpace(r) {
			return -1
		}
		return r
	}, label)
}
