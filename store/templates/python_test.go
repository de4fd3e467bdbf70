package templates

import (
	"io/fs"
	"strings"
	"testing"
)

func renderText(text, metadata string) (string, error) {
	read := func(name string) ([]byte, error) {
		if name != "main" {
			return nil, fs.ErrNotExist
		}
		return []byte(text), nil
	}
	return New(Sources{Read: read}).Render("main", Context{Metadata: []byte(metadata)})
}

func TestTemplatesOfThePythonScribeRender(t *testing.T) {
	const each = `{% for s in metadata.subsystems or `
	for _, c := range []struct{ template, metadata, want string }{
		{`{% for s in metadata.sections %}{{ s.title }}{% else %}none{% endfor %}`, "", "none"},
		{`{% for s in metadata.sections %}{{ s.title }}{{ metadata.appendix }}{% endfor %}`, `{"sections": [{"title": "A"}]}`, "A"},
		{`{% set p = metadata.problem_statement or {} %}{{ p.context or "?" }} {{ p.goals | length }}`, "", "? 0"},
		{`{{ metadata.requirements.functional }}{{ metadata.requirements.risks }}`, `{"requirements": {"risks": ["r"]}}`, "[]['r']"},
		{`{{ metadata.version }} {{ metadata.summary }}{{ metadata.is_rotation }} {{ phases }}`, "", "1.0 False []"},

		// A fallback to a key that is never given.
		{`{% for c in metadata.architecture_overview.components or metadata.components %}{% else %}none{% endfor %}`, "", "none"},
		{`{{ metadata.deployment.release or metadata.old.release or release or "?" }}`, "", "?"},
		{`{% if metadata.references %}{% elif metadata.links %}{% else %}{{ metadata.links | join }}.{% endif %}`, "", "."},
		{`{{ (metadata.milestones | first).name | default("?") }}{{ metadata.phases[0].name }}`, "", "?"},

		// A placeholder that lacks what real items have.
		{each + `[{"name": "[Name]"}] %}{{ s.name }}:{{ s.purpose }}{{ s.tasks | join(", ") }}{% endfor %}`, "", "[Name]:"},
		{each + `[{}] %}{{ "%.2f" | format(s.score) }}{{ s.score * 2 }}{{ s.name.upper() }}{{ s.name[:3] }}.{% endfor %}`, "", "."},
		{each + `[{}] %}{{ "high" if s.score > 0.5 else "low" }}{% endfor %}`, "", "low"},
		{each + `["[Name]"] %}{{ s.get("name", s) }}{{ s.owner }}{% for k, v in s.items() %}{% endfor %}{% endfor %}`, "", "[Name]"},
		{`{% for name, owner in metadata.milestones or ["[Name]"] %}{{ name }}{{ owner }}{% endfor %}`, "", "[Name]"},

		// A template that needs none of the keys does not see them.
		{`{{ metadata.get("phases", "mine") }} {{ metadata | length }}`, "", "mine 0"},
	} {
		if got, err := renderText(c.template, c.metadata); err != nil || got != c.want {
			t.Errorf("%s\n got %q, %v\nwant %q", c.template, got, err, c.want)
		}
	}
}

func TestASlipInATemplateIsStillAnError(t *testing.T) {
	for template, want := range map[string]string{
		`{{ metadata.sectoins }}`:             `no "sectoins"`,
		`{{ metadata.sections }}{{ owner }}`:  `"owner" is undefined`,
		`{{ metadata.sections }}{{ 1 + "" }}`: "cannot apply",

		`{% extends "documents/base_document.md" %}{% block document_body %}{{ metadata.gaols }}{% endblock %}`: `no "gaols"`,

		`{{ metadata.sections }}{% for a in range(9999) %}{% for b in range(9999) %}{{ metadata.x * 2 }}{% endfor %}{% endfor %}`: "steps",
	} {
		if _, err := renderText(template, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", template, err)
		}
	}
}
