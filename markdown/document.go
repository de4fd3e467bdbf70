// Package markdown reads and edits markdown documents as pure functions from
// bytes to bytes: frontmatter, sections, checklists, tables of contents,
// patches and merges.
//
// Input is UTF-8 and may have a byte order mark, LF or CRLF line ends, or no
// final newline. An edit splices the source: bytes outside it never change,
// inserted text takes the document's line ends, and an edit that changes
// nothing returns equal bytes. An edit that would be a guess is refused with
// an *Error.
//
// The body is what follows the frontmatter. Line numbers count from 1 in the
// body unless their name says "file".
package markdown

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"math"
	"strings"
	"sync"

	"scribe/markdown/internal/block"
	"scribe/markdown/internal/inline"
)

const bom = "\uFEFF"

// Document is a parsed file. It never changes and is safe for concurrent use:
// an edit returns the bytes of the new file.
type Document struct {
	layout
	outline  block.Outline
	sections func() []section
	labels   func() inline.Labels
}

// Parse reads src. It fails only past a limit of size or nesting, so that a
// damaged document can still be repaired; Problems names the damage.
//
// The document and the strings that it returns share memory with src, which
// the caller must not change afterwards.
func Parse(src []byte) (*Document, error) {
	return parse(view(src), block.Scan)
}

// maxLines bounds the memory of a parse, which grows with the lines and not the bytes.
const maxLines = 2_000_000

func parse(src string, scan func(string) block.Outline) (*Document, error) {
	if len(src) > math.MaxInt32 {
		return nil, refuse("DOC_TOO_LARGE", "the document is larger than the limit of 2 GiB")
	}
	if len(src) > maxLines && strings.Count(src, "\n") > maxLines {
		return nil, refuse("DOC_TOO_LARGE", "the document has more lines than the limit of %d", maxLines)
	}
	return newDocument(split(src), scan)
}

// parseContent reads text that an edit inserts, which has no frontmatter.
func parseContent(content string) (*Document, error) {
	return newDocument(layout{src: content, body: content, eol: "\n"}, block.Scan)
}

func newDocument(parts layout, scan func(string) block.Outline) (*Document, error) {
	d := &Document{layout: parts, outline: scan(parts.body)}
	if line := d.outline.TooDeep - 1; line >= 0 {
		return nil, d.refuseAt(line, "NESTING_TOO_DEEP",
			"lists and quotes nest deeper than the limit of %d levels at %s", block.MaxDepth, d.place(line))
	}
	d.sections = sync.OnceValue(d.findSections)
	d.labels = sync.OnceValue(d.findLabels)
	return d, nil
}

// Body returns the text after the frontmatter and byte order mark, as stored.
func (d *Document) Body() string { return d.body }

// BodyOffset returns the number of frontmatter lines, both "---" included.
// Added to a body line it gives the file line.
func (d *Document) BodyOffset() int { return d.frontLines }

// LineCount returns the number of lines in the body.
func (d *Document) LineCount() int { return len(d.outline.Lines) }

// BodyHash returns the hex SHA-256 of the body with LF line ends, which is the
// same in any checkout.
func (d *Document) BodyHash() string {
	return hashLF(d.body)
}

// hashLF returns the hex SHA-256 of text with LF line ends.
func hashLF(text string) string {
	sum := sha256.New()
	buffered := bufio.NewWriter(sum) // it takes a string without copying it whole

	// Writing to a hash never fails.
	for text != "" {
		run, rest, found := strings.Cut(text, "\r\n")
		_, _ = buffered.WriteString(run)
		if found {
			_ = buffered.WriteByte('\n')
		}
		text = rest
	}
	_ = buffered.Flush()

	return hex.EncodeToString(sum.Sum(nil))
}

// Title returns the plain text of the first heading, or "" if there is none.
func (d *Document) Title() string {
	for _, h := range d.outline.Headings {
		if d.outline.Lines[h.Line].Depth == 0 {
			return strings.TrimSpace(d.plain(h.Text))
		}
	}
	return ""
}

// plain returns the text that a reader sees in inline markup.
func (d *Document) plain(markup string) string {
	if !strings.ContainsAny(markup, "\\`*_~[<&") {
		return markup
	}
	return inline.Parse(markup, d.labels()).Text()
}

func (d *Document) findLabels() inline.Labels {
	labels := inline.Labels{}
	for i, line := range d.outline.Lines {
		if line.Kind == block.Definition {
			label, _, _ := inline.Definition(d.content(i))
			labels[label] = true
		}
	}
	return labels
}

// start returns the offset in the body of a line, or of the body's end. Here,
// as in all unexported code, lines count from 0.
func (d *Document) start(line int) int {
	if line >= len(d.outline.Lines) {
		return len(d.body)
	}
	return int(d.outline.Lines[line].Start)
}

// line returns a line without its line end.
func (d *Document) line(i int) string {
	return trimEOL(d.body[d.start(i):d.start(i+1)])
}

// content returns a line without its indent, list and quote markers and line end.
func (d *Document) content(i int) string {
	return trimEOL(d.body[d.outline.Lines[i].Content:d.start(i+1)])
}

// kind returns the kind of a line; what lies outside the body is blank.
func (d *Document) kind(i int) block.Kind {
	if i < 0 || i >= len(d.outline.Lines) {
		return block.Blank
	}
	return d.outline.Lines[i].Kind
}

func (d *Document) blank(i int) bool {
	return i < 0 || i >= len(d.outline.Lines) || strings.Trim(d.line(i), " \t") == ""
}

// skipBlank returns the first line in [from, end) with text, or end.
func (d *Document) skipBlank(from, end int) int {
	for from < end && d.blank(from) {
		from++
	}
	return from
}

// trimBlank moves end back over blank lines, but not past from.
func (d *Document) trimBlank(from, end int) int {
	for end > from && d.blank(end-1) {
		end--
	}
	return end
}

func trimEOL(line string) string {
	return strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
}

func toLF(text string) string { return strings.ReplaceAll(text, "\r\n", "\n") }
