package install

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"scribe/store/git"
	"scribe/store/install/internal/splice"
)

const (
	commitHook = "pre-commit"
	// mergeHook runs in place of commitHook when git makes a merge commit by itself.
	mergeHook = "pre-merge-commit"
)

// hook is a script that git runs, or the place for one.
type hook struct {
	name    string // commitHook or mergeHook
	path    string // Absolute, with no link in its folder.
	husky   bool   // Husky gives it to sh, whatever its mode and first line.
	inside  bool   // It lies in the work tree or the git directory.
	link    bool   // It is a link, or a link in the work tree leads to its folder.
	mode    fs.FileMode
	content content
	err     error // Why it cannot be read.
}

func hookStep(name string) string {
	return name + " hook"
}

func readHook(folders git.Folders, name, path string) hook {
	dir := realPath(filepath.Dir(path))
	h := hook{name: name, path: filepath.Join(dir, filepath.Base(path))}

	_, inTree := below(realPath(folders.Top), dir)
	_, inGitDir := below(realPath(folders.Common), dir)
	h.inside = (inTree || inGitDir) && !leadsNowhere(dir)

	h.link = isLink(h.path) || cloneCouldRedirect(folders, filepath.Dir(path))

	h.content, h.mode, h.err = readFile(h.path)
	return h
}

// cloneCouldRedirect reports whether the way to a folder has a link in the work tree.
func cloneCouldRedirect(folders git.Folders, dir string) bool {
	relative, inTree := below(folders.Top, dir)
	_, inGitDir := below(folders.Common, dir)
	return inTree && !inGitDir && realPath(dir) != filepath.Join(realPath(folders.Top), relative)
}

// leadsNowhere reports whether a folder is, or lies below, a broken link.
func leadsNowhere(dir string) bool {
	if _, err := os.Lstat(dir); errors.Is(err, fs.ErrNotExist) && dir != filepath.Dir(dir) {
		return leadsNowhere(filepath.Dir(dir))
	}

	_, err := os.Stat(dir)
	return errors.Is(err, fs.ErrNotExist)
}

// activeHook returns the script that git runs. Husky 9 points git at a folder
// "_" of generated stubs, each of which runs its namesake above.
func activeHook(folders git.Folders, name string) hook {
	dir := folders.Hooks
	_, err := os.Stat(filepath.Join(dir, "h"))
	husky := filepath.Base(dir) == "_" && (err == nil || filepath.Base(filepath.Dir(dir)) == ".husky")
	if husky {
		dir = filepath.Dir(dir)
	}

	h := readHook(folders, name, filepath.Join(dir, name))
	h.husky = husky
	return h
}

// part is our block in the hook.
func (h hook) part() part {
	return part{
		name:   hookStep(h.name),
		file:   h.path,
		entry:  splice.Commands{Lines: hookBlock, Supersedes: isRelease1Line},
		script: true,
	}
}

func (s *Setup) planHooks(folders git.Folders) error {
	dir, _ := below(realPath(folders.Top), s.w.Root())
	check := verification{dir: dir}

	for _, name := range []string{commitHook, mergeHook} {
		h := activeHook(folders, name)
		if !s.remove {
			s.planHook(folders, check, h)
			continue
		}

		if err := s.planHookRemoval(folders, check, h); err != nil {
			return err
		}
	}
	return nil
}

func (s *Setup) planHook(folders git.Folders, check verification, h hook) {
	script := h.content.data
	isOutdated := h.part().isStaleIn(h.content)
	manager, managed := managerOf(script, check)

	step := Step{Name: hookStep(h.name), File: s.display(h.path), State: Manual}
	switch {
	case h.isSwitchedOff():
		step.Reason = "git does not run this hook, as it is not executable; make it so, or move it away, and install again"
		step.Line = check.textFor(script)
	case check.isIn(script) && !isOutdated:
		step.State = Present
	case managed && manager.runs(folders.Top, h.name, check):
		step.State = Present
	case managed:
		step.File = s.display(filepath.Join(folders.Top, manager.configs[0]))
		step.Reason = manager.name + " generates the hook and would drop our lines; " + manager.advice
		step.Line = manager.recipe
	case h.obstacle() != "":
		step.Reason = h.obstacle()
		step.Line = check.textFor(script)
		if isOutdated {
			step.Reason += `, and delete the line that ends in "# scribe install"`
		}
	default:
		s.planPart(h.part())
		return
	}
	s.Steps = append(s.Steps, step)
}

// isSwitchedOff reports whether git ignores the hook. A change of mode would
// start running what someone chose to stop.
func (h hook) isSwitchedOff() bool {
	if !h.content.exists || h.husky || runtime.GOOS == "windows" {
		return false
	}
	return h.mode&0o111 == 0
}

// obstacle says why our block cannot go into the hook, or is empty.
func (h hook) obstacle() string {
	switch {
	case !h.inside:
		return "the hooks folder is outside this repository; add this at the top of the hook"
	case h.link:
		return "the hook or its folder is a link, and other hooks may share its target; add this at the top of the script"
	case h.err != nil:
		return "the hook cannot be read (" + h.err.Error() + "); add this at its top"
	case !h.husky && !isShell(h.content.data):
		return "the hook is not a plain shell script; have it run this first, and again last"
	case mindsBeingSourced(h.content.data):
		return "the hook tests whether it is sourced, which is how our block would run it; have it run this first, and again last"
	}
	return ""
}

func (s *Setup) planHookRemoval(folders git.Folders, check verification, active hook) error {
	hooks, err := hooksLike(folders, active)
	if err != nil {
		return err
	}

	steps := len(s.Steps)
	for _, h := range hooks {
		p := h.part()
		if s.neighbour != "" { // The block serves all workspaces, and a line of release 1 only one.
			p.entry = splice.Commands{Lines: check.release1Line(), Supersedes: func(string) bool { return false }}
		}

		switch {
		case !p.isIn(h.content):
		case h.inside && !h.link:
			s.planPart(p)
		default:
			s.leave(p, Skipped, "the hook is a link or lies outside this repository, so it is left as it is")
		}
	}

	switch {
	case len(s.Steps) > steps:
	case active.part().isIn(active.content):
		s.leaveToNeighbour(active.part())
	case check.isIn(active.content.data):
		s.leave(active.part(), Skipped, "it runs scribe in a line of your own, which is left as it is")
	default:
		s.Steps = append(s.Steps, Step{Name: hookStep(active.name), File: s.display(active.path), State: Absent})
	}
	return nil
}

// hooksLike returns a hook, and the others in which our block may have been left
// behind: hook managers move scripts aside, and a fresh clone has no core.hooksPath.
func hooksLike(folders git.Folders, active hook) ([]hook, error) {
	tracked, err := git.At(folders.Top).TrackedNamed(active.name)
	if err != nil {
		return nil, err
	}

	standard := filepath.Join(folders.Common, "hooks", active.name)
	paths := []string{standard, standard + ".legacy", standard + ".old"}
	for _, name := range tracked {
		paths = append(paths, filepath.Join(folders.Top, name))
	}

	hooks := []hook{active}
	for _, path := range paths {
		h := readHook(folders, active.name, path)
		if !slices.ContainsFunc(hooks, func(known hook) bool { return known.path == h.path }) {
			hooks = append(hooks, h)
		}
	}
	return hooks, nil
}
