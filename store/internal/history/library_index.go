package history

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"
	"github.com/go-git/go-git/v5/plumbing/format/index"

	"scribe/tree"
)

func (l *library) index() ([]*index.Entry, error) {
	if l.mayPass && l.checkout.HasLargeIndex() {
		return nil, errSlow
	}

	decoded, err := l.checkout.Index()
	if err != nil {
		return nil, err
	}
	return decoded.Entries, nil
}

func (l *library) staged(commit string) ([]entry, error) {
	files, err := l.index()
	if err != nil {
		return nil, err
	}
	// A commit takes neither a file in conflict nor one that is only announced.
	files = slices.DeleteFunc(files, func(e *index.Entry) bool { return e.Stage != 0 || e.IntentToAdd })

	var base Commit
	if commit != "" {
		if base, err = l.commit(commit); err != nil {
			return nil, err
		}
	}

	// With the index hashed as a commit would store it, equal folders need not be opened.
	staged := map[string][]entry{}
	read := func(id string) ([]entry, error) {
		if entries, isStaged := staged[id]; isStaged || id == "" {
			return entries, nil
		}
		return l.tree(id)
	}
	return compareTrees(read, "", base.Tree, hashTree(files, 0, staged))
}

// hashTree adds to trees the folder that holds the files, whose path is so many
// bytes long, and returns its hash.
func hashTree(files []*index.Entry, pathLength int, trees map[string][]entry) string {
	var entries []entry
	var encoded []byte
	for len(files) > 0 {
		name, _, isFolder := strings.Cut(files[0].Name[pathLength:], "/")
		next := entry{name: name, mode: files[0].Mode, id: files[0].Hash.String()}

		count := 1
		if isFolder {
			folder := files[0].Name[:pathLength+len(name)+1]
			for count < len(files) && strings.HasPrefix(files[count].Name, folder) {
				count++
			}
			next.mode = filemode.Dir
			next.id = hashTree(files[:count], len(folder), trees)
		}

		hash := plumbing.NewHash(next.id)
		encoded = append(fmt.Appendf(encoded, "%o %s\x00", uint32(next.mode), name), hash[:]...)
		entries = append(entries, next)
		files = files[count:]
	}

	id := plumbing.ComputeHash(plumbing.TreeObject, encoded).String()
	trees[id] = entries
	return id
}

func (l *library) leftOut() ([]string, error) {
	files, err := l.index()

	var names []string
	for _, file := range files {
		if file.SkipWorktree {
			names = append(names, file.Name)
		}
	}
	return names, err
}

func (l *library) unstaged() ([]string, error) {
	if l.mayPass {
		return nil, errSlow // Besides, only git can run a file's filters.
	}
	files, err := l.index()
	if err != nil {
		return nil, err
	}

	var indexed time.Time
	if info, err := os.Stat(l.checkout.IndexFile); err == nil {
		indexed = info.ModTime()
	}

	var changed []string
	tracked := map[string]bool{}
	for _, file := range files {
		tracked[file.Name] = true
		if !file.SkipWorktree && file.Mode != filemode.Submodule && l.differs(file, indexed) {
			changed = append(changed, file.Name)
		}
	}

	scanned, err := tree.Scan(l.checkout.WorkTree, tree.Options{NoDefaults: true, NoFollow: true})
	if err != nil {
		return nil, err
	}
	for name := range scanned.Files() {
		if !tracked[name] && !isInSubmodule(name, tracked) {
			changed = append(changed, name)
		}
	}
	return changed, nil
}

func isInSubmodule(name string, tracked map[string]bool) bool {
	for i := range len(name) {
		if name[i] == '/' && tracked[name[:i]] {
			return true
		}
	}
	return false
}

// differs trusts a file's size and time only if the index was written later.
func (l *library) differs(file *index.Entry, indexed time.Time) bool {
	abs := filepath.Join(l.checkout.WorkTree, file.Name)
	info, err := os.Lstat(abs)
	if err != nil {
		return true
	}
	if info.Size() == int64(file.Size) && info.ModTime().Equal(file.ModifiedAt) && file.ModifiedAt.Before(indexed) {
		return false
	}

	content, err := contentOf(abs, info)
	isStored := func(content []byte) bool { return plumbing.ComputeHash(plumbing.BlobObject, content) == file.Hash }
	if err != nil {
		return true
	}
	return !isStored(content) && !isStored(bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n")))
}

// contentOf returns what git would store of a file or a link.
func contentOf(abs string, info fs.FileInfo) ([]byte, error) {
	if info.Mode().IsRegular() {
		return os.ReadFile(abs)
	}
	target, err := os.Readlink(abs)
	return []byte(filepath.ToSlash(target)), err
}
