package view

import (
	"strings"

	"scribe/cmd/internal/doctor"
	"scribe/cmd/internal/tool"
	"scribe/store/install"
)

func stateColor(state install.State) look {
	switch state {
	case install.Present, install.Absent, install.Skipped:
		return faint
	case install.Manual:
		return yellow
	}
	return green
}

func (p *page) setup(r *tool.InstallResult) {
	for line := range strings.Lines(r.Entry) {
		p.line("%s", strings.TrimSuffix(line, "\n"))
	}

	isPreview := !r.Applied && !r.Checking

	for _, step := range r.Steps {
		state := padded(p.paint(stateColor(step.State), strings.ReplaceAll(string(step.State), "_", " ")), 10)
		p.line("%s %s  %s", state, strings.TrimSpace(step.Client+" "+step.Name), p.dim(step.File))
		if step.Reason != "" {
			p.hanging(spaces(11), spaces(11), faint, step.Reason)
		}
		for line := range strings.Lines(step.Line) {
			p.line("%s%s", spaces(13), p.paint(cyan, strings.TrimRight(line, "\r\n")))
		}
		if isPreview {
			p.diff(step.Diff)
		}
	}

	if r.Doctor != nil {
		p.line("")
		p.checks(r.Doctor)
	}
	if isPreview && r.Changes() > 0 && !r.Asking {
		p.line("\n%s", p.dim("This was a preview. To apply it, add --commit."))
	}
}

func (p *page) doctor(r *tool.DoctorResult) {
	p.heading("Root", p.safe(r.Root))
	if len(r.Settings) > 0 {
		p.heading("Settings", "")
	}

	var rows [][]marked
	for _, value := range r.Settings {
		source := p.paint(cyan, value.Source)
		if value.Source == "default" {
			source = p.dim(value.Source)
		}
		rows = append(rows, []marked{p.safe(value.Name), p.safe(value.Value), source})
	}
	p.table("  ", rows)

	p.line("")
	p.checks(r)
}

func (p *page) checks(r *tool.DoctorResult) {
	signs := map[string]marked{
		doctor.Fine:    p.paint(green, "✓"),
		doctor.Fixed:   p.paint(green, "✓ fixed"),
		doctor.Advice:  p.paint(yellow, "!"),
		doctor.Problem: p.paint(red, "✗"),
	}

	for _, check := range r.Checks {
		p.hanging(p.format("%s %s: ", signs[check.Status], p.paint(bold, check.Name)), "    ", normal, check.Detail)
		if check.Remedy != "" {
			p.line("    %s %s", p.paint(cyan, "remedy:"), check.Remedy)
		}
	}
}
