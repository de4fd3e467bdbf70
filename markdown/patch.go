package markdown

import (
	"slices"
	"strings"

	"scribe/markdown/internal/diff"
)

// ApplyPatch applies a unified diff of the file or of its body, whole or not
// at all. A hunk goes where its line numbers say if its context is there, and
// otherwise at the one place that has its context.
func (d *Document) ApplyPatch(text string) ([]byte, error) {
	p, err := readPatch(text)
	if err != nil {
		return nil, err
	}

	source := d.src[len(d.mark):]
	// To a diff, a lone byte order mark is a line.
	if d.unterminated() || (d.src == bom && len(p.hunks[0].old) > 0) {
		source += d.eol
	}
	target := patchTarget{Document: d, lines: diff.Split(source), budget: patchBudget}
	placed, err := target.placeHunks(p)
	if err != nil {
		return nil, err
	}

	// Its context is still there after a hunk has put frontmatter above it.
	first := placed[0]
	addsFrontmatter := first.stated == 0 && bareLine(first.lines[0]) == "+---"
	if addsFrontmatter && d.frontLines > 0 && first.at == d.frontLines {
		return nil, d.refuseAt(0, "PATCH_CONTEXT_MISMATCH", "the patch adds frontmatter, which the document has already")
	}

	edited := target.apply(placed, p.ownCRs && d.native(source) != source)
	if _, oldFault := d.frontBlock(); oldFault == nil {
		if _, fault := split(edited).frontBlock(); fault != nil {
			fault.Message = "after this patch " + fault.Message
			return nil, fault
		}
	}
	return d.checked([]byte(edited))
}

// patchBudget bounds the lines compared while searching a repetitive document.
const patchBudget = 50_000_000

// patchTarget is a whole file, frontmatter included, as lines from 0.
type patchTarget struct {
	*Document
	lines  []string
	index  map[string][]int
	budget int
}

type placedHunk struct {
	hunk
	at, number int
}

func (t *patchTarget) placeHunks(p patch) ([]placedHunk, error) {
	inFile := t.fitsAsStated(p, 0)
	inBody := t.fitsAsStated(p, t.frontLines)

	placed := make([]placedHunk, len(p.hunks))
	floor := 0
	for i, h := range p.hunks {
		at := h.stated
		switch {
		case inFile && (!inBody || p.headers || t.frontLines == 0):
		case inBody && !inFile:
			at += t.frontLines
		default:
			var err error
			if at, err = t.search(h, i, floor); err != nil {
				return nil, err
			}
		}
		placed[i] = placedHunk{hunk: h, at: at, number: i}
		floor = at + len(h.old)
	}

	slices.SortStableFunc(placed, func(a, b placedHunk) int { return a.at - b.at })
	for i := 1; i < len(placed); i++ {
		if previous, h := placed[i-1], placed[i]; previous.at+len(previous.old) > h.at {
			line := h.at - t.frontLines
			return nil, t.refuseAt(line, codeRange, "%s overlaps %s at %s", hunkName(h.number), hunkName(previous.number), t.place(line))
		}
	}
	return placed, nil
}

func (t *patchTarget) fitsAsStated(p patch, offset int) bool {
	return !slices.ContainsFunc(p.hunks, func(h hunk) bool { return h.stated < 0 || !t.fits(h, h.stated+offset) })
}

func (t *patchTarget) fits(h hunk, at int) bool {
	return at >= 0 && at <= len(t.lines)-len(h.old) && t.agreeing(h, at) == len(h.old)
}

// agreeing counts the hunk's first lines that the file has from at on.
func (t *patchTarget) agreeing(h hunk, at int) int {
	n := 0
	for n < len(h.old) && at+n < len(t.lines) && bareLine(t.lines[at+n]) == h.old[n] {
		n++
	}
	t.budget -= n + 1
	return n
}

const codePatchAmbiguous = "PATCH_CONTEXT_AMBIGUOUS"

// search finds a hunk by its context. floor is where the previous hunk ended.
func (t *patchTarget) search(h hunk, number, floor int) (int, error) {
	if len(h.old) == 0 {
		if len(t.lines) == 0 {
			return 0, nil
		}
		return 0, refuse(codeRange, "%s has no context lines, and its line numbers do not settle where it goes", hunkName(number))
	}

	starts := t.starts(h)
	var found []int
	for _, at := range starts {
		if t.budget < 0 {
			return 0, refuse(codePatchAmbiguous, "the document is too repetitive to search for %s", hunkName(number))
		}
		if t.fits(h, at) {
			found = append(found, at)
		}
	}
	if len(found) == 0 {
		return 0, t.mismatch(h, number, starts)
	}

	// Of several places, it takes the one that its header states, or the only one below the previous hunk.
	for _, keep := range []func(at int) bool{
		func(int) bool { return true },
		func(at int) bool { return h.stated >= 0 && (at == h.stated || at == h.stated+t.frontLines) },
		func(at int) bool { return at >= floor },
	} {
		if kept := slices.DeleteFunc(slices.Clone(found), func(at int) bool { return !keep(at) }); len(kept) == 1 {
			return kept[0], nil
		}
	}
	if named := t.index[h.after]; h.after != "" && len(named) == 1 {
		if i, _ := slices.BinarySearch(found, named[0]); i < len(found) {
			return found[i], nil
		}
	}

	for i := range found {
		found[i] -= t.frontLines
	}
	return 0, t.ambiguous(codePatchAmbiguous, "the context of "+hunkName(number), found)
}

// starts returns where the hunk could start, going by the rarest of its lines
// that the file has.
func (t *patchTarget) starts(h hunk) []int {
	if t.index == nil {
		t.index = make(map[string][]int, len(t.lines))
		for i, line := range t.lines {
			line = bareLine(line)
			t.index[line] = append(t.index[line], i)
		}
	}

	var rarest []int
	offset := 0
	for i, line := range h.old {
		if at := t.index[line]; at != nil && (rarest == nil || len(at) < len(rarest)) {
			rarest = at
			offset = i
		}
	}

	var starts []int
	for _, at := range rarest {
		if at >= offset {
			starts = append(starts, at-offset)
		}
	}
	return starts
}

// mismatch names the first line that differs, if it is clear where the hunk belongs.
func (t *patchTarget) mismatch(h hunk, number int, starts []int) *Error {
	if len(starts) != 1 {
		sought := h.old[max(slices.IndexFunc(h.old, func(line string) bool { return t.index[line] == nil }), 0)]
		return refuse("PATCH_CONTEXT_NOT_FOUND", "the lines of %s are not in the document; see %.120q", hunkName(number), sought)
	}

	n := t.agreeing(h, starts[0])
	at := starts[0] + n
	code := "PATCH_CONTEXT_MISMATCH"
	old := slices.DeleteFunc(slices.Clone(h.lines), func(line string) bool { return line[0] == '+' })
	if old[n][0] == '-' {
		code = "PATCH_DELETE_MISMATCH"
	}

	if at == len(t.lines) {
		return refuse(code, "%s expects %.120q after the end of the document", hunkName(number), h.old[n])
	}
	line := at - t.frontLines
	return t.refuseAt(line, code, "%s expects %.120q at %s, which has %.120q",
		hunkName(number), h.old[n], t.place(line), bareLine(t.lines[at]))
}

// apply returns the patched file. Added lines take the document's line ends
// unless verbatim, which is for a patch of a file that mixes them.
func (t *patchTarget) apply(hunks []placedHunk, verbatim bool) string {
	parts := append(make([]string, 0, len(t.lines)+1), t.mark)
	unterminated := t.unterminated()
	done := 0

	for _, h := range hunks {
		parts = append(parts, t.lines[done:h.at]...)
		done = h.at
		for _, line := range h.lines {
			sign := line[0]
			text := line[1:]
			if len(parts) == 1 && t.mark != "" {
				text = strings.TrimPrefix(text, bom)
			}
			switch {
			case sign == '+' && verbatim:
				parts = append(parts, text)
			case sign == '+':
				parts = append(parts, t.native(text))
			case sign == ' ':
				parts = append(parts, t.lines[done])
				done++
			default:
				done++
			}
		}

		if done == len(t.lines) && (h.oldUnterminated || h.newUnterminated) {
			unterminated = h.newUnterminated
		}
	}

	edited := strings.Join(append(parts, t.lines[done:]...), "")
	if unterminated {
		return trimEOL(edited)
	}
	return edited
}
