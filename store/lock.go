package store

import (
	"crypto/sha256"
	"encoding/hex"
	"os"
	"path"
	"slices"
	"strings"
	"time"

	"scribe/store/internal/layout"

	"github.com/gofrs/flock"
)

// lockWait bounds the wait for one lock.
var lockWait = 30 * time.Second

// lockFor names the lock of a file. The record's own files use the sibling
// that the Python Scribe uses. Any other file of the repository has its lock
// in StateDir, since "yarn.lock" beside "yarn" would not be ours. So does a
// file whose sibling is a link or a folder, which only a clone would put there.
func (w *Workspace) lockFor(file string, mayBeLog bool) string {
	isOurs := layout.InRecord(file)
	if folder := layout.OlderProjectFolder(file); folder != "" && !isOurs {
		isOurs = mayBeLog || w.Exists(path.Join(folder, layout.ProgressLog)) || w.Exists(path.Join(folder, layout.Project))
	}
	if !isOurs && (!mayBeLog || !strings.HasSuffix(file, layout.LogSuffix)) {
		return stateLockFor(file)
	}

	sibling := file + ".lock"
	if info, err := os.Lstat(w.Abs(sibling)); err == nil && !info.Mode().IsRegular() {
		return stateLockFor(file)
	}
	return sibling
}

func (w *Workspace) locksFor(files, notLogs []string) []string {
	locks := make([]string, len(files))
	for i, file := range files {
		locks[i] = w.lockFor(file, !slices.Contains(notLogs, file))
	}
	return locks
}

func stateLockFor(name string) string {
	return StateDir + "/locks/" + digest(strings.ToLower(name)) + ".lock"
}

// digest is a short, safe file name for any text.
func digest(s string) string {
	sum := sha256.Sum256([]byte(s))
	return hex.EncodeToString(sum[:8])
}

// lockIgnored takes the locks, once git has been told to ignore them.
func (w *Workspace) lockIgnored(locks []string) (release func(), err error) {
	if err := w.ignoreLocks(locks); err != nil {
		return nil, err
	}
	return w.lock(locks)
}

// lock takes the locks in sorted order, so that no two writers deadlock.
func (w *Workspace) lock(locks []string) (release func(), err error) {
	if w.readOnly {
		return nil, errReadOnly()
	}
	if err := w.checkCancelled(); err != nil {
		return nil, err
	}

	var held []*flock.Flock
	release = func() {
		for _, lock := range held {
			_ = lock.Unlock() // Closing the file drops the lock in any case.
		}
	}

	for _, name := range slices.Compact(slices.Sorted(slices.Values(locks))) {
		lock, err := w.acquire(name)
		if err != nil {
			release()
			return nil, err
		}
		held = append(held, lock)
	}
	return release, nil
}

// tidyLocks returns a function that removes, while they are still held, the
// locks of those files that do not exist yet. A new project then shows its
// files alone. The lock of an older file stays, since a Python Scribe that
// waits on it would not notice its removal.
func (w *Workspace) tidyLocks(files []string) func() {
	var locks []string
	for _, file := range files {
		if _, err := os.Lstat(w.Abs(file)); IsMissing(err) && (w.index == nil || !w.Exists(PartsDir(file))) {
			locks = append(locks, w.lockFor(file, true))
		}
	}

	return func() {
		for _, lock := range locks {
			if resolved, err := w.resolveForWrite(lock); err == nil {
				_ = w.files.Remove(resolved)
				_ = w.files.Remove(path.Dir(resolved)) // Only a folder that was made for the lock is empty.
			}
		}
	}
}

func (w *Workspace) acquire(name string) (*flock.Flock, error) {
	resolved, err := w.resolveForWrite(name)
	if err != nil {
		return nil, err
	}

	for {
		lock, err := w.lockOnce(name, resolved)
		if err != nil || isInPlace(lock) {
			return lock, err
		}
		_ = lock.Unlock()
	}
}

// isInPlace reports whether a held lock is still the file of its name. The
// holder before us may have removed it, or moved its folder.
func isInPlace(lock *flock.Flock) bool {
	held, err := lock.Stat()
	if err != nil {
		return true
	}

	named, err := os.Stat(lock.Path())
	if err != nil {
		return !IsMissing(err)
	}
	return os.SameFile(held, named)
}

func (w *Workspace) lockOnce(name, resolved string) (*flock.Flock, error) {
	lock := flock.New(w.Abs(resolved), flock.SetPermissions(0o666))
	locked, err := lock.TryLock()

	// Another writer may tidy the folder away between its making and its use.
	for tries := 0; IsMissing(err) && tries < 10; tries++ {
		if layout.Within(name, StateDir) {
			_, err = w.MakeStateDir(strings.TrimPrefix(path.Dir(name), StateDir+"/"))
		} else {
			err = w.makeDir(path.Dir(resolved))
		}
		if err == nil {
			locked, err = lock.TryLock()
		}
	}

	if err == nil && !locked {
		err = w.await(lock, name)
	}
	return lock, FileError("lock", name, err)
}

// await queues for a lock in the kernel, which is fairer and quicker than
// polling. That wait cannot be cancelled, so a lock that comes too late is
// dropped at once.
func (w *Workspace) await(lock *flock.Flock, name string) error {
	if report := w.watch.Waiting; report != nil {
		report(name)
		defer report("")
	}

	result := make(chan error, 1)
	go func() { result <- lock.Lock() }()

	var failure error
	select {
	case err := <-result:
		return err
	case <-w.cancelled():
		failure = errCancelled()
	case <-time.After(lockWait):
		failure = Errorf("LOCK_TIMEOUT", "another process has held %s for %s", name, lockWait).
			WithHint("nothing was written; try again when that process has finished")
	}

	go func() {
		if <-result == nil {
			_ = lock.Unlock()
		}
	}()
	return failure
}

// IsLocked reports whether another process is holding a file's lock.
func (w *Workspace) IsLocked(file string) bool {
	return w.isHeld(w.lockFor(file, true))
}

func (w *Workspace) isHeld(name string) bool {
	resolved, err := w.Resolve(name)
	if err != nil {
		return false
	}
	if info, err := w.files.Stat(resolved); err != nil || !info.Mode().IsRegular() {
		return false
	}

	lock := flock.New(w.Abs(resolved), flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	free, err := lock.TryRLock()
	return err == nil && !free
}
