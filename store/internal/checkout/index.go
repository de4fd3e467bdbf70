package checkout

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/format/index"
)

// largeIndex is the size, of about 3,000 files, from which git lists an index
// over 1.5 times faster than go-git decodes it, git's own start included.
const largeIndex = 300 << 10

// HasLargeIndex reports whether questions about the index are better put to git.
func (c Checkout) HasLargeIndex() bool {
	info, err := os.Stat(c.IndexFile)
	return err == nil && info.Size() > largeIndex
}

// Index reads the index with go-git. A repository that has none has an empty one.
func (c Checkout) Index() (*index.Index, error) {
	if err := c.CheckFormat(); err != nil {
		return nil, err
	}

	decoded := &index.Index{}
	file, err := os.Open(c.IndexFile)
	if errors.Is(err, fs.ErrNotExist) {
		return decoded, nil
	}
	if err != nil {
		return nil, err
	}
	defer file.Close()

	if err := index.NewDecoder(bufio.NewReaderSize(file, 64<<10)).Decode(decoded); err != nil {
		return nil, fmt.Errorf("the index is split, sparse or damaged: %w", err)
	}
	return decoded, nil
}

// Tracked lists the files of the index, from the top of the work tree.
func (c Checkout) Tracked() ([]string, error) {
	if !c.HasLargeIndex() || !HasProgram() {
		decoded, err := c.Index()
		if err == nil {
			return namesIn(decoded), nil
		}
		if !HasProgram() {
			return nil, err
		}
	}

	out, err := Command(c.WorkTree, "ls-files", "-z").Output()
	return SplitPaths(string(out)), err
}

func namesIn(decoded *index.Index) []string {
	names := make([]string, len(decoded.Entries))
	for i, entry := range decoded.Entries {
		names[i] = entry.Name
	}
	return names
}

// SplitPaths parts what git prints under its option -z.
func SplitPaths(out string) []string {
	return strings.FieldsFunc(out, func(c rune) bool { return c == 0 })
}

// Tracks reports whether the index has a file, under any spelling that the
// file system takes for it. The file must exist.
func (c Checkout) Tracks(abs string) (bool, error) {
	info, err := os.Lstat(abs)
	if err != nil {
		return false, err
	}
	tracked, err := c.Tracked()
	if err != nil {
		return false, err
	}

	name := lettersOf(filepath.Base(abs))
	return slices.ContainsFunc(tracked, func(file string) bool {
		if lettersOf(path.Base(file)) != name {
			return false
		}
		other, err := os.Lstat(filepath.Join(c.WorkTree, file))
		return err == nil && os.SameFile(info, other)
	}), nil
}

// lettersOf keeps what no file system disregards in a name.
func lettersOf(name string) string {
	return strings.Map(func(r rune) rune {
		if (r >= 'a' && r <= 'z') || (r >= '0' && r <= '9') {
			return r
		}
		return -1
	}, strings.ToLower(name))
}
