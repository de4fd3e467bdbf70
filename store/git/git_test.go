package git

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// scratch is a repository with one commit, which holds "sub/a.txt" and an ignore file.
type scratch struct {
	*testing.T
	Repo
}

func newScratch(t *testing.T) scratch {
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}

	s := scratch{T: t, Repo: At(dir)}
	s.must("init", "--quiet")
	s.put(".gitignore", "*.env\n")
	s.put("sub/a.txt", "one\n")
	s.commitAll("Start")
	return s
}

func (s scratch) must(args ...string) string {
	s.Helper()
	out, err := s.run(append([]string{"-c", "user.name=ana", "-c", "user.email=ana@example.com"}, args...)...)
	if err != nil {
		s.Fatal(err)
	}
	return out
}

func (s scratch) put(file, content string) {
	s.Helper()
	file = filepath.Join(s.dir, file)
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		s.Fatal(err)
	}
	if err := os.WriteFile(file, []byte(content), 0o666); err != nil {
		s.Fatal(err)
	}
}

func (s scratch) commitAll(subject string) {
	s.Helper()
	s.must("add", "--all")
	s.must("commit", "--quiet", "--message", subject)
}

func TestOnlyAnIgnoredAndUntrackedFileIsPrivate(t *testing.T) {
	s := newScratch(t)
	for _, file := range []string{"own.env", "forced.env", "loose.txt"} {
		s.put(file, "")
	}
	s.must("add", "--force", "forced.env")

	isPrivate := map[string]bool{"own.env": true, "forced.env": false, "FORCED.env": false, "loose.txt": false, "sub/a.txt": false}
	for file, want := range isPrivate {
		if got := s.IsPrivate(file); got != want {
			t.Errorf("IsPrivate(%s) = %v", file, got)
		}
	}

	t.Setenv("PATH", "")
	if s.IsPrivate("own.env") {
		t.Error("a file is private with no git to confirm it")
	}
}

func TestBlameNamesNoCommitForALineThatIsNotCommitted(t *testing.T) {
	s := newScratch(t)
	s.must("config", "blame.ignoreRevsFile", "absent")
	s.put("sub/a.txt", "one\ntwo\n")

	for line, want := range map[int]string{1: s.must("rev-parse", "HEAD"), 2: ""} {
		if got, err := s.Blame("sub/a.txt", line); err != nil || got != want {
			t.Errorf("line %d is of %q, %v; want %q", line, got, err, want)
		}
	}
}

func TestARenamedFileIsListedUnderBothNamesFromTheFolder(t *testing.T) {
	s := newScratch(t)
	s.must("mv", "sub/a.txt", "sub/b c.txt")
	s.put("outside.txt", "")
	s.commitAll("Rename")

	got, err := At(filepath.Join(s.dir, "sub")).Changed("HEAD~1")
	if err != nil || !slices.Equal(got, []string{"a.txt", "b c.txt"}) {
		t.Errorf("the changed files are %q, %v", got, err)
	}
}

func TestTheUsersSettingsDoNotChangeTheLog(t *testing.T) {
	s := newScratch(t)
	s.put("sub/a.txt", "two\n")
	s.commitAll("Café")
	s.must("config", "i18n.logOutputEncoding", "ISO-8859-1")

	commits, err := s.Log()
	if err != nil || len(commits) != 2 {
		t.Fatalf("the log is %+v, %v", commits, err)
	}
	if commits[0].Subject != "Café" || commits[0].Parent != commits[1].Hash || commits[1].Parent != "" {
		t.Errorf("the log is %+v", commits)
	}
}
