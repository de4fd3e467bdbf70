package view

import (
	"strconv"

	"scribe/cmd/internal/evidence"
	"scribe/cmd/internal/links"
	"scribe/cmd/internal/tool"
)

// standingEvidence prints what was run, ticked and claimed, under each state.
func (p *page) standingEvidence(s evidence.Summary, omitted int) {
	if s.IsEmpty() {
		return
	}
	p.heading("Evidence", "")
	if s.Problem != "" {
		p.hanging("  ", "  ", yellow, s.Problem)
	}

	const most = 4
	colors := map[evidence.State]look{evidence.Failed: red, evidence.Passed: green, evidence.Claimed: magenta}
	for _, state := range evidence.States() {
		lines := evidenceIn(s, state)
		if len(lines) == 0 {
			continue
		}

		color, isMarked := colors[state]
		if !isMarked {
			color = yellow
		}
		for _, line := range lines[:min(len(lines), most)] {
			words := p.paint(color, state.Words()+":")
			p.line("  %s %s", words, p.fit(clipped(line), p.Width-width(words)-3))
		}
		omitted += max(len(lines)-most, 0)
	}

	if omitted > 0 {
		p.line("  %s", p.dim("and "+strconv.Itoa(omitted)+" more"))
	}
}

func evidenceIn(s evidence.Summary, state evidence.State) []string {
	var lines []string
	for _, command := range s.Commands {
		if command.State == state {
			lines = append(lines, command.Name)
		}
	}
	for _, claim := range s.Claims {
		if claim.State == state {
			lines = append(lines, claim.Message)
		}
	}
	for _, item := range s.Items {
		if item.State == state {
			lines = append(lines, "[x] "+item.Text)
		}
	}

	return lines
}

func (p *page) openDisagreements(r *tool.HealthResult) {
	for _, d := range r.Disagreements {
		p.heading("Open disagreement", p.painted(yellow, p.fit("over "+clipped(d.Over.Message), p.Width-19)))
		for _, rival := range d.Rivals {
			p.brief("⚖", rival.Message, normal, p.painted(cyan, p.fit(rival.Agent, 16))+" "+p.dim(links.Short(rival.ID)))
		}
	}
	if len(r.Disagreements) > 0 {
		p.hanging("  ", "  ", faint, "A decision that supersedes each side settles it.")
	}
}
