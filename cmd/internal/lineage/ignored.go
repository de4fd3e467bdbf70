package lineage

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// ignoreFile is where a repository lists the commits that only reformat.
const ignoreFile = ".git-blame-ignore-revs"

// readIgnored returns the hashes in ignoreFile and in the files that git's
// blame.ignoreRevsFile names. The setting is often global, so an absent file is no fault.
func (h History) readIgnored() []string {
	configured, _ := h.repo.Output("", "config", "--path", "--get-all", "blame.ignoreRevsFile") // It fails if there is none.

	var hashes []string
	for _, file := range append(strings.Split(configured, "\n"), ignoreFile) {
		if !filepath.IsAbs(file) {
			file = filepath.Join(h.top, file)
		}

		// A link that came with a clone could lead anywhere.
		if info, err := os.Lstat(file); err != nil || !info.Mode().IsRegular() {
			continue
		}
		if content, err := os.ReadFile(file); err == nil {
			hashes = append(hashes, parseIgnored(string(content))...)
		}
	}
	return hashes
}

// parseIgnored passes over comments and whatever else is no hash.
func parseIgnored(content string) []string {
	const shortestHash = 7

	endsLine := func(r rune) bool { return r == '\n' || r == '\r' }

	var hashes []string
	for line := range strings.FieldsFuncSeq(withoutEncoding(content), endsLine) {
		hash, _, _ := strings.Cut(strings.ToLower(line), "#")
		hash = strings.TrimSpace(hash)
		if len(hash) >= shortestHash && strings.Trim(hash, "0123456789abcdef") == "" {
			hashes = append(hashes, hash)
		}
	}
	return hashes
}

// Ignores reports whether the repository lists a commit as one that only reformats.
func (h History) Ignores(commit string) bool {
	return slices.ContainsFunc(h.ignored(), func(hash string) bool { return strings.HasPrefix(commit, hash) })
}
