package history

import (
	"io"
	"os"
	"path/filepath"

	"github.com/go-git/go-billy/v5/osfs"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/cache"
	"github.com/go-git/go-git/v5/plumbing/object"
	"github.com/go-git/go-git/v5/storage/filesystem"
	"github.com/go-git/go-git/v5/storage/filesystem/dotgit"

	"scribe/store/internal/checkout"
)

// The sizes from which git is over 1.5 times faster, its own start included.
const (
	largePackIndexes = 1 << 20   // go-git loads them whole, where git maps them.
	largeBlob        = 768 << 10 // go-git inflates at a fraction of git's speed.
	longWalk         = 400       // Commits.
)

// library reads a repository with go-git.
type library struct {
	checkout checkout.Checkout
	storage  *filesystem.Storage
	mayPass  bool // The git program is there to take what is slow.
}

func openLibrary(c checkout.Checkout, mayPass bool) *library {
	files := dotgit.NewRepositoryFilesystem(osfs.New(c.GitDir), osfs.New(c.CommonDir))
	options := filesystem.Options{
		KeepDescriptors: true,
		AlternatesFS:    osfs.New(filepath.VolumeName(c.CommonDir) + string(filepath.Separator)),
	}
	storage := filesystem.NewStorageWithOptions(files, cache.NewObjectLRUDefault(), options)
	return &library{checkout: c, storage: storage, mayPass: mayPass}
}

func hasLargePacks(c checkout.Checkout) bool {
	files, _ := os.ReadDir(filepath.Join(c.CommonDir, "objects", "pack")) // Without the folder there are none.

	var size int64
	for _, file := range files {
		if filepath.Ext(file.Name()) != ".idx" {
			continue
		}
		if info, err := file.Info(); err == nil {
			size += info.Size()
		}
	}
	return size > largePackIndexes
}

// borrowsObjects reports whether a clone was made with --shared or --reference.
// go-git loads the lender's pack indexes again for each object that it reads there.
func borrowsObjects(c checkout.Checkout) bool {
	_, err := os.Stat(filepath.Join(c.CommonDir, "objects", "info", "alternates"))
	return err == nil
}

func (l *library) close() {
	_ = l.storage.Close() // It has only read.
}

func (l *library) commit(id string) (Commit, error) {
	found, err := object.GetCommit(l.storage, plumbing.NewHash(id))
	if err != nil {
		return Commit{}, missingObject(id)
	}

	commit := Commit{Tree: found.TreeHash.String(), Time: found.Committer.When.UTC()}
	for _, parent := range found.ParentHashes {
		commit.Parents = append(commit.Parents, parent.String())
	}
	return commit, nil
}

func (l *library) tree(id string) ([]entry, error) {
	if id == emptyTree {
		return nil, nil
	}
	found, err := object.GetTree(l.storage, plumbing.NewHash(id))
	if err != nil {
		return nil, missingObject(id)
	}

	entries := make([]entry, len(found.Entries))
	for i, e := range found.Entries {
		entries[i] = entry{name: e.Name, mode: e.Mode, id: e.Hash.String()}
	}
	return entries, nil
}

// emptyTree is known to git whether or not a repository stores it.
const emptyTree = "4b825dc642cb6eb9a060e54bf8d69288fbee4904"

func (l *library) blob(id string) ([]byte, error) {
	hash := plumbing.NewHash(id)
	if size, err := l.storage.EncodedObjectSize(hash); err == nil && size > largeBlob && l.mayPass {
		return nil, errSlow
	}

	found, err := l.storage.EncodedObject(plumbing.BlobObject, hash)
	if err != nil {
		return nil, missingObject(id)
	}
	in, err := found.Reader()
	if err != nil {
		return nil, missingObject(id)
	}
	defer in.Close()

	content := make([]byte, found.Size())
	if _, err := io.ReadFull(in, content); err != nil {
		return nil, missingObject(id)
	}
	return content, nil
}
