package docs

import (
	"path"
	"strings"
	"time"

	"scribe/store"
	"scribe/store/projects"
)

// kind is a type of report, with its place and its index.
type kind struct {
	name   string
	title  string // Of its index.
	root   string // In the repository, for reports that all projects share.
	prefix string // Otherwise, how its path in the project's folder starts.
	index  string
}

var kinds = [...]kind{
	{name: Research, title: "Research", prefix: "research/", index: "research/INDEX.md"},
	{name: Bug, title: "Bug reports", root: "docs/bugs"},
	{name: Security, title: "Security reports", root: "docs/security"},
	{name: Review, title: "Review reports", prefix: "REVIEW_REPORT_", index: "REVIEW_INDEX.md"},
	{name: AgentCard, title: "Agent report cards", prefix: "AGENT_REPORT_CARD_", index: "AGENT_CARDS_INDEX.md"},
}

func kindOf(name string) (kind, bool) {
	for _, k := range kinds {
		if k.name == name {
			return k, true
		}
	}
	return kind{}, false
}

func (k kind) indexFile(p *projects.Project) string {
	if k.root != "" {
		return k.root + "/INDEX.md"
	}
	return path.Join(p.Dir, k.index)
}

func (k kind) holds(p *projects.Project, file string) bool {
	if k.root != "" {
		return strings.HasPrefix(file, k.root+"/") && path.Base(file) == "report.md"
	}
	return strings.HasPrefix(file, p.Dir+"/"+k.prefix) && file != k.indexFile(p)
}

// Name returns the document's file name.
func (d Doc) Name() string {
	return path.Base(d.Path)
}

func isReport(file string) bool {
	return reportKind(file) != ""
}

// reportKind returns Bug or Security for a report of that kind, or "".
func reportKind(file string) string {
	for _, k := range kinds {
		if k.root != "" && k.holds(nil, file) {
			return k.name
		}
	}
	return ""
}

// reportSlug returns the name of a report's folder, less its date.
func reportSlug(file string) string {
	folder := path.Base(path.Dir(file))
	date, slug, _ := strings.Cut(folder, "_")
	if _, err := time.Parse(time.DateOnly, date); err != nil {
		return folder
	}
	return slug
}

// Reports lists the bug and security reports of all projects. A repository's
// docs folder is not ours alone, so one that cannot be read has none.
func Reports(w *store.Workspace) []string {
	var reports []string
	for _, k := range kinds {
		if k.root == "" {
			continue
		}
		files, _ := markdownIn(w, k.root)
		for _, file := range files {
			if k.holds(nil, file) {
				reports = append(reports, file)
			}
		}
	}
	return reports
}

// IsGoverned reports whether a file is a bug or security report or one of
// their indexes: a part of the record that lies outside any project's folder.
func IsGoverned(file string) bool {
	for _, k := range kinds {
		if k.root != "" && (k.holds(nil, file) || file == k.indexFile(nil)) {
			return true
		}
	}
	return false
}
