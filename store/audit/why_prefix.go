package audit

import (
	"crypto/sha1"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"path"
	"strings"

	"scribe/store/git"
	"scribe/store/internal/history"
)

// longLog is the size from which hashing a version of a log is clearly quicker than unpacking it.
const longLog = 128 << 10

// prefixes holds what the old versions of long logs may be, by the ID of each
// blob. A log grows at its end, so an old version is often the start of today's
// file. Its hash tells whether it is, at a tenth of what git takes to unpack it.
type prefixes map[string][]byte

// prefixesAt asks git for the sizes that the long logs had in some commits and
// their parents. What it cannot learn is left for the usual read.
func (a *Auditor) prefixesAt(current *record, commits []git.Commit) prefixes {
	var question strings.Builder
	var contents [][]byte // One for each line of the question.

	for _, log := range current.catalog.Logs {
		info, err := a.workspace.Stat(log.Path)
		if err != nil || info.Size() < longLog || len(commits) == 0 || strings.Contains(log.Path, "\n") {
			continue
		}
		content, err := current.files.ReadFile(log.Path)
		if err != nil {
			continue
		}

		for _, commit := range commits {
			file := path.Join(a.root(), log.Path)
			fmt.Fprintf(&question, "%s:%s\n%s^:%s\n", commit.Hash, file, commit.Hash, file)
			contents = append(contents, content, content)
		}
	}
	if len(contents) == 0 {
		return nil
	}

	out, err := a.git.Output(question.String(), "cat-file", "--batch-check")
	answers := strings.Split(out, "\n")
	if err != nil || len(answers) != len(contents) {
		return nil
	}

	found := prefixes{}
	for i, answer := range answers {
		var id string
		var size int
		if _, err := fmt.Sscanf(answer, "%s blob %d", &id, &size); err == nil && size <= len(contents[i]) {
			found[id] = contents[i][:size:size]
		}
	}
	return found
}

// prefixState is a commit's files, read from prefixes where that is proved right.
type prefixState struct {
	history.State
	prefixes prefixes
}

func (s prefixState) ReadFile(name string) ([]byte, error) {
	id := s.Hash(name)
	if content, mayBe := s.prefixes[id]; mayBe && isBlob(id, content) {
		return content, nil
	}
	return s.State.ReadFile(name)
}

// isBlob reports whether git would give some content an ID.
func isBlob(id string, content []byte) bool {
	hash := sha1.New()
	if len(id) == 2*sha256.Size {
		hash = sha256.New()
	}

	fmt.Fprintf(hash, "blob %d\x00", len(content))
	hash.Write(content)

	return hex.EncodeToString(hash.Sum(nil)) == id
}
