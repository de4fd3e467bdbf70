// Package fingerprint names the code of a repository by its content.
//
// A fingerprint is a hash of the path, the mode and git's object name of each
// file that "git add -A" would leave in the index, less those of the record. So
// the work tree, the index and a clone have the same one if they hold the same
// code, whatever their history, line ends and filters.
//
// Only a file whose size or times differ from what the index remembers is read.
// Nothing is written to the repository. Paths are from the top of the work tree.
package fingerprint

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"scribe/store/internal/checkout"
)

// file is a file, a link or a submodule as git would store it.
type file struct {
	name string
	mode filemode.FileMode // Empty for one that is not there.
	id   string
	stat stat

	isLeftOut    bool // By a sparse checkout.
	isAnnounced  bool // By "git add -N".
	isConflicted bool
}

func byName(a, b file) int {
	return strings.Compare(a.name, b.name)
}

// Snapshot is the code of a work tree at one moment.
type Snapshot struct {
	checkout checkout.Checkout
	record   Record
	index    *listing
	files    []file // In order of name, each with its stat on disk.
}

// OfWorkTree looks at the files on disk.
func OfWorkTree(c checkout.Checkout, record Record) (*Snapshot, error) {
	return take(c, record, nil)
}

// OfIndex returns the fingerprint of what the next commit would hold.
func OfIndex(c checkout.Checkout, record Record) (string, error) {
	index, err := readIndex(c)
	if err != nil {
		return "", err
	}

	holds := record.among(index.files)
	return digest(slices.DeleteFunc(index.files, func(f file) bool { return f.isAnnounced || holds(f.name) })), nil
}

// Fingerprint returns the name of the snapshot's code.
func (s *Snapshot) Fingerprint() string {
	return digest(s.files)
}

// Changes looks at the work tree again. It lists the files that were added,
// removed or written since the snapshot, also those that were then put back.
func (s *Snapshot) Changes() ([]string, error) {
	now, err := take(s.checkout, s.record, s.index)
	if err != nil {
		return nil, err
	}
	return differences(s.files, now.files), nil
}

func differences(before, after []file) []string {
	var names []string
	for len(before) > 0 || len(after) > 0 {
		switch {
		case len(after) == 0 || (len(before) > 0 && before[0].name < after[0].name):
			names = append(names, before[0].name)
			before = before[1:]
		case len(before) == 0 || after[0].name < before[0].name:
			names = append(names, after[0].name)
			after = after[1:]
		default:
			if before[0].id != after[0].id || before[0].mode != after[0].mode || before[0].stat != after[0].stat {
				names = append(names, after[0].name)
			}
			before = before[1:]
			after = after[1:]
		}
	}
	return names
}

// digest hashes "MODE ID PATH\0" for each file. Logs hold the result, so this
// form must never change.
func digest(files []file) string {
	const kept = 16 // Bytes.

	hash := sha256.New()
	var line []byte
	for _, f := range files {
		line = strconv.AppendUint(line[:0], uint64(f.mode), 8)
		line = append(append(line, ' '), f.id...)
		line = append(append(line, ' '), f.name...)
		line = append(line, 0)
		hash.Write(line)
	}
	return hex.EncodeToString(hash.Sum(nil)[:kept])
}
