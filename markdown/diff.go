package markdown

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"scribe/markdown/internal/diff"
)

const contextLines = 3

// Diff returns a unified diff of two whole files, or "" if they are equal.
// ApplyPatch accepts it, and so does git apply given names such as "a/PLAN.md"
// and "b/PLAN.md".
func Diff(before, after []byte, beforeName, afterName string) string {
	if bytes.Equal(before, after) {
		return ""
	}
	a := view(before)
	b := view(after)

	var out strings.Builder
	fmt.Fprintf(&out, "--- %s\n+++ %s\n", quoteName(beforeName), quoteName(afterName))
	for _, region := range changedRegions(a, b) {
		writeRegion(&out, a, b, region)
	}
	return out.String()
}

// changedRegions returns the byte ranges, of whole lines, outside which a and b
// are equal. Most edits change a date in the frontmatter and one place in the
// body; what lies between is compared in bulk and never split into lines.
func changedRegions(a, b string) []diff.Change {
	headA := len(split(a).head())
	headB := len(split(b).head())
	body := differing(a, b, headA, headB)
	first := linesAfter(a, headA, 1) - headA
	if linesAfter(a, headA, 2*contextLines+2) >= body.A {
		return []diff.Change{differing(a, b, 0, 0)}
	}
	return []diff.Change{{AEnd: headA + first, BEnd: headB + first}, body}
}

// differing trims the lines that a[i:] and b[j:] start and end with alike.
func differing(a, b string, i, j int) diff.Change {
	n := sharedLength(a[i:], b[j:], func(s string, from, to int) string { return s[from:to] })
	n = strings.LastIndexByte(a[i:i+n], '\n') + 1
	i += n
	j += n
	n = sharedLength(a[i:], b[j:], func(s string, from, to int) string { return s[len(s)-to : len(s)-from] })
	n = len(a) - linesAfter(a, len(a)-n, 1)
	return diff.Change{A: i, AEnd: len(a) - n, B: j, BEnd: len(b) - n}
}

// sharedLength counts the equal bytes at the end of a and b that part measures from.
func sharedLength(a, b string, part func(s string, from, to int) string) int {
	n := 0
	limit := min(len(a), len(b))
	for step := 4096; step > 0; step /= 8 {
		for n+step <= limit && part(a, n, n+step) == part(b, n, n+step) {
			n += step
		}
	}
	return n
}

// linesAfter returns the offset that lies n line ends after at.
func linesAfter(text string, at, n int) int {
	for ; n > 0; n-- {
		line, _, _ := strings.Cut(text[at:], "\n")
		at = min(at+len(line)+1, len(text))
	}
	return at
}

// excerpt is a changed region of one file with its context.
type excerpt struct {
	lines []string
	first int // the number of lines above it
}

func excerptOf(text string, start, end int) (e excerpt, above, below int) {
	top := start
	for ; above < contextLines && top > 0; above++ {
		top = strings.LastIndexByte(text[:top-1], '\n') + 1
	}
	bottom := linesAfter(text, end, contextLines)
	e = excerpt{diff.Split(text[top:bottom]), strings.Count(text[:top], "\n")}
	return e, above, len(diff.Split(text[end:bottom]))
}

func writeRegion(out *strings.Builder, before, after string, region diff.Change) {
	a, above, below := excerptOf(before, region.A, region.AEnd)
	b, _, _ := excerptOf(after, region.B, region.BEnd)
	changes := diff.Lines(a.lines[above:len(a.lines)-below], b.lines[above:len(b.lines)-below])
	for i, c := range changes {
		changes[i] = diff.Change{A: c.A + above, AEnd: c.AEnd + above, B: c.B + above, BEnd: c.BEnd + above}
	}

	for len(changes) > 0 {
		n := 1
		for n < len(changes) && changes[n].A-changes[n-1].AEnd <= 2*contextLines {
			n++
		}
		writeHunk(out, a, b, changes[:n])
		changes = changes[n:]
	}
}

func quoteName(name string) string {
	if strings.ContainsAny(name, "\t\r\n\"\\") {
		return strconv.Quote(name)
	}
	return name
}

func writeHunk(out *strings.Builder, a, b excerpt, changes []diff.Change) {
	first := changes[0]
	last := changes[len(changes)-1]
	above := min(contextLines, first.A)
	below := min(contextLines, len(a.lines)-last.AEnd)
	fmt.Fprintf(out, "@@ -%s +%s @@\n",
		a.header(first.A-above, last.AEnd+below), b.header(first.B-above, last.BEnd+below))

	done := first.A - above
	for _, c := range changes {
		writeLines(out, ' ', a.lines[done:c.A])
		writeLines(out, '-', a.lines[c.A:c.AEnd])
		writeLines(out, '+', b.lines[c.B:c.BEnd])
		done = c.AEnd
	}
	writeLines(out, ' ', a.lines[done:done+below])
}

func (e excerpt) header(start, end int) string {
	start = e.first + start
	end = e.first + end
	switch end - start {
	case 0:
		return fmt.Sprintf("%d,0", start)
	case 1:
		return strconv.Itoa(end)
	}
	return fmt.Sprintf("%d,%d", start+1, end-start)
}

func writeLines(out *strings.Builder, sign byte, lines []string) {
	for _, line := range lines {
		out.WriteByte(sign)
		out.WriteString(line)
		if !strings.HasSuffix(line, "\n") {
			out.WriteString("\n\\ No newline at end of file\n")
		}
	}
}
