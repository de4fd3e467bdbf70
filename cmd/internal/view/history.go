package view

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"scribe/cmd/internal/tool"
	"scribe/store"
	"scribe/store/audit"
)

func (p *page) why(r *tool.WhyResult) {
	if len(r.Entries)+len(r.Commits) == 0 {
		p.line("Nothing in the log or in git's history speaks of %s.", r.Path)
	}
	group := func(title marked, belongs func(tool.Reason) bool, always bool) {
		if !always && !slices.ContainsFunc(r.Entries, belongs) {
			return
		}
		p.line("%s", title)
		for _, reason := range r.Entries {
			if belongs(reason) {
				label := p.format("  %s %s %s: ", p.dim(reason.Time.Format(time.DateOnly)), reason.Emoji, p.paint(cyan, reason.Agent))
				p.hanging(label, "    │ "+spaces(min(p.Width, width(label)-6)), statusColor(reason.Status), reason.Message)
				p.details(reason.Entry, "    · ", nil)
			}
		}
	}
	group(p.paint(bold, "Not committed yet"), func(x tool.Reason) bool { return x.With && x.Commit == "" }, false)
	for _, c := range r.Commits {
		title := p.format(
			"%s %s %s",
			p.paint(yellow, c.Hash[:shortID]),
			p.paint(bold, c.Subject),
			p.dim("("+c.Author+", "+c.Time.Format(time.DateOnly)+")"),
		)
		group(title, func(x tool.Reason) bool { return x.Commit == c.Hash }, true)
	}
	group(p.paint(bold, "Other entries that name it"), func(x tool.Reason) bool { return !x.With }, false)
}

func (p *page) verdict(r *tool.VerifyResult) {
	for i, f := range r.Findings {
		p.line("%s: %s %s", p.paint(bold, f.File+":"+strconv.Itoa(f.Line)), f.Message, p.dim("["+f.Code+"]"))
		if isLast := i == len(r.Findings)-1 || r.Findings[i+1].Hint != f.Hint; f.Hint != "" && isLast {
			p.line("  %s %s", p.paint(cyan, "hint:"), f.Hint)
		}
		if p.Actions != "" {
			p.annotation(r.Workspace, f)
		}
	}
	if hidden := r.Count - len(r.Findings); hidden > 0 {
		p.line("and %d more", hidden)
	}
	for _, stone := range r.Tombstones {
		p.line("%s %s", p.dim("tombstone:"), epitaph(stone))
	}
	// A hook that finds nothing says nothing, but to a person at a terminal.
	if r.Count > 0 || (r.Staged && p.Width == 0) {
		return
	}
	p.done("Verified %s, %s and %s in %s", tool.Count(r.Checked.Entries, "entry"), tool.Count(r.Checked.Archives, "archive"),
		tool.Count(r.Checked.Documents, "document"), tool.Count(r.Checked.Projects, "project"))
	if r.Base != "" {
		p.done("Every entry of %s is still there, unchanged", r.Base[:12])
	}
}

func epitaph(stone store.Tombstone) string {
	what := "the project " + stone.Project
	if stone.Kind == store.Redacted {
		what = "the entry " + stone.Entry
	}
	text := what + " was " + stone.Kind + " by " + cmp.Or(stone.Agent, "someone") + " on " + stone.Time.Format(time.DateOnly)
	return strings.TrimSuffix(text+": "+stone.Reason, ": ")
}

// annotation prints the one kind of workflow command that is ours.
func (p *page) annotation(root string, f audit.Finding) {
	file := f.File
	if relative, err := filepath.Rel(p.Actions, filepath.Join(root, file)); err == nil && filepath.IsLocal(relative) {
		file = filepath.ToSlash(relative)
	}
	data := strings.NewReplacer("%", "%25", "::", ": :")
	property := strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
	p.line("::error file=%s,line=%d,title=%s::%s", property.Replace(file), f.Line, "scribe "+f.Code, data.Replace(f.Message))
}
