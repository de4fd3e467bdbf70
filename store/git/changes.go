package git

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"scribe/store"
	"scribe/store/internal/checkout"
	"scribe/store/internal/layout"
)

// Changes is a commit's message, and the files that it changed.
type Changes struct {
	Hash    string
	Message string
	Files   []FileChange
}

// FileChange is what a commit did to one file.
type FileChange struct {
	Path   string
	Status byte   // As git has it: A for added, D for deleted, M or T for changed.
	Blob   string // The new content, or the old of a deleted file.
}

// TrackedFiles lists the files of the index below the folder, in byte order.
func (r Repo) TrackedFiles() ([]string, error) {
	found, exists := checkout.Find(r.dir)
	if !exists {
		return r.paths("ls-files", "-z") // For git's own error.
	}

	files, err := found.Tracked()
	if below := found.Relative(r.dir); below != "." {
		files = layout.Below(below, files)
	}
	return files, err
}

// Ancestry returns the newest commits up to HEAD, leaving out merges, and each
// before its parent. An item is a commit's hash and, after a space, its parent's.
// A root has no parent, nor has the commit at which a shallow clone starts.
func (r Repo) Ancestry(limit int) ([]string, error) {
	out, err := r.run("rev-list", "--ignore-missing", "--no-merges", "--parents", "--max-count="+strconv.Itoa(limit), "HEAD", "--")
	if err != nil || out == "" {
		return nil, err
	}
	return strings.Split(out, "\n"), nil
}

// ChangesOf reads items of Ancestry. A renamed file is deleted and added. No
// setting of git's changes the answer, and a partial clone fetches nothing for it.
func (r Repo) ChangesOf(items []string) ([]Changes, error) {
	out, err := r.diffEach(items, "--raw", "-z", "--no-abbrev", "--format=%H%n%B")
	if err != nil {
		return nil, err
	}

	var commits []Changes
	for out != "" {
		var field string
		field, out, _ = strings.Cut(out, "\x00")
		field = strings.TrimPrefix(field, "\n")
		if !strings.HasPrefix(field, ":") {
			hash, message, _ := strings.Cut(field, "\n")
			commits = append(commits, Changes{Hash: hash, Message: message})
			continue
		}

		// The two modes, the two blobs and the status, and then the path.
		parts := strings.Fields(field)
		if len(parts) != 5 || len(commits) == 0 {
			return nil, store.Errorf("GIT_ERROR", "git diff-tree printed %.100q, which is no change to a file", field)
		}
		change := FileChange{Status: parts[4][0], Blob: parts[3]}
		if change.Status == 'D' {
			change.Blob = parts[2]
		}
		change.Path, out, _ = strings.Cut(out, "\x00")

		last := &commits[len(commits)-1]
		last.Files = append(last.Files, change)
	}
	return commits, nil
}

// LinesAddedBy returns, by hash, the lines that items of Ancestry added in a
// folder. A line that only moved there from another of its files is left out.
func (r Repo) LinesAddedBy(items []string, folder string) (map[string][]string, error) {
	out, err := r.diffEach(items, "--patch", "--unified=0", "--no-ext-diff", "--no-textconv", "--format=%H", "--", Literal(folder))
	if err != nil {
		return nil, err
	}

	type removal struct{ hash, line string }
	removed := map[removal]bool{}
	added := map[string][]string{}
	var hash string
	for line := range strings.SplitSeq(out, "\n") {
		switch {
		case line == "" || strings.HasPrefix(line, "+++ "):
		case line[0] == '+':
			added[hash] = append(added[hash], line[1:])
		case line[0] == '-':
			removed[removal{hash, line[1:]}] = true
		case strings.Trim(line, "0123456789abcdef") == "":
			hash = line
		}
	}

	for hash, lines := range added {
		added[hash] = slices.DeleteFunc(lines, func(line string) bool { return removed[removal{hash, line}] })
	}
	return added, nil
}

// diffEach uses diff-tree, which unlike log reads none of the settings for what people see.
func (r Repo) diffEach(items []string, args ...string) (string, error) {
	common := []string{"diff-tree", "--stdin", "-r", "--root", "--always", "--relative", "--no-renames", "--encoding=UTF-8"}
	cmd := checkout.Command(r.dir, append(common, args...)...)
	cmd.Env = append(cmd.Env, "GIT_NO_LAZY_FETCH=1", "GIT_ALLOW_PROTOCOL=none", "GIT_FLUSH=0")
	cmd.Stdin = strings.NewReader(strings.Join(items, "\n") + "\n")

	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", store.Errorf("GIT_ERROR", "git diff-tree failed (%w): %.300s", err, strings.TrimSpace(stderr.String()))
	}
	return string(out), nil
}
