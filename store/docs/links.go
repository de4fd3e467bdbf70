package docs

import (
	"bytes"
	"path"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"scribe/markdown"
	"scribe/store/internal/portable"
	"scribe/store/text"
)

// Crosslink is a link from a document to a file of the repository.
type Crosslink struct {
	Target      string `json:"target"`
	Path        string `json:"path"`
	Exists      bool   `json:"exists"`
	Anchor      string `json:"anchor,omitempty"`
	AnchorFound *bool  `json:"anchor_found,omitempty"`
	Source      string `json:"source"` // "related_docs" or "body".
	Line        int    `json:"line,omitempty"`
	FileLine    int    `json:"file_line"`
}

// Fault says what is wrong with the link, or "" if nothing is.
func (c Crosslink) Fault() string {
	switch {
	case !c.Exists:
		return "the link to " + c.Target + " is broken: there is no " + c.Path
	case c.AnchorFound != nil && !*c.AnchorFound:
		return "the link to " + c.Target + " is broken: " + c.Path + " has no heading or section " + c.Anchor
	}
	return ""
}

// Files is one state of the repository: the work tree, the index or a commit.
type Files interface {
	ReadText(path string) ([]byte, text.Form, error)
	Exists(path string) bool
}

// LinkChecker follows links within one state of the repository.
type LinkChecker struct {
	Library
	Files       Files
	Anchors     markdown.AnchorStyle
	SkipAnchors bool

	anchors map[string]map[string]bool // By file.
}

// Check returns the links of a document's related_docs and of its body. Links
// to other sites, or to the pages of the repository's host, are not among them.
func (c *LinkChecker) Check(t *Text) []Crosslink {
	if c.anchors == nil {
		c.anchors = map[string]map[string]bool{}
	}
	c.anchors[t.Doc.Path] = t.Anchors(c.Anchors)

	links := []Crosslink{}
	fields, _ := t.Frontmatter() // Malformed frontmatter is a problem of its own.
	for _, target := range fields.List("related_docs") {
		if strings.Contains(target, "://") {
			continue
		}

		file, anchor, _ := strings.Cut(target, "#")
		at := max(bytes.Index(t.Source, []byte("related_docs")), 0)
		at += max(bytes.Index(t.Source[at:], []byte(target)), 0)
		link := Crosslink{Target: target, Anchor: anchor, Source: "related_docs", FileLine: 1 + bytes.Count(t.Source[:at], []byte("\n"))}
		if link = c.follow(link, c.related(t.Doc, file)); link.Exists || !c.leavesRepository(t.Doc, file) {
			links = append(links, link)
		}
	}

	for _, l := range t.Links() {
		if !l.External && !c.leavesRepository(t.Doc, l.Path) {
			link := Crosslink{Target: l.Target, Anchor: l.Fragment, Source: "body", Line: l.Line, FileLine: l.FileLine}
			links = append(links, c.follow(link, linked(t.Doc, l.Path)))
		}
	}
	return links
}

// leavesRepository reports whether a relative link leads to no file of the
// repository by design. On GitHub, "../../issues/4" climbs to an issue.
func (c *LinkChecker) leavesRepository(from Doc, target string) bool {
	file := linked(from, target)
	if file == ".." || strings.HasPrefix(file, "../") {
		return true
	}

	page, _, _ := strings.Cut(strings.TrimLeft(target, "./"), "/")
	hostPages := strings.Fields(`- actions blame blob branches commit commits compare discussions issues labels
		merge_requests milestone milestones projects pull pulls raw releases security tags tree wiki`)
	isHostPage := strings.HasPrefix(target, "../") && slices.Contains(hostPages, page) && !IsMarkdown(target)
	isTemplate := strings.Contains(target, "{{") || strings.Contains(target, "${")

	return (isHostPage || isTemplate) && !c.Files.Exists(file)
}

// hasAnchor reports whether a fragment leads somewhere in a document that has
// the anchors. The host and the browser supply some fragments themselves.
func hasAnchor(anchors map[string]bool, fragment string) bool {
	fragment, _, _ = strings.Cut(fragment, ":~:") // What follows is text for the browser to find.
	if fragment == "readme" || isLineRange(fragment) {
		return true
	}

	own := strings.TrimPrefix(fragment, "user-content-")

	return anchors[fragment] || anchors[norm.NFC.String(own)] || anchors[portable.Fold(own)]
}

// isLineRange reports whether a fragment has a form such as "L3", "L3-L5" or "L3C2-L4C1".
func isLineRange(fragment string) bool {
	return len(fragment) > 1 && fragment[0] == 'L' && unicode.IsDigit(rune(fragment[1])) && strings.Trim(fragment, "LC-0123456789") == ""
}

// linked resolves a link as GitHub does: "/" is the top of the repository.
func linked(from Doc, target string) string {
	switch {
	case target == "":
		return from.Path
	case target[0] == '/':
		return path.Join(".", target[1:])
	}
	return path.Join(path.Dir(from.Path), target)
}

// related resolves an item of related_docs, which may also be a path from the
// project's folder or the root, or a document's key.
func (c *LinkChecker) related(from Doc, target string) string {
	candidates := []string{linked(from, target), path.Join(c.Project.Dir, target), path.Clean(target)}
	for _, file := range candidates {
		if c.Files.Exists(file) {
			return file
		}
	}
	if d, err := c.Find(target); err == nil {
		return d.Path
	}
	return candidates[0]
}

func (c *LinkChecker) follow(link Crosslink, file string) Crosslink {
	link.Path = file
	link.Exists = c.anchors[file] != nil || c.Files.Exists(file)
	if !link.Exists || link.Anchor == "" || c.SkipAnchors || !IsMarkdown(file) {
		return link
	}

	if c.anchors[file] == nil {
		t, err := read(c.Files, Doc{Path: file})
		if err != nil {
			return link // It is there, but its anchors cannot be told.
		}
		c.anchors[file] = t.Anchors(c.Anchors)
	}

	found := hasAnchor(c.anchors[file], link.Anchor)
	link.AnchorFound = &found
	return link
}

// ReadFrom reads and parses a document as it is in one state of the repository.
func ReadFrom(files Files, d Doc) (*Text, error) {
	return read(files, d)
}
