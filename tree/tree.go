// Package tree maps a folder as git sees it.
//
// [Scan] reads the folder once, in parallel, applying git's ignore rules; it needs neither a repository
// nor a git binary. [Tree.Render] then writes the result as XML, JSON, a drawing or a list of paths, as
// often as wanted, and within a budget of tokens if one is given.
//
// A scan opens no files but ignore files and git's configuration, lists nothing outside the folder, and
// turns whatever goes wrong below the folder into a [Warning]. The same folder always gives the same
// bytes.
package tree

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Tree is the result of a scan. It does not change, and is safe for concurrent use.
type Tree struct {
	root     *folder
	warnings []Warning
	asGit    bool // the list of paths is to equal git's, which does not enter nested repositories
}

type folder struct {
	name    string
	path    string // where it really is: "" for the root, else "a/b/"
	target  string // the text of the link that stands for it, if one does
	folders []*folder
	files   []file
	links   []folderLink // placed among folders or files once the whole tree is known

	fileCount, folderCount int // at any depth
	isRepository           bool
	unreadable             bool
}

type file struct {
	name   string
	target string // set for a link
}

// FileCount returns the number of files at any depth. A link that is listed as a leaf counts as one,
// and a followed link counts for what it leads to.
func (t *Tree) FileCount() int { return t.root.fileCount }

// Warnings returns what went wrong, ordered by path. After more than 100, the last is [TooManyWarnings].
func (t *Tree) Warnings() []Warning { return slices.Clone(t.warnings) }

// Files yields the path of each regular file once, in byte order. Paths are relative to the scanned
// folder, use slashes, are not escaped, and never name a link or lead through one.
func (t *Tree) Files() iter.Seq[string] {
	return func(yield func(string) bool) { t.root.yieldFiles(yield) }
}

func (f *folder) yieldFiles(yield func(string) bool) bool {
	for _, i := range f.byPath() {
		if sub, leaf := f.entry(i); sub != nil {
			if sub.target == "" && !sub.yieldFiles(yield) {
				return false
			}
		} else if leaf.target == "" && !yield(f.path+leaf.name) {
			return false
		}
	}
	return true
}

// size is the number of entries. They are numbered from 0, folders first.
func (f *folder) size() int { return len(f.folders) + len(f.files) }

// entry returns entry i, which is a file if the folder is nil.
func (f *folder) entry(i int) (*folder, file) {
	if i < len(f.folders) {
		return f.folders[i], file{}
	}
	return nil, f.files[i-len(f.folders)]
}

// filesIn counts the files that entry i stands for, at any depth.
func (f *folder) filesIn(i int) int {
	if i < len(f.folders) {
		return f.folders[i].fileCount
	}
	return 1
}

// find returns the number of the entry that has a name.
func (f *folder) find(name string) (int, bool) {
	i, found := slices.BinarySearchFunc(f.folders, name, func(sub *folder, name string) int { return compareNames(sub.name, name) })
	if found {
		return i, true
	}

	i, found = slices.BinarySearchFunc(f.files, name, func(leaf file, name string) int { return compareNames(leaf.name, name) })
	return len(f.folders) + i, found
}

// byPath returns the numbers of the entries in the byte order of the paths in and below them.
func (f *folder) byPath() []int {
	n := f.size()
	order := make([]int, n)
	keys := make([]string, n)
	for i := range n {
		sub, leaf := f.entry(i)
		order[i] = i
		keys[i] = leaf.name
		if sub != nil {
			keys[i] = sub.name + "/"
		}
	}

	slices.SortFunc(order, func(a, b int) int { return strings.Compare(keys[a], keys[b]) })
	return order
}

// tally drops the folders that could not be read and counts what is left.
func (f *folder) tally() {
	f.folders = slices.DeleteFunc(f.folders, func(sub *folder) bool { return sub.unreadable })
	f.fileCount = len(f.files)
	f.folderCount = len(f.folders)

	for _, sub := range f.folders {
		sub.tally()
		f.fileCount += sub.fileCount
		f.folderCount += sub.folderCount
	}
}

func (f *folder) sort() {
	slices.SortFunc(f.folders, func(a, b *folder) int { return compareNames(a.name, b.name) })
	slices.SortFunc(f.files, func(a, b file) int { return compareNames(a.name, b.name) })
}

// compareNames orders names without regard to case, and by their bytes where that is a tie.
func compareNames(a, b string) int {
	i := 0
	j := 0
	for i < len(a) && j < len(b) {
		if a[i] == b[j] && a[i] < utf8.RuneSelf {
			i++
			j++
			continue
		}

		x, xWidth := utf8.DecodeRuneInString(a[i:])
		y, yWidth := utf8.DecodeRuneInString(b[j:])
		if order := cmp.Compare(unicode.ToLower(x), unicode.ToLower(y)); order != 0 {
			return order
		}

		i += xWidth
		j += yWidth
	}
	return cmp.Or(cmp.Compare(len(a)-i, len(b)-j), strings.Compare(a, b))
}
