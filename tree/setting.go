package tree

import "scribe/tree/internal/git"

// Config returns a reader of git's configuration for the repository: the system's, the user's and its own,
// with their includes. It runs no git. The reader takes a key such as "user.name", with its section and name in
// lower case, and returns "" for one that is not set.
func (r Repository) Config() func(key string) string {
	return git.Repository(r).Config()
}
