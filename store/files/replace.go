package files

import (
	"bytes"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"scribe/store"
)

// maxLinesListed bounds the line numbers in the reply to an edit.
const maxLinesListed = 1000

// A replacement finds text with every CRLF read as LF, and splices the source.
type replacement struct {
	source          []byte
	plain, old, new []byte // With LF line ends.
}

func newReplacement(source []byte, opts EditOptions) *replacement {
	r := &replacement{
		source: source,
		plain:  toLF(source),
		old:    toLF([]byte(opts.OldString)),
		new:    toLF([]byte(opts.NewString)),
	}

	// The file may store the same letters in the other Unicode form.
	for _, spelling := range [][]byte{r.old, norm.NFC.Bytes(r.old), norm.NFD.Bytes(r.old)} {
		if bytes.Contains(r.plain, spelling) {
			r.old = spelling
			break
		}
	}

	return r
}

// count returns how many replacements there are to make, or why there are none.
func (r *replacement) count(name string, all bool) (int, error) {
	first := bytes.Index(r.plain, r.old)
	if first < 0 {
		return 0, r.notFound(name)
	}
	// Occurrences that overlap are as ambiguous as any others.
	count := bytes.Count(r.plain, r.old)
	if !all && bytes.Contains(r.plain[first+1:], r.old) {
		return 0, store.Errorf("MULTIPLE_MATCHES", "old_string occurs %d times in %s, at lines %s",
			max(count, 2), name, r.firstLines()).WithHint("add the text around the one you mean, or use replace_all")
	}
	if len(r.plain)+count*(len(r.new)-len(r.old)) > store.MaxFileSize {
		return 0, store.TooLarge("the edited " + name)
	}
	return count, nil
}

func (r *replacement) firstLines() string {
	const most = 10
	var lines []string
	for from := 0; ; from++ {
		i := bytes.Index(r.plain[from:], r.old)
		if i < 0 {
			return strings.Join(lines, ", ")
		}
		if len(lines) == most {
			return strings.Join(lines, ", ") + " and more"
		}
		from += i
		lines = append(lines, strconv.Itoa(1+countLines(r.plain[:from])))
	}
}

func (r *replacement) notFound(name string) error {
	failure := store.Errorf("STRING_NOT_FOUND", "old_string is not in %s", name)
	first, _, _ := bytes.Cut(bytes.TrimSpace(r.old), []byte("\n"))
	first = bytes.TrimSpace(first)
	if len(first) > 0 {
		if at := bytes.Index(r.plain, first); at >= 0 {
			return failure.WithHint("its first line is at line %d; compare the white space and the lines after it",
				1+countLines(r.plain[:at]))
		}
	}
	return failure.WithHint("it must match exactly, white space included; read the file again")
}

// apply replaces every occurrence. It returns the new text and the lines that
// the occurrences lie on, up to one more than maxLinesListed.
func (r *replacement) apply() (edited []byte, lines []int) {
	// What the two strings start and end with alike is left as it is stored,
	// which matters where line ends are mixed.
	head, tail := sharedEdges(r.old, r.new)
	lf := r.new[head : len(r.new)-tail]
	crlf := bytes.ReplaceAll(lf, []byte("\n"), []byte("\r\n"))

	edited = make([]byte, 0, len(r.source)+len(crlf))
	at := cursor{source: r.source, line: 1}
	for from := 0; ; from += len(r.old) {
		i := bytes.Index(r.plain[from:], r.old)
		if i < 0 {
			return append(edited, r.source[at.stored:]...), lines
		}

		from += i
		edited = append(edited, at.advance(from)...)
		lines = addLines(lines, at.line, at.line+countLines(r.old[:len(r.old)-1]))
		edited = append(edited, at.advance(from+head)...)
		if at.endsInCRLF() {
			edited = append(edited, crlf...)
		} else {
			edited = append(edited, lf...)
		}
		at.advance(from + len(r.old) - tail)
	}
}

func sharedEdges(a, b []byte) (head, tail int) {
	shorter := min(len(a), len(b))
	for head < shorter && a[head] == b[head] {
		head++
	}
	for head+tail < shorter && a[len(a)-1-tail] == b[len(b)-1-tail] {
		tail++
	}
	return head, tail
}

func addLines(lines []int, first, last int) []int {
	if len(lines) > 0 {
		first = max(first, lines[len(lines)-1]+1)
	}
	for n := first; n <= last && len(lines) <= maxLinesListed; n++ {
		lines = append(lines, n)
	}
	return lines
}

// A cursor is one place in a source and in its form with LF line ends.
type cursor struct {
	source        []byte
	stored, plain int
	line          int
	styledLine    int // The line that crlf is known for.
	crlf          bool
}

// advance moves on to an offset of the plain form, and returns the source it passed.
func (c *cursor) advance(to int) []byte {
	start := c.stored
	for ; c.plain < to; c.plain, c.stored = c.plain+1, c.stored+1 {
		if c.source[c.stored] == '\r' && bytes.HasPrefix(c.source[c.stored:], []byte("\r\n")) {
			c.stored++
		}
		if c.source[c.stored] == '\n' {
			c.line++
		}
	}
	return c.source[start:c.stored]
}

// endsInCRLF tells how the cursor's line ends, or if it does not, the line above.
func (c *cursor) endsInCRLF() bool {
	if c.styledLine != c.line {
		end := lineStart(c.source, lineEnd(c.source, c.stored))
		c.styledLine = c.line
		c.crlf = bytes.HasSuffix(c.source[:end], []byte("\r\n"))
	}
	return c.crlf
}
