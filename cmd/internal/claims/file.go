package claims

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/text"
	"scribe/tree"
)

// lockWait bounds the wait for the lock.
const lockWait = 30 * time.Second

// file is where one project's claims are kept: in git's common directory, or
// without git in the workspace's state.
type file struct {
	workspace *store.Workspace
	inState   string // Its name below store.StateDir, if there is no git.
	path      string // Absolute.
	warn      func(format string, values ...any)
}

func (b Board) file() file {
	f := file{workspace: b.Record.Workspace, warn: b.Warn}

	repo, inGit := tree.FindRepository(b.here())
	if !inGit {
		f.inState = "claims/" + b.Project.Slug + ".json"
		f.path = f.workspace.Abs(path.Join(store.StateDir, f.inState))
		return f
	}

	// One repository may hold several workspaces.
	project := filepath.ToSlash(strings.TrimPrefix(b.here(), repo.WorkTree)) + "/" + b.Project.Slug
	f.path = filepath.Join(repo.CommonDir, "scribe", "claims", text.Hash([]byte(project))[:16]+".json")

	return f
}

// read needs no lock, since a write replaces the file in one step.
func (f file) read() ([]Claim, error) {
	content, err := f.content()
	if err != nil || len(content) == 0 {
		return nil, err
	}

	var claims []Claim
	if err := json.Unmarshal(content, &claims); err != nil {
		f.warn("%s is damaged, so the claims in it are forgotten: %v", f.path, err)
		return nil, nil
	}

	return claims, nil
}

func (f file) content() ([]byte, error) {
	if f.inState != "" {
		return f.workspace.ReadState(f.inState), nil
	}

	content, err := os.ReadFile(f.path)
	if store.IsMissing(err) {
		return nil, nil
	}

	return content, store.FileError("read", f.path, err)
}

// update holds the lock from the read to the write.
func (f file) update(change func([]Claim) ([]Claim, error)) error {
	lock, err := f.lock()
	if err != nil {
		return err
	}
	defer lock.Close()

	claims, err := f.read()
	if err != nil {
		return err
	}
	if claims, err = change(claims); err != nil {
		return err
	}

	return f.write(args.Marshal(claims))
}

func (f file) lock() (*flock.Flock, error) {
	if err := f.makeDir(); err != nil {
		return nil, err
	}

	name := f.path + ".lock"
	if info, err := os.Lstat(name); err == nil && !info.Mode().IsRegular() {
		return nil, store.Errorf("SANDBOX_VIOLATION", "the lock %s is not a plain file", name).WithHint("delete it")
	}

	waiting, stop := context.WithTimeout(context.Background(), lockWait)
	defer stop()

	lock := flock.New(name, flock.SetPermissions(0o666))
	_, err := lock.TryLockContext(waiting, 2*time.Millisecond)
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, store.Errorf("LOCK_TIMEOUT", "another process has held %s for %s", name, lockWait).
			WithHint("no claim was changed; try again when that process has finished")
	}

	return lock, store.FileError("lock", name, err)
}

func (f file) makeDir() error {
	if f.inState != "" {
		_, err := f.workspace.MakeStateDir(path.Dir(f.inState))
		return err
	}

	return store.FileError("create", filepath.Dir(f.path), os.MkdirAll(filepath.Dir(f.path), 0o777))
}

// write does not wait for the disk: what stops the machine stops its agents too.
func (f file) write(content []byte) error {
	if f.inState != "" {
		return f.workspace.WriteState(f.inState, content)
	}

	temp := f.path + ".tmp"
	if err := os.WriteFile(temp, content, 0o666); err != nil {
		return store.FileError("write", temp, err)
	}

	return store.FileError("write", f.path, os.Rename(temp, f.path))
}

// areSame reports whether two lists would be stored alike.
func areSame(a, b []Claim) bool {
	return bytes.Equal(args.Marshal(a), args.Marshal(b))
}
