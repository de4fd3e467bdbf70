package install

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"scribe/store/git"
	"scribe/store/install/internal/splice"
)

const (
	hookStep = "pre-commit hook"
	hookName = "pre-commit"
)

// hook is a pre-commit script, or the place for one.
type hook struct {
	path    string // Absolute, with no link in its folder.
	husky   bool   // Husky gives it to sh, whatever its mode and first line.
	inside  bool   // It lies in the work tree or the git directory.
	link    bool
	mode    fs.FileMode
	content content
	err     error // Why it cannot be read.
}

func readHook(folders git.Folders, path string) hook {
	dir := realPath(filepath.Dir(path))
	h := hook{path: filepath.Join(dir, filepath.Base(path))}
	_, inTree := below(realPath(folders.Top), dir)
	_, inGitDir := below(realPath(folders.Common), dir)
	h.inside = (inTree || inGitDir) && !leadsNowhere(dir)
	if info, err := os.Lstat(h.path); err == nil {
		h.link = info.Mode()&fs.ModeSymlink != 0
	}
	h.content, h.mode, h.err = readFile(h.path)
	return h
}

// leadsNowhere reports whether a folder is, or lies below, a broken link.
func leadsNowhere(dir string) bool {
	if _, err := os.Lstat(dir); errors.Is(err, fs.ErrNotExist) && dir != filepath.Dir(dir) {
		return leadsNowhere(filepath.Dir(dir))
	}
	_, err := os.Stat(dir)
	return errors.Is(err, fs.ErrNotExist)
}

// activeHook returns the script that a commit runs. Husky 9 points git at a
// folder "_" of generated stubs, each of which runs its namesake above.
func activeHook(folders git.Folders) hook {
	dir := folders.Hooks
	_, err := os.Stat(filepath.Join(dir, "h"))
	husky := filepath.Base(dir) == "_" && (err == nil || filepath.Base(filepath.Dir(dir)) == ".husky")
	if husky {
		dir = filepath.Dir(dir)
	}
	h := readHook(folders, filepath.Join(dir, hookName))
	h.husky = husky
	return h
}

func (s *Setup) planHook(folders git.Folders) error {
	dir, _ := below(realPath(folders.Top), s.w.Root())
	check := verification{dir: dir}
	h := activeHook(folders)
	if s.remove {
		return s.planHookRemoval(folders, check, h)
	}
	step := Step{Name: hookStep, File: s.display(h.path), State: Manual}
	manager, managed := managerOf(h.content.data, check)
	switch {
	case h.isSwitchedOff():
		step.Reason = "git does not run this hook, as it is not executable; make it so, or move it away, and install again"
		step.Line = check.lineFor(h.content.data)
	case check.isIn(h.content.data), managed && manager.runs(folders.Top, check):
		step.State = Present
	case managed:
		step.File = s.display(filepath.Join(folders.Top, manager.configs[0]))
		step.Reason = manager.name + " generates the hook and would drop our line; add this to its configuration"
		step.Line = manager.recipe
	case strings.ContainsAny(dir, "\r\n"):
		step.Reason = "the workspace's path has a line break in it; add this to the hook"
		step.Line = check.line()
	case h.obstacle() != "":
		step.Reason = h.obstacle()
		step.Line = check.lineFor(h.content.data)
	default:
		s.planPart(check.partIn(h))
		return nil
	}
	s.Steps = append(s.Steps, step)
	return nil
}

// isSwitchedOff reports whether git ignores the hook. A change of mode would
// start running what someone chose to stop.
func (h hook) isSwitchedOff() bool {
	return h.content.exists && !h.husky && h.mode&0o111 == 0 && runtime.GOOS != "windows"
}

// obstacle says why our line cannot go into the hook, or is empty.
func (h hook) obstacle() string {
	switch {
	case !h.inside:
		return "the hooks folder is outside this repository; add this line at the top of the hook"
	case h.link:
		return "the hook is a link, and other hooks may share its target; add this line at the top of the script"
	case h.err != nil:
		return "the hook cannot be read (" + h.err.Error() + "); have it run this line"
	case !h.husky && !isShell(h.content.data):
		return "the hook is not a plain shell script; have it run this line first"
	}
	return ""
}

// planHookRemoval also looks where the line may have been left behind: hook
// managers move scripts aside, and a fresh clone has no core.hooksPath.
func (s *Setup) planHookRemoval(folders git.Folders, check verification, active hook) error {
	tracked, err := git.At(folders.Top).TrackedNamed(hookName)
	if err != nil {
		return err
	}
	standard := filepath.Join(folders.Common, "hooks", hookName)
	paths := []string{active.path, standard, standard + ".legacy", standard + ".old"}
	for _, name := range tracked {
		paths = append(paths, filepath.Join(folders.Top, name))
	}
	steps := len(s.Steps)
	var seen []string
	for _, path := range paths {
		h := readHook(folders, path)
		p := check.partIn(h)
		if slices.Contains(seen, h.path) || !p.isIn(h.content) {
			continue
		}
		seen = append(seen, h.path)
		if h.inside && !h.link {
			s.planPart(p)
			continue
		}
		s.Steps = append(s.Steps, Step{
			Name: hookStep, File: s.display(h.path), State: Skipped,
			Reason: "the hook is a link or lies outside this repository, so it is left as it is",
		})
	}
	if len(s.Steps) == steps {
		step := Step{Name: hookStep, File: s.display(active.path), State: Absent}
		if check.isIn(active.content.data) {
			step.State = Skipped
			step.Reason = "it runs scribe in a line of your own, which is left as it is"
		}
		s.Steps = append(s.Steps, step)
	}
	return nil
}

func (v verification) partIn(h hook) part {
	return part{name: hookStep, file: h.path, entry: splice.Command{Line: v.line()}, script: true}
}

// hookManager is a tool that writes the hook from a configuration file.
type hookManager struct {
	name    string
	configs []string
	recipe  string
}

// managerOf knows the generated scripts by a phrase that each tool puts in them.
func managerOf(script string, check verification) (hookManager, bool) {
	switch {
	case strings.Contains(script, "File generated by pre-commit"):
		return hookManager{
			name:    "pre-commit",
			configs: []string{".pre-commit-config.yaml"},
			recipe: "- repo: local\n  hooks:\n    - id: scribe-verify\n      name: scribe verify\n" +
				"      entry: " + check.command() + "\n      language: system\n" +
				"      pass_filenames: false\n      always_run: true",
		}, true
	case strings.Contains(script, "call_lefthook"):
		return hookManager{
			name:    "lefthook",
			configs: []string{"lefthook.yml", ".lefthook.yml", "lefthook.yaml", ".lefthook.yaml", "lefthook-local.yml"},
			recipe:  "pre-commit:\n  commands:\n    scribe:\n      run: " + check.command(),
		}, true
	}
	return hookManager{}, false
}

func (m hookManager) runs(top string, check verification) bool {
	return slices.ContainsFunc(m.configs, func(name string) bool {
		config, _, _ := readFile(filepath.Join(top, name))
		return check.isIn(config.data)
	})
}
