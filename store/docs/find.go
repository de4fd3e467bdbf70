package docs

import (
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/internal/portable"
)

// Find returns the document with a key, file name or path, in any letter case
// and Unicode form.
func (l Library) Find(name string) (Doc, error) {
	name = strings.TrimSpace(name)
	if name == "" {
		return Doc{}, store.Invalid("no document is named").WithHint("scribe doc list")
	}
	for _, d := range slices.Concat(l.Core(), l.LogDocs()) {
		if d.Key == name && l.Workspace.Exists(d.Path) {
			return d, nil
		}
	}

	list, err := l.List()
	if err != nil {
		return Doc{}, err
	}
	list = append(list, slices.DeleteFunc(l.LogDocs(), func(d Doc) bool { return !l.Workspace.Exists(d.Path) })...)
	file, err := l.Workspace.Resolve(name)
	if err != nil {
		return Doc{}, err
	}

	for _, report := range Reports(l.Workspace) {
		if !slices.ContainsFunc(list, func(d Doc) bool { return d.Path == report }) {
			list = append(list, l.describe("", report))
		}
	}
	return l.choose(list, name, file)
}

func (l Library) choose(list []Doc, name, file string) (Doc, error) {
	loose := func(s string) string {
		return portable.Fold(strings.NewReplacer("-", "_", " ", "_").Replace(stem(s)))
	}

	// Each test is more lenient than the one before.
	for _, matches := range []func(Doc) bool{
		func(d Doc) bool { return d.Key == name },
		func(d Doc) bool { return d.Path == file },
		func(d Doc) bool { return stem(l.relative(d.Path)) == stem(name) },
		func(d Doc) bool {
			isLikeName := loose(d.Key) == loose(name) || loose(l.relative(d.Path)) == loose(name)
			return isLikeName || portable.Fold(d.Path) == portable.Fold(file)
		},
		func(d Doc) bool { return loose(path.Base(d.Path)) == loose(name) },
		func(d Doc) bool { return isReport(d.Path) && loose(reportSlug(d.Path)) == loose(name) },
		func(d Doc) bool { return loose(path.Base(d.Path)) == loose(portable.Unreserved(name)) },
	} {
		var paths []string
		for _, d := range list {
			if matches(d) && !slices.Contains(paths, d.Path) {
				paths = append(paths, d.Path)
			}
		}
		if len(paths) > 1 {
			return Doc{}, store.Errorf("DOC_AMBIGUOUS", "%q names %d documents", name, len(paths)).
				WithHint("give its path: %s", strings.Join(paths[:min(len(paths), 10)], ", "))
		}
		if len(paths) == 1 {
			return list[slices.IndexFunc(list, matches)], nil
		}
	}
	return Doc{}, l.notFound(list, name, file)
}

func (l Library) notFound(list []Doc, name, file string) error {
	failure := store.Errorf("DOC_NOT_FOUND", "the project %q has no document %q", l.Project.Name, name)
	if IsMarkdown(file) && l.Workspace.Exists(file) && !l.IsLog(file) {
		return failure.WithHint("scribe doc create %s --register (over MCP: create_doc with metadata.register_existing)", file)
	}
	for _, d := range l.Missing() {
		if strings.EqualFold(d.Key, name) || d.Path == file {
			return failure.WithHint("%s is registered but missing; if it moved: scribe doc create FILE --register --as %s", d.Path, d.Key)
		}
	}
	if slices.ContainsFunc(l.Core(), func(d Doc) bool { return d.Key == name }) {
		return failure.WithHint("scribe template generate %s", name)
	}

	keys := make([]string, len(list))
	for i, d := range list {
		keys[i] = d.Key
	}
	return failure.WithChoices(name, keys)
}
