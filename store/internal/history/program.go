package history

import (
	"bytes"
	"errors"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"scribe/store"
	"scribe/store/internal/checkout"
)

// Run returns what a git command prints, less the final line end. input may be empty.
func Run(dir, input string, args ...string) (string, error) {
	cmd := checkout.Command(dir, args...)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	if input != "" {
		cmd.Stdin = strings.NewReader(input)
	}

	out, err := cmd.Output()
	return strings.TrimSuffix(string(out), "\n"), runFailure(args[0], err, stderr.String())
}

func runFailure(verb string, err error, stderr string) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, exec.ErrNotFound):
		return store.Errorf("GIT_NOT_FOUND", "this needs git, which is not on the PATH").WithHint("install git")
	case strings.Contains(stderr, "not a git repository"):
		return errNoRepository()
	}
	return store.Errorf("GIT_ERROR", "git %s failed (%w): %s", verb, err, strings.TrimSpace(stderr))
}

// FoundNothing reports whether git ended with 1, as a search does that finds nothing.
func FoundNothing(err error) bool {
	exit, ok := errors.AsType[*exec.ExitError](err)
	return ok && exit.ExitCode() == 1
}

// program reads a repository by running git.
type program struct {
	dir     string
	objects *batch // Started when it is first needed.
}

func (p *program) run(args ...string) (string, error) {
	return Run(p.dir, "", args...)
}

func (p *program) head() (string, error) {
	id, err := p.run("rev-parse", "--verify", "--quiet", "HEAD")
	if FoundNothing(err) {
		return "", nil
	}
	return id, err
}

func (p *program) resolve(revision string) (string, error) {
	id, err := p.run("rev-parse", "--verify", "--quiet", revision+"^{commit}")
	if store.CodeOf(err) == "GIT_ERROR" && !strings.Contains(err.Error(), "dubious ownership") {
		return "", errUnknownRevision
	}
	return id, err
}

func (p *program) mergeBases(a, b string) ([]string, error) {
	bases, err := p.run("merge-base", "--all", a, b)
	if FoundNothing(err) {
		return nil, errNoMergeBase
	}
	return strings.Fields(bases), err
}

func (p *program) commit(id string) (Commit, error) {
	content, err := p.object(id)
	header, _, _ := strings.Cut(string(content), "\n\n")

	var commit Commit
	for line := range strings.SplitSeq(header, "\n") {
		key, value, _ := strings.Cut(line, " ")
		switch key {
		case "tree":
			commit.Tree = value
		case "parent":
			commit.Parents = append(commit.Parents, value)
		case "committer":
			stamp, _, _ := strings.Cut(strings.TrimSpace(value[strings.LastIndexByte(value, '>')+1:]), " ")
			seconds, _ := strconv.ParseInt(stamp, 10, 64) // Git takes a broken time for 1970 too.
			commit.Time = time.Unix(seconds, 0).UTC()
		}
	}
	return commit, err
}

func (p *program) blob(id string) ([]byte, error) {
	return p.object(id)
}

func (p *program) staged(commit string) ([]entry, error) {
	args := []string{"diff", "--cached", "--raw", "-z", "--no-abbrev", "--no-renames", "--ignore-submodules=none"}
	if commit != "" {
		args = append(args, commit, "--")
	}
	out, err := p.run(args...)

	// Each file has two fields: ":OLDMODE MODE OLDID ID STATUS", and its path.
	var changes []entry
	for fields := checkout.SplitPaths(out); len(fields) >= 2; fields = fields[2:] {
		words := strings.Fields(fields[0])
		mode, _ := filemode.New(words[1]) // It is 0 for a file that is gone.
		change := entry{name: fields[1], mode: mode}
		if mode != filemode.Empty {
			change.id = words[3]
		}
		changes = append(changes, change)
	}
	return changes, err
}

func (p *program) unstaged() ([]string, error) {
	out, err := p.run("ls-files", "-z", "--modified", "--others", "--exclude-standard")
	return checkout.SplitPaths(out), err
}

func (p *program) leftOut() ([]string, error) {
	out, err := p.run("ls-files", "-z", "-t")

	var files []string
	for _, line := range checkout.SplitPaths(out) {
		if file, ok := strings.CutPrefix(line, "S "); ok {
			files = append(files, file)
		}
	}
	return files, err
}
