package audit

import (
	"bytes"
	"hash/maphash"
	"maps"
	"path"
	"slices"

	"scribe/store"
	"scribe/store/internal/layout"
	"scribe/store/logs"
)

// proof holds the end of a span to its start: every entry, rotation record and
// tombstone must still be where a reader looks, unless a tombstone excuses it.
type proof struct {
	span
	since  string // How to name the earlier state to a person.
	staged bool   // Files whose hash is known to be unchanged are passed over, and entries are not counted.

	tombstones []store.Tombstone // Those that the span adds.
	redacted   map[string]bool
	fates      map[string]fate // By the folder that a project had.

	findings []Finding
	notices  []Finding
	seed     maphash.Seed
	compared map[uint64]bool // The entries of the start, by a hash of their identity.
	removed  map[string]bool // The IDs of those that tombstones excuse.
	lost     map[string]bool // The IDs of those that nothing excuses.
}

func prove(s span, since string, staged bool) (*proof, error) {
	p := &proof{
		span:       s,
		since:      since,
		staged:     staged,
		tombstones: s.newTombstones(),
		redacted:   s.to.redacted(),
		fates:      map[string]fate{},
		seed:       maphash.MakeSeed(),
		compared:   map[uint64]bool{},
		removed:    map[string]bool{},
		lost:       map[string]bool{},
	}

	for _, project := range s.from.catalog.Projects {
		if err := p.holdProject(project); err != nil {
			return nil, err
		}
	}
	for _, log := range s.from.catalog.Shared {
		if err := p.holdLog(log, successorsOf(log, s.to.catalog.Shared)); err != nil {
			return nil, err
		}
	}
	if err := p.holdUnnamedLogs(); err != nil {
		return nil, err
	}
	return p, p.holdLists()
}

func (p *proof) holdProject(project logs.ProjectLogs) (err error) {
	f := p.fateOf(project, p.tombstones)
	if f.deleted {
		if f.deleted, err = p.isGone(project, f); err != nil {
			return err
		}
	}
	p.fates[project.Project.Dir] = f

	removedBefore := len(p.removed)
	for _, log := range project.Logs {
		switch {
		case slices.ContainsFunc(p.from.catalog.Shared, func(shared logs.Log) bool { return shared.Path == log.Path }):
		case f.deleted:
			err = p.countRemoved(log)
		default:
			err = p.holdLog(log, f.logsFor(log))
		}
		if err != nil {
			return err
		}
	}

	if f.deleted {
		p.notices = append(p.notices, projectDeleted(project, len(p.removed)-removedBefore))
	}
	return nil
}

// isGone reports whether a project that a tombstone calls deleted has none of
// its entries left. If it has, it was not deleted, whatever the tombstone says.
func (p *proof) isGone(project logs.ProjectLogs, f fate) (bool, error) {
	for _, log := range project.Logs {
		if !layout.Within(log.Path, project.Project.Dir) {
			continue
		}
		entries, err := p.unmatched(log, nil)
		if err != nil {
			return false, err
		}

		had := len(entries)
		for _, home := range f.logsFor(log) {
			if err := entries.strikeLog(p.to, home, p.hasChanged); err != nil || len(entries) < had {
				return false, err
			}
		}
	}
	return true, nil
}

// countRemoved notes the entries that went with a deleted project.
func (p *proof) countRemoved(log logs.Log) error {
	entries, err := p.missingFrom(log, []logs.Log{log})
	for _, gone := range entries {
		p.removed[gone.ID] = true
	}
	return err
}

// holdLog finds the entries of a log that none of its possible homes has whole.
func (p *proof) holdLog(log logs.Log, homes []logs.Log) error {
	missing, err := p.missingFrom(log, homes)
	if err != nil {
		return err
	}

	maps.DeleteFunc(missing, func(_ string, gone Located) bool {
		if p.redacted[gone.ID] {
			p.removed[gone.ID] = true
		}
		return p.redacted[gone.ID]
	})
	if err := p.strikeRepaired(missing, homes); err != nil {
		return err
	}
	return p.reportLosses(missing)
}

// missingFrom returns the entries of a log that the best of the homes lacks.
func (p *proof) missingFrom(log logs.Log, homes []logs.Log) (pending, error) {
	var inPlace *logs.Log
	if len(homes) > 0 && homes[0].Path == log.Path {
		inPlace = &homes[0]
	}
	unmatched, err := p.unmatched(log, inPlace)
	if err != nil {
		return nil, err
	}

	fewest := unmatched
	for _, home := range homes {
		if len(fewest) == 0 {
			break
		}
		left := maps.Clone(unmatched)
		if err := left.strikeLog(p.to, home, p.hasChanged); err != nil {
			return nil, err
		}
		if len(left) < len(fewest) {
			fewest = left
		}
	}
	return fewest, nil
}

// unmatched returns the entries that a log had. If the log is still read in
// place, it leaves out those that the same files still have.
func (p *proof) unmatched(log logs.Log, inPlace *logs.Log) (pending, error) {
	files, err := p.from.filesOf(log)
	if err != nil {
		return nil, err
	}

	entries := pending{}
	for _, file := range files {
		if hash := p.from.hash(file); p.staged && inPlace != nil && hash != "" && hash == p.to.hash(file) {
			continue
		}

		var now []byte
		old, err := p.from.read(file)
		if err == nil && inPlace != nil {
			now, err = p.to.read(file)
		}
		if err != nil {
			return nil, err
		}

		p.count(old)
		entries.collect(differenceOf(old, now), log, file)
	}
	return entries, nil
}

func (p *proof) count(content []byte) {
	if p.staged {
		return
	}
	for line := range bytes.Lines(content) {
		if identity := logs.Identity(line); identity != nil {
			p.compared[maphash.Bytes(p.seed, identity)] = true
		}
	}
}

// strikeRepaired removes the damaged entries that have been put back as they
// were written. The checksum in the ID shows that, unless the ID was the damage.
func (p *proof) strikeRepaired(missing pending, homes []logs.Log) error {
	damaged := map[string][]string{}
	for line, gone := range missing {
		if gone.Damaged {
			damaged[gone.ID] = append(damaged[gone.ID], line)
			damaged[withoutID(gone.Entry)] = append(damaged[withoutID(gone.Entry)], line)
		}
	}
	if len(damaged) == 0 || len(homes) == 0 {
		return nil
	}

	return p.to.eachEntry(homes[0], func(e logs.Entry) {
		if e.IsSealed() && !e.Damaged {
			for _, repaired := range slices.Concat(damaged[e.ID], damaged[withoutID(e)]) {
				delete(missing, repaired)
			}
		}
	})
}

// holdUnnamedLogs holds the changed logs that the settings do not name.
func (p *proof) holdUnnamedLogs() error {
	held := map[string]bool{}
	for _, file := range p.changed {
		log, isLog := p.from.logOf(file)
		if !isLog || log.Type != "" || held[log.Path] {
			continue
		}
		held[log.Path] = true

		places, deleted := p.placesOf(log.Path)
		homes := make([]logs.Log, len(places))
		for i, place := range places {
			homes[i] = logs.Log{Path: place}
		}

		hold := func(log logs.Log) error { return p.holdLog(log, homes) }
		if deleted {
			hold = p.countRemoved
		}
		if err := hold(log); err != nil {
			return err
		}
	}
	return nil
}

// placesOf returns where a file may lie now, or that its project was deleted.
func (p *proof) placesOf(file string) (places []string, deleted bool) {
	project, ok := p.from.projectOf(file)
	if !ok {
		return []string{file}, false
	}

	f := p.fates[project.Project.Dir]
	return f.placesFor(project, file), f.deleted
}

// holdLists finds the rotation records and tombstones that were dropped or changed.
func (p *proof) holdLists() error {
	for _, file := range p.changed {
		list, _ := layout.ListOf(file)
		if !p.from.isList(file) || path.Base(list) == layout.Project {
			continue
		}
		if err := p.holdList(file, list); err != nil {
			return err
		}
	}
	return nil
}

func (p *proof) holdList(file, list string) error {
	old, err := p.from.read(file)
	places, deleted := p.placesOf(list)
	if err != nil || len(old) == 0 || deleted {
		return err
	}

	missing := slices.DeleteFunc(store.SplitRecords(file, old), func(line store.Record) bool { return recordFault(line) != nil })
	for _, place := range places {
		if len(missing) == 0 {
			break
		}
		lines, err := p.to.workspace.Records(place)
		if err != nil {
			return err
		}

		present := map[string]bool{}
		for _, line := range lines {
			present[string(line.JSON)] = true
		}
		missing = slices.DeleteFunc(missing, func(line store.Record) bool { return present[string(line.JSON)] })
	}

	for _, line := range missing {
		p.findings = append(p.findings, Finding{
			Code:    "RECORD_REMOVED",
			File:    file,
			Line:    line.Line,
			Message: "this record was removed or changed",
			Hint:    "put the line back as it is in " + p.since,
		})
	}
	return nil
}
