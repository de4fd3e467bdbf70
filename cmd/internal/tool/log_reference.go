package tool

import (
	"path"
	"slices"
	"strings"
	"unicode"

	"scribe/store"
	"scribe/store/logs"
	"scribe/tree"
)

// CodeReference is a path that an entry names.
type CodeReference struct {
	Path   string `json:"path"`
	Exists bool   `json:"exists"`
}

// sourceExtensions tell a file's name from an abbreviation or a web address.
const sourceExtensions = " c cc cpp cs css go h hpp html java js json jsonl jsx kt md mjs php proto py rb rs scala sh sql swift tf toml ts tsx txt vue xml yaml yml "

// referenceChecker looks for the files that entries name.
type referenceChecker struct {
	workspace *store.Workspace
	byName    map[string][]string // The repository's files; read when first needed.
}

func (r *referenceChecker) of(e logs.Entry) []CodeReference {
	texts := []string{e.Message}
	for _, f := range e.Meta {
		texts = append(texts, f.Value)
	}
	references := []CodeReference{}
	for _, name := range pathsIn(strings.Join(texts, " ")) {
		references = append(references, CodeReference{name, r.exists(name)})
	}
	return references
}

func pathsIn(text string) []string {
	var paths []string
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-./:", r)
	}) {
		name, _, _ := strings.Cut(word, ":")
		name = strings.TrimRight(name, ".")
		extension := strings.TrimPrefix(path.Ext(name), ".")
		isPath := (strings.Contains(sourceExtensions, " "+extension+" ") && extension != "") ||
			(strings.Contains(name, "/") && extension != "" && unicode.IsLetter(rune(extension[0])))
		if isPath && !strings.Contains(word, "://") && len(name) > len(extension)+1 && !slices.Contains(paths, name) {
			paths = append(paths, name)
		}
	}
	return paths
}

// exists also finds a file that is named by the end of its path.
func (r *referenceChecker) exists(name string) bool {
	if r.workspace.Exists(name) {
		return true
	}
	if r.byName == nil {
		r.byName = map[string][]string{}
		if scanned, err := tree.Scan(r.workspace.Root(), tree.Options{NoDefaults: true, NoFollow: true}); err == nil {
			for file := range scanned.Files() {
				r.byName[path.Base(file)] = append(r.byName[path.Base(file)], file)
			}
		}
	}
	return slices.ContainsFunc(r.byName[path.Base(name)], func(file string) bool { return strings.HasSuffix(file, "/"+name) })
}

// CheckReferences returns a function that looks in a workspace for the paths
// that an entry names.
func CheckReferences(w *store.Workspace) func(logs.Entry) []CodeReference {
	return (&referenceChecker{workspace: w}).of
}
