package history

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"scribe/store"
	"scribe/store/internal/checkout"
)

// start has two branches that were merged, a third that was not, a tag, a link,
// and changes both staged and not.
const start = `
git init -q -b main origin && cd origin
commit() { git add -A && git commit -q --allow-empty -m "$1"; }
mkdir -p a/b a.b && echo 1 > a/b/one && echo 2 > a.b/two && echo 3 > three && ln -s three link && echo '*.o' > .gitignore
commit first && git tag -a v1 -m v1
git checkout -q -b side && echo side > a/side && commit side
git checkout -q main && echo 1b > a/b/one && commit second
git checkout -q -b open && commit open
git checkout -q main && git merge -q --no-edit side && commit last
`

const changes = `
echo new > a/new && git rm -q --ignore-unmatch three && mkdir three && echo inside > three/inside
git add --sparse a/new three && echo edited > a/side && echo loose > a/loose && echo ignored > a/x.o
`

// layouts each leave the shell in the checkout to test.
var layouts = []struct {
	name, script string
	needsProgram bool
}{
	{name: "loose objects"},
	{name: "packed", script: "git gc -q --aggressive"},
	{name: "index version 4", script: "git update-index --index-version 4"},
	{name: "a linked worktree", script: "git worktree add -q --detach ../linked && cd ../linked"},
	{name: "a shared clone", script: "git clone -q --shared . ../shared && cd ../shared && git branch -q open origin/open"},
	{name: "a sparse checkout", script: "git sparse-checkout set --skip-checks a three"},
	{name: "a split index", script: "git update-index --split-index", needsProgram: true},
	{name: "a sparse index", script: "git sparse-checkout set --sparse-index --skip-checks a three", needsProgram: true},
}

// shell runs a script in a folder, and returns its last line of output.
func shell(t testing.TB, dir, script string) string {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the repositories are made by shell scripts")
	}

	cmd := exec.Command("sh", "-ec", script)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1",
		"GIT_AUTHOR_NAME=a", "GIT_AUTHOR_EMAIL=a@example.com", "GIT_COMMITTER_NAME=a", "GIT_COMMITTER_EMAIL=a@example.com")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}

	lines := strings.Split(strings.TrimSpace(string(out)), "\n")
	return lines[len(lines)-1]
}

func build(t testing.TB, script string) string {
	t.Helper()
	return shell(t, t.TempDir(), script+"\npwd -P")
}

// eachReader runs a test on a repository that has one reader alone.
func eachReader(t *testing.T, dir string, test func(t *testing.T, r *Repository, isLibrary bool)) {
	found, ok := checkout.Find(dir)
	if !ok {
		t.Fatal("there is no repository")
	}

	for name, only := range map[string]reader{"go-git": openLibrary(found, false), "git": &program{dir: found.WorkTree}} {
		t.Run(name, func(t *testing.T) {
			r := &Repository{Checkout: found, readers: []reader{only}, trees: map[string][]entry{}}
			defer r.Close()
			test(t, r, name == "go-git")
		})
	}
}

func want[T any](t *testing.T, what string, expected T) func(T, error) {
	return func(got T, err error) {
		t.Helper()
		if err != nil || fmt.Sprint(got) != fmt.Sprint(expected) {
			t.Errorf("%s is %v (%v), not %v", what, got, err, expected)
		}
	}
}

// list returns every file of a state below a folder, as name=content.
func list(state State, dir string) (files []string, err error) {
	entries, err := state.ReadDir(dir)
	for _, e := range entries {
		name := filepath.ToSlash(filepath.Join(dir, e.Name()))
		var found []string
		var content []byte
		switch {
		case strings.HasPrefix(e.Name(), ".git"):
		case e.IsDir():
			found, err = list(state, name)
		case e.Type().IsRegular():
			content, err = state.ReadFile(name)
			found = []string{name + "=" + strings.TrimSpace(string(content))}
		default:
			var target string
			target, err = state.ReadLink(name)
			found = []string{name + ">" + target}
		}
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return files, err
}

func TestBothReadersAgreeWithGit(t *testing.T) {
	for _, layout := range layouts {
		t.Run(layout.name, func(t *testing.T) {
			t.Parallel()
			dir := build(t, start+layout.script+changes)
			head := shell(t, dir, "git rev-parse HEAD")
			revisions := []string{"HEAD", "@", "open", "v1", "HEAD~2", "HEAD^^2", "HEAD~1^0", "refs/heads/open~", head}
			if layout.name != "a shared clone" { // go-git looks for the start of a hash only among a clone's own objects.
				revisions = append(revisions, head[:7])
			}
			hashes := strings.Fields(shell(t, dir, "echo $(git rev-parse "+strings.Join(revisions, "^{commit} ")+"^{commit})"))

			eachReader(t, dir, func(t *testing.T, r *Repository, isLibrary bool) {
				want(t, "HEAD", head)(r.Head())
				for i, revision := range revisions {
					want(t, revision, hashes[i])(r.Resolve(revision))
				}
				for _, revision := range []string{"nowhere", "HEAD~9", "HEAD^3", "../config", "0000000"} {
					if _, err := r.Resolve(revision); store.CodeOf(err) != "UNKNOWN_REVISION" && store.CodeOf(err) != "INVALID_ARGUMENT" {
						t.Errorf("%s gives %v", revision, err)
					}
				}
				want(t, "the merge base", hashes[4])(r.MergeBase("open", "HEAD"))
				want(t, "the files changed since v1", []string{"a/b/one", "a/side"})(r.Between(hashes[3], head))

				index, changed, err := r.Staged(hashes[3])
				if layout.needsProgram && isLibrary {
					want(t, "the error", "GIT_NOT_FOUND")(store.CodeOf(err), nil)
					return
				}
				want(t, "the staged files", []string{"a/b/one", "a/new", "a/side", "three", "three/inside"})(changed, err)
				want(t, "the index", strings.Fields("a/b/one=1b a/new=new a/side=side a.b/two=2 link>three three/inside=inside"))(list(index, "."))
				want(t, "the changed files", strings.Fields("a/loose a/new a/side three three/inside"))(r.ChangedSince(head))

				disk, err := r.OnDisk()
				want(t, "the work tree's error", error(nil))(err, nil)
				want(t, "a folder that may be left out", []string{"a.b/two=2"})(list(disk, "a.b"))
			})
		})
	}
}

func TestAHooksIndexIsTheOneRead(t *testing.T) {
	dir := build(t, start+"cp .git/index .git/next.lock && echo x > x && GIT_INDEX_FILE=.git/next.lock git add x")
	t.Chdir(dir)
	t.Setenv("GIT_INDEX_FILE", ".git/next.lock")

	eachReader(t, filepath.Join(dir, "a"), func(t *testing.T, r *Repository, _ bool) {
		head, _ := r.Head()
		_, changed, err := r.Staged(head)
		want(t, "the staged files", []string{"x"})(changed, err)
	})
}

func TestABranchWithNoCommitHasOnlyItsIndex(t *testing.T) {
	t.Parallel()
	eachReader(t, build(t, "git init -q && echo x > x && echo y > y && git add x && git add -N y"), func(t *testing.T, r *Repository, _ bool) {
		want(t, "HEAD", "")(r.Head())
		_, changed, err := r.Staged("")
		want(t, "the staged files", []string{"x"})(changed, err)
	})
}

func TestAShallowCloneSaysWhatItLacks(t *testing.T) {
	t.Parallel()
	dir := build(t, start+`git clone -q --depth 1 --no-single-branch "file://$PWD" ../shallow && cd ../shallow`)

	eachReader(t, dir, func(t *testing.T, r *Repository, _ bool) {
		head, _ := r.Head()
		want(t, "the base with itself", head)(r.MergeBase("origin/main", "HEAD"))
		for _, revision := range []string{"origin/open", "HEAD~1"} {
			_, err := r.MergeBase(revision, "HEAD")
			want(t, "the error for "+revision, "SHALLOW_CLONE")(store.CodeOf(err), nil)
		}
	})
}

func TestAMissingObjectIsAnErrorAndNoAbsence(t *testing.T) {
	t.Parallel()
	for _, object := range []string{"HEAD:a/b/one", "HEAD:a/b"} {
		dir := build(t, start)
		id := shell(t, dir, "git rev-parse "+object)
		if err := os.Remove(filepath.Join(dir, ".git/objects", id[:2], id[2:])); err != nil {
			t.Fatal(err)
		}

		eachReader(t, dir, func(t *testing.T, r *Repository, _ bool) {
			head, _ := r.Head()
			state, _ := r.At(head)
			_, err := state.ReadFile("a/b/one")
			if store.IsMissing(err) || store.CodeOf(r.Failure()) != "OBJECT_MISSING" || !strings.Contains(fmt.Sprint(err), id) {
				t.Errorf("without %s, the error is %v", object, err)
			}
		})
	}
}

func TestGitAnswersWhereTheLibraryCannot(t *testing.T) {
	t.Parallel()
	for name, script := range map[string]string{
		"sha256": strings.Replace(start, "git init", "git init --object-format=sha256", 1),
		"a partial clone": start + `git config uploadpack.allowFilter true
			git clone -q --filter=blob:none "file://$PWD" ../partial && cd ../partial`,
	} {
		r, err := Open(build(t, script))
		if err != nil {
			t.Fatal(err)
		}
		defer r.Close()

		first, _ := r.Resolve("v1")
		state, _ := r.At(first)
		files, err := list(state, "a")
		if err != nil || !slices.Equal(files, []string{"a/b/one=1"}) {
			t.Errorf("%s gives %v, %v", name, files, err)
		}
	}
}

func TestASharedCloneIsReadByGitWhereThereIsOne(t *testing.T) {
	dir := build(t, start+"git clone -q --shared . ../shared && cd ../shared")
	asksLibraryFirst := func() bool {
		r, err := Open(dir)
		if err != nil {
			t.Fatal(err)
		}
		defer r.Close()

		_, isLibrary := r.readers[0].(*library)
		return isLibrary
	}

	if asksLibraryFirst() {
		t.Error("go-git is asked first, though it is slow on borrowed objects")
	}
	t.Setenv("PATH", "")
	if !asksLibraryFirst() {
		t.Error("go-git is not asked, though there is no git")
	}
}
