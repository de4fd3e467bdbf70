package checkout

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func git(t *testing.T, dir string, args ...string) string {
	t.Helper()
	identity := []string{"-c", "user.name=a", "-c", "user.email=a@example.com"}
	out, err := Command(dir, append(identity, args...)...).CombinedOutput()
	if err != nil {
		t.Fatalf("git %v: %v: %s", args, err, out)
	}
	return strings.TrimSpace(string(out))
}

// newCheckout returns a repository that tracks one of its two files.
func newCheckout(t *testing.T) Checkout {
	t.Helper()
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}

	git(t, dir, "init", "--quiet")
	for _, name := range []string{"tracked.txt", "loose.txt"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(name), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	git(t, dir, "add", "tracked.txt")
	git(t, dir, "commit", "--quiet", "--message", "Start")

	found, ok := Find(dir)
	if !ok {
		t.Fatal("the repository was not found")
	}
	return found
}

func TestTracksAgreesWithGit(t *testing.T) {
	c := newCheckout(t)
	check := func(t *testing.T) {
		for name, want := range map[string]bool{"tracked.txt": true, "loose.txt": false} {
			got, err := c.Tracks(filepath.Join(c.WorkTree, name))
			if err != nil || got != want {
				t.Errorf("Tracks(%s) = %v, %v; want %v", name, got, err, want)
			}
		}
	}

	t.Run("with no git program", func(t *testing.T) {
		t.Setenv("PATH", "")
		check(t)
	})
	t.Run("with an index that only git reads", func(t *testing.T) {
		git(t, c.WorkTree, "update-index", "--split-index")
		check(t)
	})
}

func TestAnIndexThatCannotBeReadIsAnError(t *testing.T) {
	c := newCheckout(t)
	if err := os.WriteFile(c.IndexFile, []byte("not an index"), 0o666); err != nil {
		t.Fatal(err)
	}

	if tracked, err := c.Tracked(); err == nil {
		t.Errorf("Tracked() = %q, and no error", tracked)
	}
}

func TestAHooksIndexCountsOnlyInItsOwnRepository(t *testing.T) {
	own := newCheckout(t)
	other := newCheckout(t)

	temporary := filepath.Join(own.GitDir, "next-index.lock")
	if err := os.WriteFile(temporary, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	t.Setenv("GIT_INDEX_FILE", temporary)

	if found, _ := Find(own.WorkTree); found.IndexFile != temporary {
		t.Errorf("the hook's repository uses %s", found.IndexFile)
	}
	if found, _ := Find(other.WorkTree); found.IndexFile != other.IndexFile {
		t.Errorf("another repository uses %s", found.IndexFile)
	}
}

func TestGitDoesNotInheritHowAHookReadsPaths(t *testing.T) {
	c := newCheckout(t)
	t.Setenv("GIT_LITERAL_PATHSPECS", "1")

	listed := SplitPaths(git(t, c.WorkTree, "ls-files", "-z", "*.txt"))
	if !slices.Equal(listed, []string{"tracked.txt"}) {
		t.Errorf("git listed %q", listed)
	}
}

func TestSettingsAndFormats(t *testing.T) {
	for _, test := range []struct {
		config, key, value, refusal string
	}{
		{config: "[merge \"scribe\"]\n\tdriver = scribe merge\n", key: "merge.scribe.driver", value: "scribe merge"},
		{config: "[branch \"v1.2\"]\n\tremote = origin\n", key: "branch.v1.2.remote", value: "origin"},
		{config: "[core]\n\tbare = false\n", key: "core.hooksPath"},
		{config: "[extensions]\n\tobjectformat = SHA256\n", key: "extensions.objectFormat", value: "SHA256", refusal: "sha256"},
		{config: "[extensions]\n\trefStorage = reftable\n", key: "extensions.refStorage", value: "reftable", refusal: "reftable"},
	} {
		var c Checkout
		c.CommonDir = t.TempDir()
		if err := os.WriteFile(filepath.Join(c.CommonDir, "config"), []byte(test.config), 0o666); err != nil {
			t.Fatal(err)
		}

		if value, err := c.Setting(test.key); err != nil || value != test.value {
			t.Errorf("%s = %q, %v; want %q", test.key, value, err, test.value)
		}

		err := c.CheckFormat()
		isRefused := err != nil && strings.Contains(err.Error(), test.refusal)
		if isRefused != (test.refusal != "") {
			t.Errorf("CheckFormat() of %q = %v", test.config, err)
		}
	}
}

func TestGitIsNotRunInAFolderThatPassesForARepository(t *testing.T) {
	c := newCheckout(t)
	git(t, c.WorkTree, "init", "--quiet", "--bare", "bare")
	for file, content := range map[string]string{
		"bare/below/file":  "",
		"linked/HEAD":      "ref: refs/heads/main\n",
		"linked/commondir": "../bare\n",
		"plain/HEAD":       "Only a file of that name\n",
	} {
		file = filepath.Join(c.WorkTree, file)
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}

	for dir, isRefused := range map[string]bool{".": false, "plain": false, "bare": true, "bare/below": true, "linked": true} {
		cmd := Command(filepath.Join(c.WorkTree, dir), "rev-parse", "--git-dir")
		err := cmd.Run()
		if hasStarted := cmd.Process != nil; hasStarted == isRefused || (err != nil) != isRefused {
			t.Errorf("in %s, git was started: %v, with the error %v", dir, hasStarted, err)
		}
	}
}
