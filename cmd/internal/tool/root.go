package tool

import (
	"cmp"

	"scribe/cmd/internal/roots"
)

// dirFor returns the folder whose workspace a request is for. A caller that
// chose a project in a worktree stays there.
func (s *Session) dirFor(common Common) (string, error) {
	policy := roots.Policy{Dir: s.Dir, Pinned: s.Pinned, Allowed: s.AllowRoots}
	if common.RepoRoot != "" {
		root, err := policy.Resolve(common.RepoRoot)
		s.Dir = policy.Dir
		s.Pinned = policy.Pinned
		return root, err
	}

	chosen := cmp.Or(s.choiceOf(common.Agent).root, s.choiceOf("").root)
	if common.Agent == "" {
		chosen = cmp.Or(chosen, s.last.root)
	}
	if chosen != "" || !s.Server {
		return cmp.Or(chosen, s.Dir), nil
	}
	return policy.Default()
}
