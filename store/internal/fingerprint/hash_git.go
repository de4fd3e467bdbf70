package fingerprint

import (
	"bytes"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"scribe/store"
	"scribe/store/internal/checkout"
)

// hashWithGit gives the files the mode and the ID that "git add" would.
//
// It adds them to a scratch index, without storing their objects. "git
// hash-object" would not do: what becomes of line ends, links and the
// executable bit depends on what the index already has.
func hashWithGit(c checkout.Checkout, index *listing, files []*file) error {
	dir, err := os.MkdirTemp("", "scribe-index-")
	if err != nil {
		return store.FileError("write", os.TempDir(), err)
	}
	defer os.RemoveAll(dir)
	scratch := scratchIndex{workTree: c.WorkTree, file: filepath.Join(dir, "index")}

	var known, names bytes.Buffer
	for _, f := range index.files {
		if f.isLeftOut && path.Base(f.name) == ".gitattributes" {
			f.describe(&known)
		}
	}
	for _, f := range files {
		f.describe(&known)
		names.WriteString(f.name + "\x00")
	}

	if known.Len() > 0 {
		if _, err := scratch.run(&known, "update-index", "-z", "--index-info"); err != nil {
			return err
		}
	}
	if _, err := scratch.run(&names, "update-index", "-z", "--add", "--remove", "--replace", "--info-only", "--stdin"); err != nil {
		return err
	}

	added, err := scratch.list()
	for _, f := range files {
		f.mode = added[f.name].mode
		f.id = added[f.name].id
	}
	return err
}

// describe writes a tracked file as "git update-index --index-info" reads it.
func (f *file) describe(to *bytes.Buffer) {
	if f.mode != filemode.Empty {
		fmt.Fprintf(to, "%o %s\t%s\x00", uint32(f.mode), strings.TrimSuffix(f.id, inConflict), f.name)
	}
}

// scratchIndex is an index outside the repository.
type scratchIndex struct {
	workTree, file string
}

func (s scratchIndex) list() (map[string]file, error) {
	out, err := s.run(&bytes.Buffer{}, "ls-files", "-z", "--stage")
	if err != nil {
		return nil, err
	}

	files := map[string]file{}
	in := fields{rest: out}
	for in.rest != "" && !in.failed {
		f := in.staged()
		files[f.name] = f
	}
	return files, in.err()
}

// run turns off whatever would have git write elsewhere, start a hook, or pass over a file.
func (s scratchIndex) run(input *bytes.Buffer, args ...string) (string, error) {
	options := []string{"-c", "core.hooksPath=" + os.DevNull, "-c", "core.fsmonitor="}
	for _, key := range []string{"splitIndex", "untrackedCache", "sparseCheckout", "ignoreStat", "safecrlf"} {
		options = append(options, "-c", "core."+key+"=false")
	}

	var stderr bytes.Buffer
	cmd := checkout.Command(s.workTree, append(options, args...)...)
	cmd.Env = append(cmd.Env, "GIT_INDEX_FILE="+s.file)
	cmd.Stdin = input
	cmd.Stderr = &stderr

	out, err := cmd.Output()
	if err != nil {
		return "", store.Errorf("GIT_ERROR", "git could not read the changed files (%w): %s", err, strings.TrimSpace(stderr.String()))
	}
	return string(out), nil
}
