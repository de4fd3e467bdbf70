package fingerprint

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sort"
	"strconv"
	"strings"
	"time"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"scribe/store"
	"scribe/store/internal/checkout"
	"scribe/store/internal/history"
	"scribe/store/internal/layout"
	"scribe/tree"
)

// mostNamed bounds the paths that "git ls-files" is given, since it compares each
// with every file that it finds. For more, it walks the whole work tree.
const mostNamed = 100

// unignored lists at least the untracked files that git does not ignore, but
// for those in the workspace's .scribe. A repository further down is one file.
func unignored(c checkout.Checkout, index *listing, root string) ([]file, error) {
	var names []string
	var err error
	if checkout.HasProgram() {
		candidates := index.candidates(c.WorkTree, path.Join(root, layout.Dir))
		if len(candidates) > mostNamed && !index.leavesOutRules() {
			candidates = withoutIgnored(c.WorkTree, candidates)
		}
		names, err = untrackedAmong(c.WorkTree, candidates)
	} else {
		names, err = scanNames(c.WorkTree)
	}

	files := make([]file, len(names))
	for i, name := range names {
		files[i].name = strings.TrimSuffix(name, "/")
	}
	slices.SortFunc(files, byName)
	return files, err
}

// withoutIgnored spares that walk where most of the candidates are ignored, as after a build.
func withoutIgnored(top string, candidates []string) []string {
	const (
		mostChecked = 5000 // For more, the walk is faster.
		plainStart  = "./" // Git would read a colon at the start as an option of the path.
	)

	if len(candidates) > mostChecked {
		return candidates
	}
	input := plainStart + strings.Join(candidates, "\x00"+plainStart) + "\x00"
	out, err := history.Run(top, input, "check-ignore", "-z", "--stdin", "--no-index")
	if err != nil {
		return candidates // None is ignored, or the walk is to judge them.
	}

	ignored := checkout.SplitPaths(out)
	slices.Sort(ignored)
	return slices.DeleteFunc(candidates, func(name string) bool {
		_, isIgnored := slices.BinarySearch(ignored, plainStart+name)
		return isIgnored
	})
}

// leavesOutRules reports whether a sparse checkout keeps some ignore rules only in the index.
func (l *listing) leavesOutRules() bool {
	return slices.ContainsFunc(l.files, func(f file) bool { return f.isLeftOut && path.Base(f.name) == ".gitignore" })
}

// untrackedAmong has git apply its ignore rules to some paths and all below them.
func untrackedAmong(top string, candidates []string) ([]string, error) {
	if len(candidates) == 0 {
		return nil, nil
	}
	args := []string{"ls-files", "-z", "--others", "--exclude-standard", "--"}
	if len(candidates) <= mostNamed {
		for _, name := range candidates {
			args = append(args, ":(literal)"+name)
		}
	}

	out, err := history.Run(top, "", args...)
	return checkout.SplitPaths(out), err
}

// trackedFolder is a folder that holds tracked files, as it was last listed.
type trackedFolder struct {
	prefix string // "" for the top, else "a/b/".
	files  []file // At any depth.

	stat   stat     // Zero if the listing is not to be used again.
	others []string // What it has on disk and not in the index.
}

// candidates lists what the tracked folders hold beyond the index, outside one
// folder. A second call reads only those that have changed, where git would
// read them all again.
func (l *listing) candidates(top, skipped string) []string {
	if l.folders == nil {
		l.folders = foldersOf("", l.files, nil)
	}
	inParallel(len(l.folders), 32, func(from, to int) {
		for i := from; i < to; i++ {
			l.folders[i].list(top)
		}
	})

	var names []string
	for _, folder := range l.folders {
		names = append(names, folder.others...)
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == ".git" || name == skipped || layout.Within(name, skipped) })
}

// foldersOf appends a folder and those below it.
func foldersOf(prefix string, files []file, folders []trackedFolder) []trackedFolder {
	folders = append(folders, trackedFolder{prefix: prefix, files: files})
	for len(files) > 0 {
		count := 1
		if slash := strings.IndexByte(files[0].name[len(prefix):], '/'); slash >= 0 {
			inner := files[0].name[:len(prefix)+slash+1]
			count = sort.Search(len(files), func(i int) bool { return !strings.HasPrefix(files[i].name, inner) })
			folders = foldersOf(inner, files[:count], folders)
		}
		files = files[count:]
	}
	return folders
}

func (f *trackedFolder) list(top string) {
	const coarsestTick = 2 * time.Second

	abs := filepath.Join(top, filepath.FromSlash(f.prefix))
	now := statOf(abs)
	if now.mode == filemode.Dir && now == f.stat {
		return
	}

	// A folder that has just changed may change again, and keep its times.
	f.stat = now
	if time.Since(time.Unix(0, max(now.modified, now.changed))) < coarsestTick {
		f.stat = stat{}
	}

	f.others = nil
	if now.mode != filemode.Dir && f.prefix != "" {
		return // Whatever has taken its place is found in the folder above.
	}
	entries, err := os.ReadDir(abs)
	if err != nil {
		f.others = []string{path.Clean(f.prefix)} // Git is to judge it.
	}
	for _, entry := range entries {
		if !f.tracks(entry) {
			f.others = append(f.others, f.prefix+entry.Name())
		}
	}
}

// tracks reports whether the index has an entry of the folder, and as the same kind.
func (f *trackedFolder) tracks(entry fs.DirEntry) bool {
	find := func(name string) (at int, found bool) {
		return slices.BinarySearchFunc(f.files, name, func(tracked file, name string) int {
			return strings.Compare(tracked.name[len(f.prefix):], name)
		})
	}

	if at, found := find(entry.Name()); found {
		return !entry.IsDir() || f.files[at].mode == filemode.Submodule
	}
	at, _ := find(entry.Name() + "/")
	return entry.IsDir() && at < len(f.files) && strings.HasPrefix(f.files[at].name[len(f.prefix):], entry.Name()+"/")
}

// scanNames lists every file that git does not ignore, without the git program.
func scanNames(dir string) ([]string, error) {
	scanned, err := tree.Scan(dir, tree.Options{NoDefaults: true, NoFollow: true})
	if err != nil {
		return nil, err
	}
	var out strings.Builder
	if _, err := scanned.Render(&out, tree.View{Format: tree.Paths, ExpandLarge: true}); err != nil {
		return nil, err
	}

	var names []string
	for line := range strings.Lines(out.String()) {
		name := strings.TrimSuffix(line, "\n")
		if strings.HasPrefix(name, `"`) {
			if name, err = strconv.Unquote(name); err != nil {
				return nil, store.Errorf("IO_ERROR", "the file name %s cannot be read without git", line)
			}
		}
		names = append(names, name)
	}
	return names, nil
}
