package view

import (
	"cmp"
	"path/filepath"
	"strconv"
	"strings"

	"scribe/cmd/internal/tool"
	"scribe/store"
	"scribe/store/audit"
)

func (p *page) verdict(r *tool.VerifyResult) {
	p.findings(r.Workspace, "error", r.Findings, r.Count)
	p.findings(r.Workspace, "notice", r.Notices, r.NoticeCount)
	for _, tombstone := range r.Tombstones {
		p.line("%s %s", p.dim("tombstone:"), p.describeTombstone(tombstone))
	}

	// A hook that finds nothing says nothing, but to a person at a terminal.
	if r.Count > 0 || (r.Staged && p.Width == 0) {
		return
	}

	checked := r.Checked
	p.done("Verified %s, %s and %s in %s", tool.Count(checked.Entries, "entry"), tool.Count(checked.Archives, "archive"),
		tool.Count(checked.Documents, "document"), tool.Count(checked.Projects, "project"))
	if r.ArchivedEntries > 0 {
		p.done("Verified %s of archived projects", tool.Count(r.ArchivedEntries, "entry"))
	}
	if r.Base != "" {
		p.done("%s", describeProof(r))
	}
	for _, command := range r.Evidence {
		p.done("%s: %s", command.Name, command.State.Words())
	}
}

// describeProof claims no more than was compared.
func describeProof(r *tool.VerifyResult) string {
	base := r.Base[:12]
	compared := tool.Count(r.Compared, "entry")
	removed := tool.Count(r.Removed, "entry")

	switch {
	case r.Staged && r.Removed > 0:
		return "The staged changes remove " + removed + " of " + base + " with a tombstone, and alter no other"
	case r.Staged:
		return "The staged changes remove and alter no entry of " + base
	case r.Compared == 0:
		return "Compared 0 entries: " + base + " has none"
	case r.Removed > 0:
		return "Compared " + compared + " of " + base + ": " + strconv.Itoa(r.Removed) + " removed with a tombstone, " +
			strconv.Itoa(r.Compared-r.Removed) + " unchanged"
	}
	return "Every entry of " + base + " is still there, unchanged: " + compared + " compared"
}

// findings prints the listed ones of a number. level is GitHub's word for their weight.
func (p *page) findings(root, level string, listed []audit.Finding, count int) {
	var label marked
	if level != "error" {
		label = p.paint(yellow, level+":") + " "
	}

	for i, f := range listed {
		p.line("%s%s: %s %s", label, p.paint(bold, f.File+":"+strconv.Itoa(f.Line)), f.Message, p.dim("["+f.Code+"]"))

		isLastOfKind := i == len(listed)-1 || listed[i+1].Hint != f.Hint
		if f.Hint != "" && isLastOfKind {
			p.line("  %s %s", p.paint(cyan, "hint:"), f.Hint)
		}
		if p.Actions != "" {
			p.annotation(root, level, f)
		}
	}

	if hidden := count - len(listed); hidden > 0 {
		p.line("and %d more", hidden)
	}
}

func (p *page) describeTombstone(t store.Tombstone) string {
	what := "the project " + t.Project + " was " + t.Kind
	switch {
	case t.Successor != "":
		what = "the damaged entry " + t.Entry + " was accepted as " + t.Successor
	case t.Kind == store.Redacted:
		what = "the entry " + t.Entry + " was redacted"
	case t.Kind == store.Accepted:
		what = "the changed archive " + t.From + " was accepted"
	}

	text := what + " by " + cmp.Or(t.Agent, "someone") + " on " + p.date(t.Time)
	return strings.TrimSuffix(text+": "+t.Reason, ": ")
}

// annotation prints the one kind of workflow command that is ours.
func (p *page) annotation(root, level string, f audit.Finding) {
	file := f.File
	if relative, err := filepath.Rel(p.Actions, filepath.Join(root, file)); err == nil && filepath.IsLocal(relative) {
		file = filepath.ToSlash(relative)
	}

	data := strings.NewReplacer("%", "%25", "::", ": :")
	property := strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
	p.line("::%s file=%s,line=%d,title=%s::%s", level, property.Replace(file), f.Line, "scribe "+f.Code, data.Replace(f.Message))
}

func (p *page) accepted(r *tool.AcceptResult) {
	if r.ID == "" {
		p.done("Accepted the archive as it is, and left a tombstone")
	} else {
		p.done("Accepted the entry %s as it reads. Its ID is now %s, and a tombstone stands for the old one", r.ID, r.Successor)
	}

	for _, file := range r.Files {
		p.line("  %s", p.path(file))
	}
}
