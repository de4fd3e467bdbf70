package git

import (
	"slices"
	"time"

	"scribe/store/internal/history"
)

// FirstWith returns the commit that brought a line's text into some paths, or nil
// if HEAD does not have the text. The commits since a time are searched first.
func (r Repo) FirstWith(text string, since time.Time, pathspecs ...string) (*Commit, error) {
	head, err := r.Head()
	if err != nil || head == "" {
		return nil, err
	}

	// Without this, text that is not committed would cost a search of all history.
	grep := []string{"grep", "--quiet", "--text", "--fixed-strings", "-e", text, head, "--"}
	if _, err := r.run(append(grep, pathspecs...)...); history.FoundNothing(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}

	search := slices.Concat([]string{"--root", "--no-textconv", "--no-follow", "--topo-order", "-S" + text, head, "--"}, pathspecs)
	for _, bound := range [][]string{{"--since=" + since.UTC().Format(time.RFC3339)}, nil} {
		commits, err := r.Log(slices.Concat(bound, search)...)
		if err != nil {
			return nil, err
		}
		if len(commits) > 0 {
			return &commits[len(commits)-1], nil
		}
	}
	return nil, nil
}
