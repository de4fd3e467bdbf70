package fingerprint

import (
	"slices"
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"scribe/store"
	"scribe/store/internal/checkout"
	"scribe/store/internal/history"
)

// inConflict ends the ID of a file in conflict, so that such an index matches no code.
const inConflict = " in conflict"

// listing is the files of an index, each with the stat that it remembers.
type listing struct {
	files []file
	stat  stat // Of the index itself.

	folders []trackedFolder // Nil until untracked files are looked for.
}

// readIndex asks git only for an index that it alone can read: one that is
// split or sparse, or whose objects are named by SHA-256.
func readIndex(c checkout.Checkout) (index *listing, err error) {
	index = &listing{stat: statOf(c.IndexFile)}
	if c.HasLargeIndex() {
		index.files, err = scanIndex(c)
	} else {
		index.files, err = decodeIndex(c)
	}

	if err != nil && !checkout.HasProgram() {
		return nil, store.Errorf("GIT_NOT_FOUND", "this repository needs git, which is not on the PATH: %s", err.Error()).
			WithHint("install git")
	}
	if err != nil {
		index.files, err = listIndex(c)
	}

	index.files = slices.CompactFunc(index.files, func(a, b file) bool { return a.name == b.name })
	for i := range index.files {
		if index.files[i].isConflicted {
			index.files[i].id += inConflict
		}
	}
	return index, err
}

func decodeIndex(c checkout.Checkout) ([]file, error) {
	decoded, err := c.Index()
	if err != nil {
		return nil, err
	}

	files := make([]file, len(decoded.Entries))
	for i, e := range decoded.Entries {
		files[i] = file{
			name:         e.Name,
			mode:         e.Mode,
			id:           e.Hash.String(),
			stat:         stat{size: e.Size, modified: e.ModifiedAt.UnixNano(), changed: e.CreatedAt.UnixNano()},
			isLeftOut:    e.SkipWorktree,
			isAnnounced:  e.IntentToAdd,
			isConflicted: e.Stage != 0,
		}
	}
	return files, nil
}

// listIndex reads what git prints for each file:
//
//	MODE ID STAGE\tPATH\0  ctime: S:NS
//	  mtime: S:NS
//	  dev: N\tino: N
//	  uid: N\tgid: N
//	  size: N\tflags: HEX
func listIndex(c checkout.Checkout) ([]file, error) {
	const (
		announcedFlag = 1 << 29
		leftOutFlag   = 1 << 30
	)

	out, err := history.Run(c.WorkTree, "", "ls-files", "-z", "--stage", "--debug")
	if err != nil {
		return nil, err
	}

	files := make([]file, 0, strings.Count(out, "\x00"))
	in := fields{rest: out}
	for in.rest != "" && !in.failed {
		f := in.staged()
		f.stat.changed = in.time("ctime: ")
		f.stat.modified = in.time("mtime: ")
		f.stat.size = uint32(in.number("size: ", "\t", 10))

		flags := in.number("flags: ", "\n", 16)
		f.isAnnounced = flags&announcedFlag != 0
		f.isLeftOut = flags&leftOutFlag != 0
		files = append(files, f)
	}
	return files, in.err()
}

// fields reads the output of "git ls-files" from left to right.
type fields struct {
	rest   string
	failed bool
}

func (in *fields) until(end string) (text string) {
	text, in.rest, _ = strings.Cut(in.rest, end)
	return text
}

// number reads what stands between the next label and an end.
func (in *fields) number(label, end string, base int) int64 {
	in.until(label)
	value, err := strconv.ParseInt(in.until(end), base, 64)
	if err != nil {
		in.failed = true
	}
	return value
}

func (in *fields) time(label string) int64 {
	seconds := in.number(label, ":", 10)
	return seconds*1e9 + in.number("", "\n", 10)
}

// staged reads "MODE ID STAGE\tPATH\0".
func (in *fields) staged() (f file) {
	f.mode = filemode.FileMode(in.number("", " ", 8))
	f.id = in.until(" ")
	f.isConflicted = in.until("\t") != "0"
	f.name = in.until("\x00")
	return f
}

func (in *fields) err() error {
	if in.failed {
		return store.Errorf("GIT_ERROR", "git ls-files printed the index in a form that scribe does not know")
	}
	return nil
}
