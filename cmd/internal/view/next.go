package view

import (
	"strconv"
	"time"

	"scribe/cmd/internal/links"
	"scribe/cmd/internal/tool"
	"scribe/store/health"
)

func (p *page) next(r *tool.NextResult) {
	switch {
	case r.Asked.Release:
		p.released(r)
	case r.Asked.Claim && len(r.Items) == 1:
		item := r.Items[0]
		p.done("Claimed in %s for %s: %s  %s", r.Project, item.ClaimedBy, item.Text, p.paint(cyan, item.ID))
	default:
		p.handOffs(r.HandOffs, r.Now)
		if len(r.Items) == 0 {
			p.heading("Next in "+r.Project, p.dim("no item is ready and free"))
		} else {
			p.heading("Next in "+r.Project, "")
		}
		p.worklist(r.Worklist, r.Now)
		p.howToAddItem(r.Worklist)
	}
}

// howToAddItem is for a checklist with no open item but the template's.
func (p *page) howToAddItem(list tool.Worklist) {
	if len(list.Items) == 0 && len(list.Claims) == 0 && list.Waiting == 0 {
		p.line("%s", p.dim("To add one: "+p.either("scribe doc checklist --add TEXT", "manage_docs with action=add_checklist_item")))
	}
}

func (p *page) released(r *tool.NextResult) {
	if len(r.Released) == 0 {
		p.line("%s", p.dim("This agent holds no claim in "+r.Project+"."))
	}
	for _, item := range r.Released {
		p.done("Released in %s: %s  %s", r.Project, item.Text, p.paint(cyan, item.ID))
	}
}

func (p *page) handOffs(list []tool.HandOff, now time.Time) {
	for _, h := range list {
		aside := h.Agent + ", " + health.Ago(h.Time, now)
		if h.Branch != links.NoBranch {
			aside += ", on " + h.Branch
		}
		p.heading("Hand-off", p.painted(faint, p.fit(aside, p.Width-10)))
		p.hanging("  ", "  ", normal, h.Text)
	}
}

// worklist prints the items that are ready, then the claims, and last what it only counts.
func (p *page) worklist(list tool.Worklist, now time.Time) {
	for _, item := range list.Items {
		aside := p.paint(cyan, item.ID)
		if item.ClaimedBy != "" {
			aside = p.paint(green, "yours") + " " + aside
		}
		p.openItem("[ ]", item.Text, aside)
	}
	if list.Omitted > 0 {
		p.line("  %s", p.dim("and "+strconv.Itoa(list.Omitted)+" more: "+p.either("scribe doc checklist --open", "list_checklist_items")))
	}

	for _, item := range list.Claims {
		state := "claimed by " + item.Agent + " " + health.Ago(item.Since, now)
		if item.TickedIn != "" {
			state = "ticked in " + item.TickedIn + ", not merged here"
		}
		p.openItem("[~]", item.Text, p.paint(yellow, state)+" "+p.paint(cyan, item.ID))
	}

	if list.Waiting > 0 {
		p.line("  %s", p.dim(tool.Count(list.Waiting, "item")+" waiting for another"))
	}
	if list.Template > 0 {
		p.line("  %s", p.dim(tool.Count(list.Template, "untouched template item")))
	}
}

// openItem puts what it says about an item below the text, if one line has no room for both.
func (p *page) openItem(box, text string, aside marked) {
	line := p.format("  %s %s  %s", p.dim(box), text, aside)
	if p.Width == 0 || width(line) <= p.Width {
		p.line("%s", line)
		return
	}

	p.hanging("  "+p.dim(box)+" ", spaces(6), normal, text)
	if aside != "" {
		p.line("      %s", aside)
	}
}
