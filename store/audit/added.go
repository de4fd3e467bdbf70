package audit

import (
	"cmp"
	"slices"
	"strings"

	"scribe/store/internal/history"
	"scribe/store/internal/layout"
	"scribe/store/logs"
)

// added returns the whole entries that a span adds, the newest first and each
// once. Unless thorough, it reads only the changed files, and so takes for new
// an archived entry that a merge put back.
func (s span) added(thorough bool) ([]Located, error) {
	byLog := map[string]pending{}
	var gone [][]byte // What the changed files have lost: it may have been rotated, or have moved with its project.
	for _, file := range s.changed {
		log, isLog := s.to.logOf(file)
		if _, wasLog := s.from.logOf(file); !isLog && !wasLog {
			continue
		}
		d, err := differenceIn(s.to, s.from, file)
		if err != nil {
			return nil, err
		}

		gone = append(gone, d.other)
		if isLog && byLog[log.Path] == nil {
			byLog[log.Path] = pending{}
		}
		if isLog {
			byLog[log.Path].collect(d, log, file)
		}
	}

	var found []Located
	for live, entries := range byLog {
		if thorough {
			if err := entries.strikeLog(s.from, logs.Log{Path: live}, s.hasChanged); err != nil {
				return nil, err
			}
		}
		found = append(found, entries.inOrder()...)
	}
	return distinct(without(found, gone), s.to.redacted()), nil
}

// without drops the damaged entries, and those that any of the texts has.
func without(entries []Located, texts [][]byte) []Located {
	left := make(pending, len(entries))
	for _, l := range entries {
		left[l.Line] = Located{}
	}
	for _, text := range texts {
		left.strike(text)
	}

	return slices.DeleteFunc(entries, func(l Located) bool {
		_, isLeft := left[l.Line]
		return l.Damaged || !isLeft
	})
}

// distinct keeps one copy of each entry whose ID is not yet seen, and puts the
// newest first. The progress log's copy stands for the others.
func distinct(found []Located, seen map[string]bool) []Located {
	slices.SortStableFunc(found, func(x, y Located) int {
		return cmp.Or(trueFirst(x.Log.Type == logs.Progress, y.Log.Type == logs.Progress), byPlace(x, y))
	})
	found = slices.DeleteFunc(found, func(l Located) bool {
		wasSeen := seen[l.ID]
		seen[l.ID] = true
		return wasSeen
	})

	slices.Reverse(found)
	slices.SortStableFunc(found, func(x, y Located) int { return y.Time.Compare(x.Time) })
	return found
}

// Range returns the entries that commits add to some logs, the newest first.
// "A..B" is what B has and A lacks, "A...B" what B added since the two parted,
// and "A" alone what the work tree has and A lacks.
func (a *Auditor) Range(revisions string, of logs.Set) ([]Located, error) {
	if err := a.openRepository(); err != nil {
		return nil, err
	}
	c, err := a.changeOver(revisions)
	if err != nil {
		return nil, err
	}
	s, err := a.plainSpan(c)
	if err != nil {
		return nil, err
	}

	// The files that are gone may have held these logs' entries under another name.
	s.changed = slices.DeleteFunc(s.changed, func(file string) bool {
		isWanted := slices.ContainsFunc(of, func(log logs.Log) bool { return log.Owns(file) })
		return !isWanted && (!layout.MayBeLog(file) || s.to.workspace.Exists(file))
	})
	found, err := s.added(true)
	return found, a.orFailure(err)
}

func (a *Auditor) changeOver(revisions string) (change, error) {
	from, to, isRange := strings.Cut(revisions, "..")
	to, sinceBase := strings.CutPrefix(to, ".")
	from = cmp.Or(from, "HEAD")
	to = cmp.Or(to, "HEAD")

	first, err := a.repo.Resolve(from)
	if sinceBase {
		first, err = a.repo.MergeBase(from, to)
	}
	if err != nil {
		return change{}, err
	}
	if !isRange {
		return a.toWorkTree(first)
	}

	last, err := a.repo.Resolve(to)
	if err != nil {
		return change{}, err
	}
	return a.toCommit(first, last)
}

// plainSpan returns the workspace's own span, with today's settings and
// projects at both of its ends.
func (a *Auditor) plainSpan(c change) (span, error) {
	current, err := a.onDisk()
	if err != nil {
		return span{}, err
	}

	root := a.root()
	return span{
		from:     current.withFiles(history.Below(c.from, root)),
		to:       current.withFiles(history.Below(c.to, root)),
		fromRoot: root,
		toRoot:   root,
		changed:  layout.Below(root, c.paths),
	}, nil
}
