package audit

import (
	"slices"

	"scribe/store"
	"scribe/store/internal/history"
	"scribe/store/logs"
)

// findBase settles the commit to compare with, which is empty on a branch that has none.
func (v *verifier) findBase() (err error) {
	if err := v.openRepository(); err != nil {
		return err
	}
	if v.options.Base == "" {
		v.since = "HEAD"
		v.verdict.Base, err = v.repo.Head()
		return err
	}

	bases, err := v.repo.MergeBases(v.options.Base, "HEAD")
	if err != nil {
		return err
	}
	v.verdict.Base = bases[0]
	v.otherBases = bases[1:]
	v.since = shortHash(v.verdict.Base)

	v.baseTime, err = forkTime(v.repo, v.verdict.Base)
	return err
}

func shortHash(hash string) string {
	return hash[:min(len(hash), 12)]
}

func (v *verifier) verifyWorkTree() error {
	current, err := v.onDisk()
	if err != nil {
		return err
	}
	v.verdict.Checked.Projects = len(current.libraries())
	v.verdict.Tombstones = current.tombstones

	// With nothing to compare, git's history is not needed.
	isCompared := v.options.Base != "" || v.requires(gateLog)
	if isCompared {
		if err := v.compareWorkTree(); err != nil {
			return err
		}
	}
	if err := v.checkAll(current); err != nil {
		return err
	}
	if v.options.Base == "" && v.requires(gateNoSecrets) {
		if err := v.checkAllForSecrets(current); err != nil {
			return err
		}
	}

	// A job that runs in the wrong folder must not pass.
	if v.verdict.Count == 0 && len(current.catalog.Projects) == 0 && len(current.tombstones) == 0 {
		return store.Errorf("NO_PROJECT", "No project configured: %s has no record to verify", v.workspace.Root()).
			WithHint("scribe init NAME")
	}
	return nil
}

func (v *verifier) checkAllForSecrets(current *record) error {
	files, err := current.allFiles()
	if err != nil {
		return err
	}

	findings, err := span{from: current.withFiles(history.Empty()), to: current}.newSecrets(files)
	v.add(findings...)
	return err
}

func (v *verifier) compareWorkTree() error {
	if err := v.findBase(); err != nil {
		return err
	}
	c, err := v.toWorkTree(v.verdict.Base)
	if err != nil {
		return err
	}
	if _, err := v.compare(c); err != nil {
		return err
	}

	for _, other := range v.otherBases {
		if err := v.proveAlso(other, v.toWorkTree); err != nil {
			return err
		}
	}

	exclusions, err := v.Exclusions()
	for _, e := range exclusions {
		v.notice(e.Finding())
	}
	return err
}

func (v *verifier) verifyIndex() error {
	if err := v.findBase(); err != nil {
		return err
	}
	c, err := v.toIndex(v.verdict.Base)
	if err != nil {
		return err
	}
	own, err := v.compare(c)
	if err != nil {
		return err
	}
	v.verdict.Checked.Projects = len(own.to.libraries())

	for _, other := range append(v.repo.Merging(), v.otherBases...) {
		if err := v.proveAlso(other, v.toIndex); err != nil {
			return err
		}
	}

	if own.toRoot != v.root() {
		return nil
	}
	notices, err := v.noticeUntracked(own.to)
	v.notice(notices...)
	return err
}

// compare holds each record to its earlier state, and returns the workspace's own.
func (v *verifier) compare(c change) (own span, err error) {
	spans, err := v.spans(c)
	if err != nil {
		return span{}, err
	}

	defer func() { v.prefix = "." }()
	for i, s := range spans {
		v.enter(s)
		if err := v.compareRecord(s, i == 0); err != nil {
			return span{}, err
		}
	}
	return spans[0], nil
}

func (v *verifier) compareRecord(s span, isOwn bool) error {
	p, err := prove(s, v.since, v.options.Staged)
	if err != nil {
		return err
	}
	v.add(p.findings...)
	v.verdict.Compared += len(p.compared)
	v.verdict.Removed += len(p.removed)

	if v.options.Staged || !isOwn {
		v.verdict.Tombstones = append(v.verdict.Tombstones, p.tombstones...)
		if err := v.checkChanged(s); err != nil {
			return err
		}
	}

	if v.requires(gateNoSecrets) && (v.options.Staged || v.options.Base != "") {
		findings, err := s.newSecrets(s.changed)
		if err != nil {
			return err
		}
		v.add(findings...)
	}

	added, err := s.added(!v.options.Staged)
	if err != nil {
		return err
	}
	if isOwn && v.requires(gateLog) {
		v.requireEntry(s, added)
	}

	notices, err := p.allNotices(added, v.baseTime)
	v.notice(notices...)
	return err
}

// requireEntry finds a change to the code that comes with no new entry.
func (v *verifier) requireEntry(s span, added []Located) {
	code := slices.IndexFunc(s.changed, func(file string) bool { return !s.to.holds(file) })
	if code < 0 || slices.ContainsFunc(added, func(l Located) bool { return l.Log.Type != logs.DocUpdates }) {
		return
	}

	v.add(Finding{
		Code:    "ENTRY_REQUIRED",
		File:    s.changed[code],
		Line:    1,
		Message: "files have changed since " + v.since + ", and the log has no new entry",
		Hint:    `scribe log append "what you changed, and why", then git add .scribe`,
	})
}

// proveAlso holds the record to one more commit: a further merge base, or the
// other side of a merge that is about to be committed.
func (v *verifier) proveAlso(other string, changeFrom func(commit string) (change, error)) error {
	c, err := changeFrom(other)
	if err != nil {
		return err
	}
	spans, err := v.spans(c)
	if err != nil {
		return err
	}

	// The hook pre-merge-commit runs before git has given the other side that name.
	since := "MERGE_HEAD"
	if !slices.Contains(v.repo.MergeHeads(), other) {
		since = shortHash(other)
	}

	defer func() { v.prefix = "." }()
	for _, s := range spans {
		p, err := prove(s, since, true)
		if err != nil {
			return err
		}

		v.enter(s)
		v.add(slices.DeleteFunc(p.findings, func(f Finding) bool {
			return slices.ContainsFunc(v.verdict.Findings, func(known Finding) bool { return known.Message == f.Message })
		})...)
	}
	return nil
}
