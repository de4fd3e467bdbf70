package tree

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"scribe/tree/internal/git"
	"scribe/tree/internal/ignore"
)

// scanner holds what the workers of one scan share.
type scanner struct {
	root     string // absolute, with no links in it
	lead     string // the root's path in its work tree, "" or "a/b/"; rules see it before every path
	hidden   *ignore.Rules
	noFollow bool
	log      warningLog

	listTracked   func() []string
	tracked       trackedPaths
	unwanted      *ignore.Rules // the part of hidden that applies to tracked files
	hiddenMutex   sync.Mutex
	hiddenEntries []hiddenEntry
}

// A job is a folder still to be read, and the rules of the folders above it.
type job struct {
	folder *folder
	scope  scope

	onlyTracked bool // the folder is hidden, but for what git tracks in it
}

// Scan reads the folder dir. It fails only if dir itself cannot be read or a pattern in opts is invalid.
func Scan(dir string, opts Options) (*Tree, error) {
	name, root, err := locate(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot scan %q: %w", dir, cause(err))
	}

	s := &scanner{root: root, noFollow: opts.NoFollow, listTracked: opts.Tracked}
	repo, inRepository := git.Find(root)
	if inRepository && repo.WorkTree != root {
		below, _ := within(repo.WorkTree, root)
		s.lead = below + "/"
	}

	if s.hidden, err = opts.rules(len(s.lead)); err != nil {
		return nil, err
	}
	if s.unwanted, err = opts.withoutDefaults().rules(len(s.lead)); err != nil {
		return nil, err
	}

	top := &folder{name: name}
	inherited, ignored := s.inherit(repo)
	if ignored && s.listTracked != nil {
		s.loadTracked()
	}
	if ignored && len(s.tracked) == 0 {
		s.log.add(Warning{Kind: IgnoredDirectory, Path: ".", Message: "Git ignores this folder and all that it holds"})
	} else if err := s.walk(job{folder: top, scope: inherited, onlyTracked: ignored}); err != nil {
		return nil, fmt.Errorf("cannot scan %q: %w", dir, cause(err))
	}

	top.tally()
	if !opts.NoFollow {
		followLinks(top, &s.log)
		top.tally()
	}

	asGit := inRepository && opts.NoDefaults && opts.NoFollow
	return &Tree{root: top, warnings: s.log.sorted(), asGit: asGit}, nil
}

// locate returns the name that the caller knows dir by, and where it really is.
func locate(dir string) (name, root string, err error) {
	if dir, err = fromWorkingFolder(dir); err != nil {
		return "", "", err
	}
	if root, err = filepath.EvalSymlinks(dir); err != nil {
		return "", "", err
	}
	if info, err := os.Stat(root); err == nil && !info.IsDir() {
		return "", "", errors.New("not a directory")
	}

	name = filepath.Base(dir)
	if name == "." || name == ".." {
		name = filepath.Base(root)
	}
	return name, root, nil
}

// fromWorkingFolder makes dir absolute. Outside Windows, filepath.Abs would wrongly cancel ".." against a link.
func fromWorkingFolder(dir string) (string, error) {
	if runtime.GOOS == "windows" {
		return filepath.Abs(dir)
	}
	if filepath.IsAbs(dir) {
		return dir, nil
	}
	working, err := os.Getwd()
	return working + "/" + dir, err
}

// within returns path relative to dir, with slashes, if it is dir or lies below it.
func within(dir, path string) (string, bool) {
	relative, err := filepath.Rel(dir, path)
	relative = filepath.ToSlash(relative)
	return relative, err == nil && relative != ".." && !strings.HasPrefix(relative, "../")
}

func (s *scanner) absolute(path string) string {
	return filepath.Join(s.root, filepath.FromSlash(path))
}

// walk reads the first job's folder and everything below it.
func (s *scanner) walk(first job) error {
	jobs, err := (&worker{scanner: s}).read(first, nil)
	if err != nil {
		return err
	}

	s.finish(jobs)
	s.restoreTracked()
	return nil
}

// finish does the jobs, and those that they lead to.
func (s *scanner) finish(jobs []job) {
	pending := newQueue(jobs)
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() { (&worker{scanner: s}).drain(pending) })
	}
	workers.Wait()
}

// A worker reads folders one after another, reusing its buffers.
type worker struct {
	*scanner
	lister lister
	path   []byte
}

type dirEntry struct {
	name string
	kind fs.FileMode // the type bits
}

func (w *worker) drain(pending *queue) {
	var found []job
	for next, ok := pending.take(); ok; next, ok = pending.take() {
		var err error
		if found, err = w.read(next, found[:0]); err != nil {
			next.folder.unreadable = true
			w.log.addError(UnreadableDirectory, strings.TrimSuffix(next.folder.path, "/"), err)
		}
		pending.finish(found)
	}
}

// read fills in the job's folder, and appends a job to found for each folder in it.
func (w *worker) read(j job, found []job) ([]job, error) {
	f := j.folder
	entries, err := w.lister.list(w.absolute(f.path))
	if err != nil {
		return found, err
	}

	j.scope = w.enter(f, entries, j.scope)
	f.files = make([]file, 0, len(entries))
	for _, e := range entries {
		switch {
		case j.scope.isGitDir(e.name):
		case j.onlyTracked:
			found = w.addIfTracked(hiddenEntry{dirEntry: e, parent: f, scope: j.scope}, found)
		case !w.ignores(j.scope, f, e.name, e.kind.IsDir()):
			found = w.add(j, e, found)
		case w.listTracked != nil && w.tracked == nil:
			w.hiddenMutex.Lock()
			w.hiddenEntries = append(w.hiddenEntries, hiddenEntry{dirEntry: e, parent: f, scope: j.scope})
			w.hiddenMutex.Unlock()
		}
	}

	f.sort()
	return found, nil
}

// add puts an entry in the job's folder. Like git, it leaves out pipes, sockets and devices.
func (w *worker) add(j job, e dirEntry, found []job) []job {
	f := j.folder
	switch e.kind {
	case 0:
		f.files = append(f.files, file{name: e.name})
	case fs.ModeDir:
		sub := &folder{name: e.name, path: f.path + e.name + "/"}
		f.folders = append(f.folders, sub)
		found = append(found, job{folder: sub, scope: j.scope, onlyTracked: j.onlyTracked})
	case fs.ModeSymlink:
		w.addLink(j.scope, f, e.name)
	}
	return found
}

func (w *worker) ignores(in scope, f *folder, name string, isFolder bool) bool {
	w.path = append(w.path[:0], w.lead...)
	w.path = append(w.path, f.path...)
	nameAt := len(w.path)
	w.path = append(w.path, name...)

	return w.hidden.Ignores(w.path, nameAt, isFolder) || in.ignores(w.path, nameAt, isFolder)
}
