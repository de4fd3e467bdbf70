package docs

import (
	"bytes"
	"net/url"
	"path"
	"slices"
	"strings"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/projects"
)

const rowStart = "- **["

// index plans to list a new report, and any that are missing, in the index of
// its kind. It returns the index's path, or "" if the document has none.
//
// A row holds nothing that changes, and no other line is touched. So it merges
// by union, and whatever a person wrote in it stays.
func (e *Editor) index(d Doc) (string, error) {
	k, ok := kindOf(d.Type)
	if !ok || !k.holds(e.Project, d.Path) {
		return "", nil
	}

	file := k.indexFile(e.Project)
	content, form, err := e.Plan.ReadText(file)
	if store.IsMissing(err) {
		content = []byte("# " + k.title + "\n\n")
		err = nil
	}
	if err != nil {
		return "", err
	}

	content = e.withoutStaleRows(file, content)
	parsed, err := markdown.Parse(content)
	if err != nil {
		return "", Explain(Doc{Path: file}, err)
	}
	listed := map[string]bool{}
	for _, link := range parsed.Links() {
		listed[path.Join(path.Dir(file), link.Path)] = true
	}

	reports, err := markdownIn(e.Workspace, path.Dir(file))
	if err != nil {
		return "", err
	}
	var rows []string
	for _, report := range append(reports, d.Path) {
		if k.holds(e.Project, report) && !listed[report] {
			rows = append(rows, row(file, report))
			listed[report] = true
		}
	}

	e.Plan.Before(func() error { return e.Workspace.MergeIndex(file) })
	if k.root != "" {
		e.Plan.Before(func() error { return e.Workspace.MergeByDriver(k.root, d.Name()) })
	}
	return file, e.Plan.WriteText(file, withRows(content, rows), form)
}

// IgnoreIndexes keeps every index out of git before there is one. A rule that
// came only with a branch's first report would not hide it on other branches.
func IgnoreIndexes(w *store.Workspace) error {
	var rules []string
	for _, k := range kinds {
		rules = append(rules, "/"+k.indexFile(&projects.Project{Dir: store.Dir + "/**"}))
	}
	return w.Ignore(rules...)
}

// withoutStaleRows drops our own rows for reports that are gone, as another
// branch's are where git ignores the index.
func (e *Editor) withoutStaleRows(index string, content []byte) []byte {
	isStale := func(line []byte) bool {
		text := strings.TrimSpace(string(line))
		_, target, _ := strings.Cut(strings.TrimSuffix(text, ")**"), "](")
		report := path.Join(path.Dir(index), target)
		isPlanned := slices.ContainsFunc(e.created, func(d Doc) bool { return d.Path == report })

		return text == row(index, report) && !isPlanned && !e.Workspace.Exists(report)
	}
	lines := slices.Collect(bytes.Lines(content))

	return bytes.Join(slices.DeleteFunc(lines, isStale), nil)
}

func row(index, report string) string {
	target := strings.TrimPrefix(report, path.Dir(index)+"/")
	label := stem(strings.TrimSuffix(target, "/report.md"))
	label = strings.NewReplacer("[", `\[`, "]", `\]`, "*", `\*`, "<", `\<`, "`", "\\`", "\n", " ").Replace(label)
	if strings.ContainsAny(target, " ()<>#?%\\\n") {
		target = strings.NewReplacer("(", "%28", ")", "%29").Replace((&url.URL{Path: target}).EscapedPath())
	}
	return rowStart + label + "](" + target + ")**"
}

// withRows puts rows below the last that the index has, or else at its end.
func withRows(content []byte, rows []string) []byte {
	if len(rows) == 0 {
		return content
	}

	eol := "\n"
	if bytes.Contains(content, []byte("\r\n")) {
		eol = "\r\n"
	}
	if len(content) > 0 && !bytes.HasSuffix(content, []byte("\n")) {
		content = slices.Concat(content, []byte(eol))
	}

	at := len(content)
	if last := bytes.LastIndex(content, []byte("\n"+rowStart)); last >= 0 {
		at = last + 1 + bytes.IndexByte(content[last+1:], '\n') + 1
	}
	return slices.Concat(content[:at], []byte(strings.Join(rows, eol)+eol), content[at:])
}
