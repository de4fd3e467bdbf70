package fingerprint

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"scribe/store/internal/checkout"
)

func record() Record {
	return Record{
		Root:    ".",
		Folders: []string{"plans/p"},
		Logs:    []string{"notes/AUDIT.md"},
		IsReport: func(file string) bool {
			return file == "docs/bugs/INDEX.md" || (strings.HasPrefix(file, "docs/bugs/") && strings.HasSuffix(file, "/report.md"))
		},
	}
}

type repository struct {
	*testing.T
	dir string
}

func newRepository(t *testing.T, initOptions string) repository {
	if runtime.GOOS == "windows" {
		t.Skip("the cases are shell scripts")
	}
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("HOME", t.TempDir())
	for _, role := range []string{"AUTHOR", "COMMITTER"} {
		t.Setenv("GIT_"+role+"_NAME", "t")
		t.Setenv("GIT_"+role+"_EMAIL", "t@example.com")
	}

	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	r := repository{t, dir}
	r.sh("git init -q " + initOptions + "; mkdir src lib; echo a >src/a; echo b >lib/b; echo '*.o' >.gitignore; git add .; git commit -qm 1")
	return r
}

func (r repository) sh(script string) string {
	r.Helper()
	cmd := exec.Command("sh", "-ec", script)
	cmd.Dir = r.dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		r.Fatalf("%s: %v\n%s", script, err, out)
	}
	return string(out)
}

func (r repository) checkout() checkout.Checkout {
	c, _ := checkout.Find(r.dir)
	return c
}

func (r repository) snapshot() *Snapshot {
	r.Helper()
	s, err := OfWorkTree(r.checkout(), record())
	if err != nil {
		r.Fatal(err)
	}
	return s
}

func (r repository) onDisk() string {
	r.Helper()
	return r.snapshot().Fingerprint()
}

func (r repository) withoutGit() string {
	r.Helper()
	defer r.Setenv("PATH", os.Getenv("PATH"))
	r.Setenv("PATH", "")
	return r.onDisk()
}

func (r repository) staged() string {
	r.Helper()
	fingerprint, err := OfIndex(r.checkout(), record())
	if err != nil {
		r.Fatal(err)
	}
	return fingerprint
}

const (
	submodule   = "git init -q sub; (cd sub; echo s >s; git add s; git commit -qm s)"
	manyIgnored = "seq -f src/%g.o 150 | xargs touch"
)

func TestTheWorkTreeHasTheFingerprintOfItsCommit(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes two repositories for each case")
	}

	for _, c := range []struct {
		name, init, change string
		needsGit           bool
	}{
		{name: "edit", change: "echo c >src/a"},
		{name: "new files", change: `mkdir -p n/m; echo c >n/m/c; : >src.go; echo d >'src/é "x'; echo e >"$(printf 'line\nend')"`},
		{name: "many new files", change: "for i in $(seq 150); do : >src/$i.o; : >lib/$i; done"},
		{name: "many ignored files", change: manyIgnored + `; : >':!x'; : >'src/*'; : >'src/[1].c'; mkdir d.o e; : >d.o/c; : >e/c.o; : >e/c`},
		{name: "one let back in", change: manyIgnored + "; echo '!7.o' >src/.gitignore"},
		{name: "one let back in by a sparse rule", needsGit: true, change: manyIgnored + "; echo '!b.o' >lib/.gitignore; git add .; git commit -qm 2; " +
			"git update-index --skip-worktree lib/.gitignore; rm lib/.gitignore; : >lib/b.o"},
		{name: "large index", change: "seq -f %0200g 1300 | xargs touch; git add .; echo c >src/a"},
		{name: "deleted", change: "rm -r src"},
		{name: "renamed", change: "mv src/a src/c"},
		{name: "intent to add", change: "echo c >c; : >empty; git add -N c empty"},
		{name: "staged, then edited", change: "echo c >src/a; git add .; echo d >src/a"},
		{name: "executable", change: "chmod +x src/a"},
		{name: "no modes", change: "git config core.fileMode false; chmod +x src/a; echo c >src/a"},
		{name: "link", change: "ln -s nowhere link"},
		{name: "link for a folder", change: "mv src real; ln -s real src"},
		{name: "folder for a file", change: "rm src/a; mkdir src/a; echo c >src/a/c"},
		{name: "file for a folder", change: "rm -r src; echo c >src"},
		{name: "tracked though ignored", change: "echo c >c.o; git add -f c.o; echo d >c.o"},
		{name: "autocrlf", change: `git config core.autocrlf true; git config core.safecrlf warn; printf 'c\r\n' >src/a`},
		{name: "eol attribute", change: `echo '* text eol=crlf' >src/.gitattributes; printf 'c\r\n' >src/a; printf 'c\r\n' >lib/b`},
		{name: "committed CRLF", needsGit: true, change: `printf 'c\r\n' >c; git add c; git config core.autocrlf true; printf 'd\r\n' >c`},
		{name: "filter", needsGit: true, change: "git config filter.up.clean 'tr a-z A-Z'; echo 'c filter=up' >.gitattributes; echo c >c"},
		{name: "sparse", change: "git sparse-checkout set --no-sparse-index src; echo c >src/a; test ! -e lib"},
		{name: "sparse index", needsGit: true, change: "git sparse-checkout set --sparse-index src; echo c >src/a"},
		{name: "split index", needsGit: true, change: "git config core.splitIndex true; git update-index --split-index; echo c >src/a"},
		{name: "index version 4", change: "git update-index --index-version 4; echo c >src/a"},
		{name: "sha256", needsGit: true, init: "--object-format=sha256", change: "echo c >src/a; echo d >d; git add -N d"},
		{name: "new submodule", change: submodule},
		{name: "moved submodule", change: submodule + "; git add sub; git commit -qm 2; git -C sub commit -qm t --allow-empty"},
		{name: "conflict", change: "git checkout -qb x; echo x >src/a; git commit -qam x; git checkout -q -; echo y >src/a; git commit -qam y; git merge x || :"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := newRepository(t, c.init)
			first := r.onDisk()
			r.sh(c.change)

			const listGit = "find .git -type f -exec cksum {} + | sort"
			before := r.sh(listGit)
			want := r.onDisk()
			if want == first {
				t.Error("the change is not seen")
			}
			if r.staged() == want {
				t.Error("the index has the fingerprint of changes that are not staged")
			}
			if !c.needsGit && r.withoutGit() != want {
				t.Error("it differs without git")
			}
			if r.sh(listGit) != before {
				t.Error("the repository was written to")
			}

			clone := repository{t, filepath.Join(t.TempDir(), "clone")}
			r.sh("git add -A; git commit -qm last; git clone -q . " + clone.dir)
			if got := []string{r.onDisk(), r.staged(), clone.onDisk()}; !slices.Equal(got, []string{want, want, want}) {
				t.Errorf("the work tree, the index and a clone have %v, want %s", got, want)
			}
		})
	}
}

func TestWhatIsCode(t *testing.T) {
	r := newRepository(t, "")
	r.sh("mkdir -p web/.scribe; : >web/.scribe/format")
	first := r.onDisk()

	for name, isCode := range map[string]bool{
		".scribe/docs/x.md": false, "deep/er/.scribe/x": false, "a.o": false,
		"docs/GLOBAL_PROGRESS_LOG.md": false, "docs/GLOBAL_PROGRESS_LOG.d/1.md": false, "docs/.gitattributes": false,
		"docs/dev_plans/p/CHECKLIST.md": false, "docs/bugs/ui/x/report.md": false, "docs/bugs/.gitattributes": false,
		"plans/p/CHECKLIST.md": false, "notes/AUDIT.md": false, "notes/AUDIT.md.1.md": false, "notes/.gitignore": false,
		"web/docs/GLOBAL_PROGRESS_LOG.md": false,
		"docs/guide.md":                   true, "docs/bugs/ui/x/repro.py": true, "docs/api/.gitignore": true, "notes/other.md": true,
		"plans/tool.go": true, "x.scribe/y": true, ".scribe.go": true, "src/docs/dev_plans/p/x": true, ".gitattributes": true,
	} {
		r.sh("mkdir -p " + filepath.Dir(name) + "; echo '# x' >" + name)
		if got := r.onDisk() != first; got != isCode {
			t.Errorf("%s counts as code: %v, want %v", name, got, isCode)
		}
		r.sh("rm " + name)
	}
}

func TestChangesThatGitHidesAreSeen(t *testing.T) {
	for name, c := range map[string]struct{ setUp, change string }{
		"assume unchanged":   {"git update-index --assume-unchanged src/a", "echo c >src/a"},
		"skip work tree":     {"git update-index --skip-worktree src/a", "echo c >src/a"},
		"same size and time": {"touch -t 202001010000 src/a; git add .; sleep 0.02", "echo c >src/a; touch -t 202001010000 src/a"},
		"in a submodule":     {submodule + "; git add sub", "echo t >sub/s"},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRepository(t, "")
			r.sh(c.setUp)
			first := r.onDisk()

			r.sh(c.change)
			if r.onDisk() == first {
				t.Error("the change is not seen")
			}
		})
	}
}

func TestChangesDuringARun(t *testing.T) {
	for script, want := range map[string][]string{
		"echo c >src/a; rm lib/b; echo z >z":                    {"lib/b", "src/a", "z"},
		"sleep 0.02; echo c >src/a; echo a >src/a":              {"src/a"},
		"sleep 0.02; mv src/a away; mv away src/a":              {"src/a"},
		"echo o >src/a.o; echo t >t; rm t":                      nil,
		"git add -A; git commit -qm 2":                          nil,
		"mkdir .scribe; echo entry >.scribe/log; cat src/a":     nil,
		"echo n >src/new; echo new >src/.gitignore; rm src/.g*": {"src/new"},
	} {
		r := newRepository(t, "")
		r.sh("echo u >untracked")
		before := r.snapshot()

		r.sh(script)
		if got, err := before.Changes(); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v; want %v", script, got, err, want)
		}
	}
}

func TestTheReadersOfTheIndexAgree(t *testing.T) {
	r := newRepository(t, "")
	long := strings.Repeat("long", 50)
	for _, step := range []string{
		"echo c >'ctime: 1'; echo l >lib/" + long + "; ln -s a link; git add .",
		"echo d >d; git add -N d; git update-index --skip-worktree lib/b",
		"git update-index --index-version 4",
	} {
		r.sh(step)
		want, err := listIndex(r.checkout())
		if err != nil {
			t.Fatal(err)
		}
		if got, err := scanIndex(r.checkout()); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: we read %+v, %v; git has %+v", step, got, err, want)
		}

		decoded, err := decodeIndex(r.checkout())
		for i := range decoded {
			if decoded[i].isAnnounced {
				decoded[i].stat = stat{} // It has no times, which go-git gives as the year 1.
			}
		}
		if err != nil || !slices.Equal(decoded, want) {
			t.Errorf("%s: go-git reads %+v, %v; git has %+v", step, decoded, err, want)
		}
	}
}

func TestAnUnusualIndexIsLeftToGit(t *testing.T) {
	for _, step := range []string{"git update-index --split-index", "git sparse-checkout set --sparse-index src"} {
		r := newRepository(t, "")
		r.sh(step)
		if files, err := scanIndex(r.checkout()); err == nil {
			t.Errorf("%s: got %v", step, files)
		}
	}
}

func TestADamagedIndexGivesNoPartOfItsFiles(t *testing.T) {
	r := newRepository(t, "")
	for _, version := range []string{"2", "4"} {
		content := []byte(r.sh("git update-index --index-version " + version + "; cat .git/index"))
		for at := range content {
			if files, err := parseIndex(content[:at]); err == nil && len(files) != 3 {
				t.Errorf("cut at %d, it has %d files", at, len(files))
			}

			flipped := slices.Clone(content)
			flipped[at] ^= 0xff
			if files, err := parseIndex(flipped); err == nil && len(files) != 3 {
				t.Errorf("changed at %d, it has %d files", at, len(files))
			}
		}
	}
}

// Only folders that have been at rest for a while are not listed again.
func TestNewFilesAreSeenInFoldersThatWereAtRest(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits for two seconds")
	}
	r := newRepository(t, "")
	r.sh("mkdir -p lib/empty/deep lib/out; : >lib/out/a.o; sleep 2.1")
	before := r.snapshot()

	r.sh(": >lib/empty/deep/x; : >lib/out/y; : >'src/:(z)*'")
	want := []string{"lib/empty/deep/x", "lib/out/y", "src/:(z)*"}
	if got, err := before.Changes(); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

// Logs hold fingerprints, so the same code must have the same one in every release.
func TestTheFormIsFixed(t *testing.T) {
	r := newRepository(t, "")
	const want = "a146734fed50a0197d10e13cf59f12ba"
	if got := r.onDisk(); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
