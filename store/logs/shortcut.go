package logs

import (
	"cmp"
	"slices"

	"scribe/store/logs/internal/summary"
)

// takeUnread returns the first blocks of a segment that need not be read: those
// whose sums are known, since their file has only grown, and whose rows are stored.
// It also returns where the reading must start.
func (l *openLog) takeUnread(seg *segment) (blocks []block, from int64) {
	origin, isKnown := l.origins[seg.source]
	if !isKnown {
		return nil, seg.from
	}

	stretches := l.sums.Of(origin)
	first, _ := slices.BinarySearchFunc(stretches, seg.from, func(s summary.Stretch, from int64) int { return cmp.Compare(s.Offset, from) })

	from = seg.from
	for _, s := range stretches[first:] {
		// Another reader may have seen more of the file than this one.
		if s.Offset >= seg.to || s.Size <= 0 || s.Size >= l.sources[seg.source].size-s.Offset {
			break
		}
		rows, isStored := l.stored.Take(s.Sum)
		if !isStored || !rows.Fits(int(s.Size)) {
			break
		}

		blocks = append(blocks, block{Block: rows, source: seg.source, offset: s.Offset, size: int(s.Size)})
		from = s.Offset + s.Size
	}
	return blocks, from
}

// presentSums lists the blocks of each file that has an origin. The last is left
// out, since its last line may be only half written.
func (l *openLog) presentSums() (all summary.Sums) {
	stretches := make([][]summary.Stretch, len(l.sources))
	for _, b := range slices.Concat(l.segments...) {
		if b.offset+int64(b.size) < l.sources[b.source].size {
			stretches[b.source] = append(stretches[b.source], summary.Stretch{Offset: b.offset, Size: int64(b.size), Sum: b.Sum()})
		}
	}

	for i := range l.sources {
		if origin, isKnown := l.origins[i]; isKnown {
			all = append(all, summary.FileSums{Origin: origin, Stretches: stretches[i]})
		}
	}
	return all
}
