package markdown

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"scribe/markdown/internal/block"
)

const codeRange = "PATCH_RANGE_ERROR"

// ReplaceRange replaces the body lines start to end, inclusive, with content,
// verbatim. Empty content deletes them. The line after the last may be named,
// alone, to add lines there.
func (d *Document) ReplaceRange(start, end int, content string) ([]byte, error) {
	count := len(d.outline.Lines)
	if start < 1 || end < start {
		return nil, refuse(codeRange,
			"lines %d to %d are not a range: lines count from 1, and the end cannot precede the start", start, end)
	}
	if end > count && (start != count+1 || end != start) {
		return nil, refuse(codeRange, "lines %d to %d run past the body, which has %d lines (file lines %d to %d)",
			start, end, count, d.fileLine(0), d.fileLine(count-1))
	}

	end = min(end, count)
	firstText := d.skipBlank(0, count)
	coversAllText := firstText < count && firstText >= start-1 && d.trimBlank(0, count) <= end
	if coversAllText && strings.TrimSpace(content) == "" {
		return nil, refuse("REPLACE_RANGE_WOULD_EMPTY_DOC", "replacing lines %d to %d with nothing would empty the document", start, end)
	}
	return d.checked(d.splice(start-1, end, content))
}

// ReplaceFileRange is ReplaceRange with lines counted in the file. They may lie
// in the frontmatter only if that is malformed, to repair it.
func (d *Document) ReplaceFileRange(start, end int, content string) ([]byte, error) {
	if start < 1 || end < start {
		return d.ReplaceRange(start, end, content) // for its error
	}
	if start > d.frontLines {
		return d.ReplaceRange(start-d.frontLines, end-d.frontLines, content)
	}

	if _, malformed := d.frontBlock(); malformed == nil {
		err := refuse("REPLACE_RANGE_IN_FRONTMATTER",
			"file line %d is in the frontmatter; the body starts at file line %d", start, d.fileLine(0))
		err.Line = start
		return nil, err
	}

	whole, err := d.wholeFile()
	if err != nil {
		return nil, err
	}
	return whole.ReplaceRange(start, end, content)
}

// wholeFile returns the document with its frontmatter taken as part of the body.
func (d *Document) wholeFile() (*Document, error) {
	return newDocument(layout{src: d.src, mark: d.mark, body: d.src[len(d.mark):], eol: d.eol}, block.Scan)
}

// ReplaceBlock replaces the only line outside fenced code that contains anchor,
// and the lines after it up to a blank line. The block stops short of the next
// section, and a fence inside it goes with it whole.
func (d *Document) ReplaceBlock(anchor, content string) ([]byte, error) {
	if strings.TrimSpace(anchor) == "" {
		return nil, refuse("STRUCTURED_EDIT_ANCHOR_REQUIRED", "the text that marks the block is empty")
	}

	lines := d.linesWith(func(line string) bool { return strings.Contains(line, anchor) })
	if len(lines) == 0 {
		composed := norm.NFC.String(anchor)
		lines = d.linesWith(func(line string) bool { return strings.Contains(norm.NFC.String(line), composed) })
	}
	if len(lines) > 1 {
		return nil, d.ambiguous("STRUCTURED_EDIT_ANCHOR_AMBIGUOUS", fmt.Sprintf("%q", anchor), lines)
	}
	if len(lines) == 0 {
		err := refuse("STRUCTURED_EDIT_ANCHOR_NOT_FOUND", "no line outside fenced code contains %q", anchor)
		if len(d.outline.Unclosed) > 0 {
			err.Message += "; " + d.unclosedError(d.outline.Unclosed[0]).Message
		}
		return nil, err
	}

	start := lines[0]
	end := d.blockEnd(lines[0])
	if err := d.damageIn(start, end); err != nil {
		return nil, err
	}

	if d.headingAt(start).Glued && !strings.HasPrefix(content, "---") {
		if strings.HasPrefix(content, "#") {
			content = "---" + content
		} else {
			content = "---\n" + content
		}
	}
	return d.checked(d.splice(start, end, content))
}

// linesWith returns the lines outside fenced code that pass a test.
func (d *Document) linesWith(matches func(line string) bool) []int {
	var lines []int
	for i, line := range d.outline.Lines {
		if line.Kind != block.Fenced && matches(d.line(i)) {
			lines = append(lines, i)
		}
	}

	return lines
}

func (d *Document) blockEnd(start int) int {
	limit := len(d.outline.Lines)
	for _, s := range d.sections() {
		if s.top > start {
			limit = min(limit, s.top)
			break
		}
		if s.end > start {
			limit = s.end
		}
	}

	end := start + 1
	for end < limit && (!d.blank(end) || d.kind(end) == block.Fenced || d.kind(end) == block.Raw) {
		end++
	}
	return end
}
