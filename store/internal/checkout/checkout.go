// Package checkout finds the git repository around a folder, reads its index
// and its config with go-git, and starts the git program in it.
package checkout

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"scribe/tree"
)

// Checkout is a git work tree.
type Checkout struct {
	tree.Repository

	// IndexFile is the index in force. In a hook it may be a temporary one.
	IndexFile string
}

// Find returns the checkout that holds a folder, which must be absolute.
func Find(dir string) (Checkout, bool) {
	repo, found := tree.FindRepository(dir)
	if named, ok := namedByVariables(); ok && contains(named.WorkTree, dir) {
		// A repository further down, such as a submodule, is not the one named.
		if !found || contains(repo.WorkTree, named.WorkTree) {
			repo = named
			found = true
		}
	}

	c := Checkout{Repository: repo, IndexFile: filepath.Join(repo.GitDir, "index")}
	if index := pathVariable("GIT_INDEX_FILE"); index != "" && c.ownsIndex(index) {
		c.IndexFile = index
	}
	return c, found
}

// namedByVariables returns the repository that "git --work-tree" passes to a hook.
func namedByVariables() (tree.Repository, bool) {
	repo := tree.Repository{WorkTree: pathVariable("GIT_WORK_TREE"), GitDir: pathVariable("GIT_DIR")}
	if repo.WorkTree == "" || repo.GitDir == "" {
		return repo, false
	}

	if usual, found := tree.FindRepository(repo.WorkTree); found && usual.GitDir == repo.GitDir {
		repo.CommonDir = usual.CommonDir
	} else {
		repo.CommonDir = repo.GitDir
	}
	return repo, true
}

// ownsIndex keeps the index of a hook's repository from standing in for that of another.
func (c Checkout) ownsIndex(index string) bool {
	if filepath.Dir(index) == c.GitDir {
		return true
	}
	_, err := os.Stat(filepath.Join(filepath.Dir(index), "HEAD"))
	return err != nil
}

// pathVariable returns the existing path that a variable names, or "". Git
// gives a hook paths that are relative to where the hook starts.
func pathVariable(name string) string {
	value := os.Getenv(name)
	if value == "" {
		return ""
	}

	abs, err := filepath.Abs(value)
	if err == nil {
		abs, err = filepath.EvalSymlinks(abs)
	}
	if err != nil {
		return ""
	}
	return abs
}

func contains(outer, dir string) bool {
	relative, err := filepath.Rel(outer, dir)
	return err == nil && filepath.IsLocal(relative)
}

// Relative returns the path of a file from the top of the work tree, as git writes it.
func (c Checkout) Relative(abs string) string {
	relative, _ := filepath.Rel(c.WorkTree, abs) // Both are absolute.
	return filepath.ToSlash(relative)
}

// IsSparse reports whether the checkout may leave tracked files off the disk.
func (c Checkout) IsSparse() bool {
	_, err := os.Stat(filepath.Join(c.GitDir, "info", "sparse-checkout"))
	return err == nil
}

// HasProgram reports whether git is on the PATH.
func HasProgram() bool {
	_, err := exec.LookPath("git")
	return err == nil
}

// Command prepares a run of git in a folder.
func Command(dir string, args ...string) *exec.Cmd {
	cmd := exec.Command("git", append([]string{"-c", "core.quotePath=false"}, args...)...)
	cmd.Dir = dir
	cmd.Env = append(environ(dir), "GIT_OPTIONAL_LOCKS=0", "GIT_TERMINAL_PROMPT=0", "GIT_NO_REPLACE_OBJECTS=1", "LC_ALL=C")
	if bare, found := bareAround(dir); found {
		cmd.Err = fmt.Errorf("%s looks like a bare repository, whose config could name a program, so scribe runs no git in it", bare)
	}
	return cmd
}

// bareAround returns the folder that git, started in dir, would take for a bare
// repository before it came to a checkout. A clone can bring such a folder, and
// git would then obey the config in it. Only git 2.38 and later can be told not to.
func bareAround(dir string) (string, bool) {
	if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		dir = resolved
	}
	repo, inCheckout := tree.FindRepository(dir)

	for at := dir; !inCheckout || at != repo.WorkTree; at = filepath.Dir(at) {
		has := func(name string) bool {
			_, err := os.Lstat(filepath.Join(at, name))
			return err == nil
		}
		if has("HEAD") && (has("refs") || has("commondir")) {
			return at, true
		}
		if at == filepath.Dir(at) {
			break
		}
	}
	return "", false
}

// environ has git agree with Find about the repository. It also drops the
// options of the git that runs a hook, which would change what our paths mean.
func environ(dir string) []string {
	env := slices.DeleteFunc(os.Environ(), func(pair string) bool {
		name, _, _ := strings.Cut(pair, "=")
		isPlace := name == "GIT_DIR" || name == "GIT_WORK_TREE" || name == "GIT_INDEX_FILE"
		return isPlace || (strings.HasPrefix(name, "GIT_") && strings.HasSuffix(name, "_PATHSPECS"))
	})

	c, found := Find(dir)
	if !found {
		return env
	}
	if named, ok := namedByVariables(); ok && named == c.Repository {
		env = append(env, "GIT_DIR="+c.GitDir, "GIT_WORK_TREE="+c.WorkTree)
	}
	return append(env, "GIT_INDEX_FILE="+c.IndexFile)
}
