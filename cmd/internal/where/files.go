package where

import (
	"path"
	"slices"
	"strings"
	"unicode"

	"scribe/cmd/internal/where/index"
)

// fileList is every file, in the byte order of the paths. A file's number is its place in the list.
type fileList []index.File

// find returns the number of a path, or of the first that follows it.
func (l fileList) find(name string) (number int, found bool) {
	return slices.BinarySearchFunc(l, name, func(file index.File, name string) int { return strings.Compare(file.Path, name) })
}

// below returns the numbers of a file, or of the files in a folder.
func (l fileList) below(name string) (first, end int) {
	if number, found := l.find(name); found {
		return number, number + 1
	}

	folder := strings.TrimSuffix(name, "/")
	first, _ = l.find(folder + "/")
	end, _ = l.find(folder + "0") // The byte after the slash.
	return first, end
}

// mentions finds the files that texts name.
type mentions struct {
	files  fileList
	byName map[string][]int // Made when it is first needed.
}

// in returns the files whose path a text has. For a file with an extension, an
// end of the path will do, such as its name alone, if no other path ends so.
func (m *mentions) in(text string) []int {
	var numbers []int
	for _, typed := range pathsIn(text) {
		number, found := m.files.find(typed)
		if !found && path.Ext(typed) != "" {
			number, found = m.onlyEndingIn(typed)
		}
		if found && !slices.Contains(numbers, number) {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// onlyEndingIn also takes an absolute path, such as one of a stack trace, that ends in a file's.
func (m *mentions) onlyEndingIn(typed string) (number int, found bool) {
	if m.byName == nil {
		m.byName = make(map[string][]int, len(m.files))
		for i := range m.files {
			name := path.Base(m.files[i].Path)
			m.byName[name] = append(m.byName[name], i)
		}
	}

	count := 0
	for _, i := range m.byName[path.Base(typed)] {
		name := m.files[i].Path
		isAbsolute := path.IsAbs(typed) && strings.HasSuffix(typed, "/"+name)
		if isAbsolute || strings.HasSuffix(name, "/"+typed) {
			number = i
			count++
		}
	}
	return number, count == 1
}

// pathsIn returns the words of a text that have a dot or a slash inside.
func pathsIn(text string) []string {
	var paths []string
	for typed := range strings.FieldsFuncSeq(text, func(r rune) bool { return !isInPath(r) }) {
		typed = strings.TrimPrefix(strings.TrimRight(typed, "."), "./")
		if strings.ContainsAny(typed, "./") {
			paths = append(paths, typed)
		}
	}
	return paths
}

func isInPath(r rune) bool {
	return unicode.In(r, unicode.L, unicode.N, unicode.M) || strings.ContainsRune("_-./", r)
}
