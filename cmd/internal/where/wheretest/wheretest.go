// Package wheretest makes the folders and repositories that the tests of package where and its parts search.
package wheretest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Files holds the content of some files, by their paths.
type Files map[string]string

// Folder is a temporary folder.
type Folder struct {
	Dir string
	t   *testing.T
}

// NewFolder returns a folder that holds the files. The user's settings for scribe and git do not apply in the test.
func NewFolder(t *testing.T, files Files) Folder {
	t.Helper()
	t.Setenv("SCRIBE_CONFIG_DIR", t.TempDir())
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")

	f := Folder{Dir: t.TempDir(), t: t}
	f.Write(files)
	return f
}

// NewRepository returns a repository whose one commit, "Start", holds the files.
func NewRepository(t *testing.T, files Files) Folder {
	t.Helper()
	f := NewFolder(t, nil)
	f.Git("init", "--quiet", "--initial-branch=main")
	f.Commit("Start", files)
	return f
}

// Must ends the test after an error.
func (f Folder) Must(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

// Write writes files, and the folders that they need.
func (f Folder) Write(files Files) {
	f.t.Helper()
	for name, content := range files {
		file := filepath.Join(f.Dir, name)
		f.Must(os.MkdirAll(filepath.Dir(file), 0o777))
		f.Must(os.WriteFile(file, []byte(content), 0o666))
	}
}

// Commit writes files and commits every change.
func (f Folder) Commit(message string, files Files) {
	f.t.Helper()
	f.Write(files)
	f.Git("add", "--all")
	f.Git("commit", "--quiet", "--allow-empty", "--message", message)
}

// Git runs git in the folder.
func (f Folder) Git(args ...string) {
	f.t.Helper()
	cmd := exec.Command("git", append([]string{"-c", "user.name=test", "-c", "user.email=test@example.com"}, args...)...)
	cmd.Dir = f.Dir
	if out, err := cmd.CombinedOutput(); err != nil {
		f.t.Fatalf("git %s: %v: %s", strings.Join(args, " "), err, out)
	}
}
