package roots

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"scribe/store"
)

// layout returns a folder with the repositories own, own/vendored and other, the
// worktree linked of own, and some plain folders.
func layout(t *testing.T) string {
	top, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	for _, dir := range []string{"own/src", "own/package/.scribe", "plain/inner"} {
		if err := os.MkdirAll(filepath.Join(top, dir), 0o777); err != nil {
			t.Fatal(err)
		}
	}

	for _, args := range [][]string{
		{"init", "own"}, {"init", "own/vendored"}, {"init", "other"},
		{"-C", "own", "-c", "user.name=a", "-c", "user.email=a@example.com", "commit", "--allow-empty", "-m", "First"},
		{"-C", "own", "worktree", "add", "../linked"},
	} {
		git := exec.Command("git", args...)
		git.Dir = top
		git.Env = []string{"GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_CONFIG_NOSYSTEM=1", "PATH=" + os.Getenv("PATH")}
		if out, err := git.CombinedOutput(); err != nil {
			t.Fatalf("git %v: %v: %s", args, err, out)
		}
	}
	return top
}

func TestWhatARequestMayName(t *testing.T) {
	top := layout(t)
	for _, c := range []struct {
		dir, allowed string
		pinned       bool
		named, want  string // want is empty for a refusal.
	}{
		{dir: "own", named: "own/src", want: "own"},
		{dir: "own/src", named: "linked", want: "linked"},
		{dir: "own", named: "own/package", want: "own/package"},
		{dir: "own/package", named: "own"},
		{dir: "own", named: "own/vendored"},
		{dir: "own", named: "other"},
		{dir: "own", named: "plain"},
		{dir: "own", allowed: ".", named: "other", want: "other"},
		{dir: "plain", named: "other", want: "other"},
		{dir: "plain", pinned: true, named: "other"},
		{dir: "plain", pinned: true, named: "plain/inner", want: "plain"},
	} {
		policy := Policy{Dir: filepath.Join(top, c.dir), Pinned: c.pinned}
		if c.allowed != "" {
			policy.Allowed = []string{filepath.Join(top, c.allowed)}
		}

		root, err := policy.Resolve(filepath.Join(top, c.named))
		if c.want == "" && store.CodeOf(err) != "SANDBOX_VIOLATION" {
			t.Errorf("%+v is not refused: %s, %v", c, root, err)
		}
		if c.want != "" && root != filepath.Join(top, c.want) {
			t.Errorf("%+v gives %s, %v", c, root, err)
		}
	}
}

func TestAServerWithNoRepositoryTakesOnlyTheFirst(t *testing.T) {
	top := layout(t)
	t.Setenv("HOME", top)
	t.Setenv("USERPROFILE", top)
	policy := Policy{Dir: top}
	if _, err := policy.Default(); store.CodeOf(err) != "NO_REPOSITORY" {
		t.Errorf("in the home folder it gives %v", err)
	}

	if _, err := policy.Resolve("other"); err != nil {
		t.Fatal(err)
	}
	if root, err := policy.Default(); root != filepath.Join(top, "other") {
		t.Errorf("its own is then %s, %v", root, err)
	}
	if _, err := policy.Resolve(filepath.Join(top, "own")); store.CodeOf(err) != "SANDBOX_VIOLATION" {
		t.Errorf("a second gives %v", err)
	}
}
