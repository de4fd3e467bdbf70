package index

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"scribe/store"
	"scribe/store/git"
	"scribe/tree"
)

// ListWithGit returns the files that git tracks or would add, outside the record, in byte order.
func ListWithGit(root string) ([]string, error) {
	var tracked []string
	var gitErr error
	var listing sync.WaitGroup
	listing.Go(func() { tracked, gitErr = git.At(root).TrackedFiles() })

	scanned, err := List(root, tree.Options{NoDefaults: true})
	listing.Wait()
	if gitErr != nil {
		return nil, gitErr
	}
	if err != nil {
		return nil, err
	}

	// Both lists are in order, so one walk finds the files that only the scan has.
	paths := slices.DeleteFunc(tracked, isInRecord)
	rest := paths
	nested := nestedRepositories{root: root, known: map[string]bool{}}
	var untracked []string
	for _, name := range scanned {
		for len(rest) > 0 && rest[0] < name {
			rest = rest[1:]
		}

		isTracked := len(rest) > 0 && rest[0] == name
		if !isTracked && !nested.hold(path.Dir(name)) {
			untracked = append(untracked, name)
		}
	}

	paths = append(paths, untracked...)
	slices.Sort(paths)
	return slices.Compact(paths), nil // A file in conflict is tracked several times.
}

// List returns the files that a map of the folder shows, outside the record, in byte order.
func List(root string, options tree.Options) ([]string, error) {
	options.NoFollow = true
	scanned, err := tree.Scan(root, options)
	if err != nil {
		return nil, store.FileError("read", root, err)
	}

	paths := slices.AppendSeq(make([]string, 0, scanned.FileCount()), scanned.Files())
	return slices.DeleteFunc(paths, isInRecord), nil
}

func isInRecord(name string) bool {
	return strings.HasPrefix(name, store.Dir+"/") || strings.Contains(name, "/"+store.Dir+"/")
}

// nestedRepositories finds submodules and other work trees below the root, whose files git leaves out.
type nestedRepositories struct {
	root  string
	known map[string]bool
}

func (n nestedRepositories) hold(folder string) bool {
	if folder == "." {
		return false
	}

	isHeld, found := n.known[folder]
	if !found {
		_, err := os.Lstat(filepath.Join(n.root, folder, ".git"))
		isHeld = err == nil || n.hold(path.Dir(folder))
		n.known[folder] = isHeld
	}
	return isHeld
}
