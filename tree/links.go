package tree

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// Followed links may add twice the entries that the tree has without them, plus spareEntries, and may
// nest maxLinkDepth deep. This keeps the result linear in what is on disk.
const (
	spareEntries = 10_000
	maxLinkDepth = 40
)

// A folderLink is a link to a folder below the root.
type folderLink struct {
	file
	leadsTo string // a folder.path
}

// addLink files the link called name in f, or warns and leaves it out.
func (w *worker) addLink(in scope, f *folder, name string) {
	path := f.path + name
	absolute := w.absolute(path)
	target, err := os.Readlink(absolute)
	if err != nil {
		w.log.addError(BrokenSymlink, path, err)
		return
	}

	leaf := file{name: name, target: target}
	if w.noFollow {
		f.files = append(f.files, leaf)
		return
	}

	info, err := os.Stat(absolute)
	switch {
	case errors.Is(err, syscall.ELOOP):
		w.log.add(Warning{Kind: SymlinkLoop, Path: path, Target: target})
	case err != nil:
		w.log.addError(BrokenSymlink, path, err)
	case !info.IsDir():
		f.files = append(f.files, leaf)
	case !w.ignores(in, f, name, true):
		w.addFolderLink(f, leaf)
	}
}

func (w *worker) addFolderLink(f *folder, leaf file) {
	path := f.path + leaf.name
	resolved, err := filepath.EvalSymlinks(w.absolute(path))
	if err != nil {
		w.log.addError(BrokenSymlink, path, err)
		return
	}

	if _, holdsLink := within(resolved, w.absolute(f.path)); holdsLink {
		w.log.add(Warning{Kind: SymlinkLoop, Path: path, Target: leaf.target})
	} else if below, inside := within(w.root, resolved); inside {
		f.links = append(f.links, folderLink{file: leaf, leadsTo: below + "/"})
	} else {
		f.files = append(f.files, leaf)
	}
}

// A crossing is a link as it is met on one way down from the root.
type crossing struct {
	link  folderLink
	host  *folder   // the folder, or copy of one, that shows the link
	outer *crossing // the link that led to host, if any
	depth int
}

// loops reports whether the link leads to a folder that holds a link on the way to it.
func (c *crossing) loops() bool {
	for passed := c; passed != nil; passed = passed.outer {
		if strings.HasPrefix(passed.host.path, c.link.leadsTo) {
			return true
		}
	}
	return false
}

// follower shows each link as a copy of the folder that was scanned at its target. So nothing is read
// twice, and what is ignored under its own name stays hidden under the link's.
type follower struct {
	log       *warningLog
	scanned   map[string]*folder
	weight    map[*folder]int // the entries at any depth, links among them
	pending   []*crossing     // first in, first out: the fewer links lead to a link, the sooner its turn
	allowance int
	additions map[*folder]*folder // kept apart until the end, so that copies are of the folders as scanned
}

func followLinks(root *folder, log *warningLog) {
	if !root.hasLinks() {
		return
	}

	fl := follower{
		log:       log,
		scanned:   make(map[string]*folder, root.folderCount+1),
		weight:    make(map[*folder]int, root.folderCount+1),
		additions: map[*folder]*folder{},
	}
	fl.allowance = spareEntries + 2*fl.index(root)

	for i := 0; i < len(fl.pending); i++ {
		fl.cross(fl.pending[i])
	}

	for host, added := range fl.additions {
		host.folders = slices.Concat(host.folders, added.folders)
		host.files = slices.Concat(host.files, added.files)
		host.sort()
	}
}

func (f *folder) hasLinks() bool {
	return len(f.links) > 0 || slices.ContainsFunc(f.folders, (*folder).hasLinks)
}

func (fl *follower) index(f *folder) (weight int) {
	slices.SortFunc(f.links, func(a, b folderLink) int { return compareNames(a.name, b.name) })
	for _, link := range f.links {
		fl.pending = append(fl.pending, &crossing{link: link, host: f})
	}

	weight = f.size() + len(f.links)
	for _, sub := range f.folders {
		weight += fl.index(sub)
	}

	fl.scanned[f.path] = f
	fl.weight[f] = weight
	return weight
}

func (fl *follower) cross(c *crossing) {
	warning := Warning{Kind: SymlinkLoop, Path: c.host.path + c.link.name, Target: c.link.target}
	if c.loops() {
		fl.log.add(warning)
		return
	}

	added := fl.additions[c.host]
	if added == nil {
		added = &folder{}
		fl.additions[c.host] = added
	}

	switch target := fl.scanned[c.link.leadsTo]; {
	case target == nil: // It is ignored or unreadable.
		added.files = append(added.files, c.link.file)
	case fl.weight[target] > fl.allowance || c.depth >= maxLinkDepth:
		warning.Message = "Not followed everywhere: links repeat too much of the tree"
		fl.log.add(warning)
		added.files = append(added.files, c.link.file)
	default:
		fl.allowance -= fl.weight[target]
		shown := fl.copy(target, c)
		shown.name = c.link.name
		shown.target = c.link.target
		added.folders = append(added.folders, shown)
	}
}

func (fl *follower) copy(f *folder, through *crossing) *folder {
	copied := *f
	for _, link := range f.links {
		fl.pending = append(fl.pending, &crossing{link: link, host: &copied, outer: through, depth: through.depth + 1})
	}

	copied.folders = make([]*folder, len(f.folders))
	for i, sub := range f.folders {
		copied.folders[i] = fl.copy(sub, through)
	}
	return &copied
}
