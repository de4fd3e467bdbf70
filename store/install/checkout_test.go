//go:build unix

package install_test

import (
	"io/fs"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"scribe/store"
	"scribe/store/install"
)

// fakeScribe notes how it was called, and exits as told. It fails once there is
// a file named "damage", and with RELEASE_1 set it refuses the gate as that release does.
const fakeScribe = `#!/bin/sh
case "${RELEASE_1-}$*" in 1*no-secrets*) echo 'scribe: unknown gate "no-secrets"' >&2; exit 2 ;; esac
echo "scribe $*" >>"$CALLS"
[ "$1" != -C ] || git -C "$2" ls-files >/dev/null || exit 1
[ ! -e damage ] || { echo "an entry was changed"; exit 1; }
[ -z "${SCRIBE_SAYS-}" ] || echo "$SCRIBE_SAYS"
exit "${SCRIBE_EXIT:-0}"
`

// The PATH holds only what the tests put there, so no real scribe is found.
var toolsDir, scribeDir string

func TestMain(m *testing.M) {
	home, err := os.MkdirTemp("", "install")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(home)
	if err := isolate(home); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

func isolate(home string) error {
	toolsDir, scribeDir = filepath.Join(home, "tools"), filepath.Join(home, "scribe")
	for _, dir := range []string{toolsDir, scribeDir} {
		if err := os.Mkdir(dir, 0o755); err != nil {
			return err
		}
	}
	for _, tool := range []string{"git", "sh", "bash", "dirname", "basename", "sed", "uname"} {
		target, err := exec.LookPath(tool)
		if err == nil {
			err = os.Symlink(target, filepath.Join(toolsDir, tool))
		}
		if err != nil {
			return err
		}
	}
	os.Clearenv()
	for key, value := range map[string]string{
		"PATH": toolsDir, "HOME": home, "TMPDIR": home, "GIT_CONFIG_NOSYSTEM": "1", "GIT_CEILING_DIRECTORIES": home,
		"GIT_AUTHOR_NAME": "test", "GIT_AUTHOR_EMAIL": "test@example.com",
		"GIT_COMMITTER_NAME": "test", "GIT_COMMITTER_EMAIL": "test@example.com",
	} {
		if err := os.Setenv(key, value); err != nil {
			return err
		}
	}
	return os.WriteFile(filepath.Join(scribeDir, "scribe"), []byte(fakeScribe), 0o755)
}

// checkout is a folder that a test works in.
type checkout struct {
	t   *testing.T
	dir string
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newFolder(t *testing.T) checkout {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	return checkout{t: t, dir: dir}
}

// newRepo returns a repository on an unborn branch, with no hooks folder.
func newRepo(t *testing.T) checkout {
	c := newFolder(t)
	c.git("init", "-q", "--template=", "-b", "main")
	return c
}

func (c checkout) path(name string) string {
	return filepath.Join(c.dir, name)
}

func (c checkout) sub(name string) checkout {
	return checkout{t: c.t, dir: c.path(name)}
}

func (c checkout) write(name, text string, mode fs.FileMode) {
	c.t.Helper()
	must(c.t, os.MkdirAll(filepath.Dir(c.path(name)), 0o755))
	must(c.t, os.WriteFile(c.path(name), []byte(text), mode))
}

func (c checkout) read(name string) string {
	c.t.Helper()
	data, err := os.ReadFile(c.path(name))
	must(c.t, err)
	return string(data)
}

// try runs git with the fake scribe on the PATH, and returns the calls noted.
func (c checkout) try(env []string, args ...string) (calls, output string, ok bool) {
	record := filepath.Join(c.t.TempDir(), "calls")
	cmd := exec.Command("git", args...)
	cmd.Dir = c.dir
	cmd.Env = append(append(os.Environ(), "CALLS="+record, "PATH="+scribeDir+":"+toolsDir), env...)
	out, err := cmd.CombinedOutput()
	noted, _ := os.ReadFile(record)
	return string(noted), string(out), err == nil
}

func (c checkout) git(args ...string) string {
	c.t.Helper()
	_, out, ok := c.try(nil, args...)
	if !ok {
		c.t.Fatalf("git %v: %s", args, out)
	}
	return out
}

func (c checkout) commitAll() {
	c.t.Helper()
	c.git("add", "-A")
	c.git("commit", "-q", "--no-verify", "-m", "change")
}

// wantCommit commits, and checks what ran and whether the commit went through.
func (c checkout) wantCommit(wantCalls string, wantOK bool, env ...string) {
	c.t.Helper()
	calls, out, ok := c.try(env, "commit", "-q", "--allow-empty", "-m", "try")
	if calls != wantCalls || ok != wantOK {
		c.t.Fatalf("the commit ran %q and passed: %v; want %q and %v\n%s", calls, ok, wantCalls, wantOK, out)
	}
}

func (c checkout) open() *store.Workspace {
	c.t.Helper()
	w, err := store.Open(c.dir)
	must(c.t, err)
	c.t.Cleanup(func() { _ = w.Close() })
	return w
}

func (c checkout) plan(options install.Options) *install.Setup {
	c.t.Helper()
	setup, err := install.Plan(c.open(), options)
	must(c.t, err)
	return setup
}

func (c checkout) apply(options install.Options) *install.Setup {
	c.t.Helper()
	setup := c.plan(options)
	must(c.t, setup.Apply())
	return setup
}

func (c checkout) install(clients ...string) *install.Setup {
	c.t.Helper()
	return c.apply(install.Options{Clients: clients})
}

func (c checkout) remove(clients ...string) *install.Setup {
	c.t.Helper()
	return c.apply(install.Options{Clients: clients, Remove: true})
}

// wantStep returns the first step of a name, having checked its state.
func (c checkout) wantStep(setup *install.Setup, name string, state install.State) install.Step {
	c.t.Helper()
	for _, step := range setup.Steps {
		if step.Name == name {
			if step.State != state {
				c.t.Fatalf("got %+v, want the state %s", step, state)
			}
			return step
		}
	}
	c.t.Fatalf("no step %q in %+v", name, setup.Steps)
	return install.Step{}
}

// snapshot maps each path to its mode and content. Of git's own files it has
// only the config and the hooks.
func (c checkout) snapshot() map[string]string {
	c.t.Helper()
	files := map[string]string{}
	must(c.t, filepath.WalkDir(c.dir, func(path string, entry fs.DirEntry, err error) error {
		name := strings.TrimPrefix(path, c.dir+"/")
		isGitsOwn := strings.HasPrefix(name, ".git/") && name != ".git/config" && !strings.HasPrefix(name, ".git/hooks")
		if err != nil || isGitsOwn {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		data, _ := os.ReadFile(path)
		files[name] = info.Mode().String() + " " + string(data)
		return nil
	}))
	return files
}

func (c checkout) wantSnapshot(want map[string]string) {
	c.t.Helper()
	got := c.snapshot()
	all := maps.Clone(got)
	maps.Copy(all, want)
	for name := range all {
		if got[name] != want[name] {
			c.t.Errorf("%s is %q, want %q", name, got[name], want[name])
		}
	}
}
