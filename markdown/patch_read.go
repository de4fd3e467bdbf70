package markdown

import (
	"fmt"
	"strconv"
	"strings"

	"scribe/markdown/internal/diff"
)

// patch is a unified diff of one file.
type patch struct {
	hunks   []hunk
	files   [2]string // the names in its header, old and new
	headers bool      // it has the "---" and "+++" lines
	ownCRs  bool      // its lines carry the line ends of the file that it came from
}

type hunk struct {
	lines    []string // each with its sign and line end
	old      []string // the lines it expects, bare
	stated   int      // where its header puts old, from 0; -1 if it does not say
	oldCount int      // what the header says
	after    string   // a header without numbers may name a line above it

	oldUnterminated, newUnterminated bool
}

const codePatchFormat = "PATCH_INVALID_FORMAT"

// readPatch is lenient where the meaning is certain: counts may be wrong, a
// header may be a bare "@@", and a context line that is blank may lack its space.
func readPatch(text string) (patch, error) {
	var p patch
	lines := diff.Split(terminated(text))
	files := 0

	for i := 0; i < len(lines); {
		line := trimEOL(lines[i])
		opensFile := strings.HasPrefix(line, "*** Update File:")
		switch {
		case isFileHeader(lines[i:]):
			files++
			p.headers = true
			p.files = [2]string{headerName(lines[i]), headerName(lines[i+1])}
			i += 2
		case strings.HasPrefix(line, "*** Add File:") || strings.HasPrefix(line, "*** Delete File:"):
			return p, refuse(codePatchFormat, "line %d of the patch adds or deletes a file", i+1)
		case strings.HasPrefix(line, "@@") || opensFile:
			h, length := readHunk(lines[i:])
			if opensFile {
				files++
				h.after = ""
				name := strings.TrimSpace(strings.TrimPrefix(line, "*** Update File:"))
				p.files = [2]string{name, name}
			}
			if len(h.lines) > 0 {
				p.hunks = append(p.hunks, h)
			}
			p.ownCRs = strings.Contains(text, "\r\n") && !strings.HasSuffix(lines[i], "\r\n")
			i += length
		case len(p.hunks) > 0 && !isPatchTrailer(line):
			return p, refuse(codePatchFormat, `line %d of the patch, %.60q, does not start with " ", "+" or "-"`, i+1, line)
		default:
			i++
		}
	}

	if files > 1 {
		return p, refuse(codePatchFormat, "the patch changes %d files, and can change only one", files)
	}
	if len(p.hunks) == 0 {
		return p, refuse(codePatchFormat, `the patch has no hunk: each starts with a line such as "@@ -3,2 +3,2 @@"`)
	}
	return p, nil
}

// PatchedFiles returns the old and the new name in the header of a unified
// diff. They are empty if it has no header or cannot be read.
func PatchedFiles(text string) (before, after string) {
	p, _ := readPatch(text) // ApplyPatch reports the fault
	return p.files[0], p.files[1]
}

// headerName returns the name on a "---" or "+++" line, without its time and quotes.
func headerName(line string) string {
	name, _, _ := strings.Cut(line[len("--- "):], "\t")
	name = strings.TrimSpace(name)
	if unquoted, err := strconv.Unquote(name); err == nil {
		return unquoted
	}

	return name
}

func isFileHeader(lines []string) bool {
	return len(lines) > 2 && strings.HasPrefix(lines[0], "--- ") && strings.HasPrefix(lines[1], "+++ ") &&
		strings.HasPrefix(lines[2], "@@")
}

// CountHunks returns the number of hunks in a unified diff, or 0 if it is none.
func CountHunks(text string) int {
	p, err := readPatch(text)
	if err != nil {
		return 0
	}
	return len(p.hunks)
}

func isPatchTrailer(line string) bool {
	for _, prefix := range []string{"*** End ", "diff ", "index "} {
		if strings.HasPrefix(line, prefix) {
			return true
		}
	}
	return line == "" || line == "```"
}

// readHunk reads the hunk whose header is lines[0], and counts its lines.
func readHunk(lines []string) (h hunk, length int) {
	h = readHunkHeader(trimEOL(lines[0]))
	bare := 0 // blank lines at the end, which may be mere padding
	for length = 1; length < len(lines); length++ {
		line := lines[length]
		if trimEOL(line) == "" {
			line = " " + line
			bare++
		} else if strings.IndexByte(` +-\`, line[0]) < 0 || (len(h.old) >= h.oldCount && isFileHeader(lines[length:])) {
			break
		} else {
			bare = 0
		}
		h.add(line)
	}

	for ; bare > 0 && len(h.old) > h.oldCount; bare-- {
		h.lines = h.lines[:len(h.lines)-1]
		h.old = h.old[:len(h.old)-1]
	}
	if h.stated > 0 && len(h.old) > 0 {
		h.stated--
	}
	return h, length
}

func readHunkHeader(line string) hunk {
	rest := strings.TrimSpace(strings.TrimLeft(line, "@"))
	old, _, _ := strings.Cut(rest, " ")
	first, count, counted := strings.Cut(strings.TrimPrefix(old, "-"), ",")
	start, err := strconv.Atoi(first)
	if err != nil || start < 0 || old[0] != '-' {
		return hunk{stated: -1, after: strings.TrimSpace(strings.TrimSuffix(rest, "@@"))}
	}

	h := hunk{stated: start, oldCount: 1}
	if counted {
		n, _ := strconv.Atoi(count) // counts are only a hint
		h.oldCount = max(n, 0)
	}
	return h
}

func (h *hunk) add(line string) {
	if line[0] != '\\' {
		h.lines = append(h.lines, line)
		if line[0] != '+' {
			h.old = append(h.old, bareLine(line[1:]))
		}
	} else if len(h.lines) > 0 {
		sign := h.lines[len(h.lines)-1][0]
		h.oldUnterminated = h.oldUnterminated || sign != '+'
		h.newUnterminated = h.newUnterminated || sign != '-'
	}
}

// bareLine is a line as hunks compare it.
func bareLine(line string) string { return strings.TrimPrefix(trimEOL(line), bom) }

func hunkName(i int) string { return fmt.Sprintf("hunk %d", i+1) }
