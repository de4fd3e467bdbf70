package logquery

import (
	"path"
	"slices"
	"strings"
	"unicode"

	"scribe/store"
	"scribe/store/logs"
	"scribe/tree"
)

// Reference is a path that an entry names.
type Reference struct {
	Path   string `json:"path"`
	Exists bool   `json:"exists"`
}

// sourceExtensions tell a file's name from an abbreviation or a web address.
const sourceExtensions = " c cc cpp cs css go h hpp html java js json jsonl jsx kt md mjs php proto py rb rs scala sh sql swift " +
	"tf toml ts tsx txt vue xml yaml yml "

// ReferenceChecker looks in a workspace for the files that entries name.
type ReferenceChecker struct {
	Workspace *store.Workspace

	byName map[string][]string // The repository's files; read when first needed.
}

// Check returns the paths in an entry's message and metadata. It is never nil.
func (r *ReferenceChecker) Check(e logs.Entry) []Reference {
	texts := []string{e.Message}
	for _, f := range e.Meta {
		texts = append(texts, f.Value)
	}

	references := []Reference{}
	for _, name := range pathsIn(strings.Join(texts, " ")) {
		references = append(references, Reference{Path: name, Exists: r.exists(name)})
	}
	return references
}

func pathsIn(text string) []string {
	endsWord := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-./:", r)
	}

	var paths []string
	for word := range strings.FieldsFuncSeq(text, endsWord) {
		name, _, _ := strings.Cut(word, ":")
		name = strings.TrimRight(name, ".")
		if !strings.Contains(word, "://") && looksLikePath(name) && !slices.Contains(paths, name) {
			paths = append(paths, name)
		}
	}
	return paths
}

func looksLikePath(name string) bool {
	extension := strings.TrimPrefix(path.Ext(name), ".")
	switch {
	case extension == "" || name == "."+extension:
		return false
	case strings.Contains(sourceExtensions, " "+extension+" "):
		return true
	}
	return strings.Contains(name, "/") && unicode.IsLetter(rune(extension[0]))
}

// exists also finds a file that is named by the end of its path.
func (r *ReferenceChecker) exists(name string) bool {
	if r.Workspace.Exists(name) {
		return true
	}

	if r.byName == nil {
		r.byName = map[string][]string{}
		if scanned, err := tree.Scan(r.Workspace.Root(), tree.Options{NoDefaults: true, NoFollow: true}); err == nil {
			for file := range scanned.Files() {
				r.byName[path.Base(file)] = append(r.byName[path.Base(file)], file)
			}
		}
	}
	return slices.ContainsFunc(r.byName[path.Base(name)], func(file string) bool { return strings.HasSuffix(file, "/"+name) })
}
