package fingerprint

import (
	"path/filepath"
	"slices"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"scribe/store/internal/checkout"
	"scribe/store/internal/history"
)

// readFolder describes a path that is a folder on disk. Git stores one only as a submodule.
func (f *file) readFolder(c checkout.Checkout) error {
	f.stat = stat{} // A folder's times change with ignored files too.

	dir := filepath.Join(c.WorkTree, filepath.FromSlash(f.name))
	if inner, found := checkout.Find(dir); found && inner.WorkTree == dir {
		id, err := submoduleID(dir)
		if err != nil {
			return err
		}
		if id != "" {
			f.mode = filemode.Submodule
			f.id = id
		}
	}

	// One that is not checked out keeps the commit that the index has.
	if f.mode != filemode.Submodule {
		f.mode = filemode.Empty
	}
	return nil
}

// submoduleID returns the commit that is checked out, or "" if there is none.
// If tracked files differ from that commit, a hash of them is added: that is
// other code than a clone would get.
func submoduleID(dir string) (string, error) {
	repo, err := history.Open(dir)
	if err != nil {
		return "", err
	}
	defer repo.Close()

	head, err := repo.Head()
	if err != nil || head == "" {
		return "", err
	}
	_, staged, err := repo.Staged(head)
	if err != nil {
		return "", err
	}

	index, err := readIndex(repo.Checkout)
	if err != nil {
		return "", err
	}
	isOfRecord := func(name string) bool {
		_, ok := workspaceOf(name)
		return ok
	}
	tracked := slices.DeleteFunc(slices.Clone(index.files), func(f file) bool { return isOfRecord(f.name) })
	onDisk, err := refresh(repo.Checkout, index, slices.Clone(tracked))
	if err != nil {
		return "", err
	}

	if len(slices.DeleteFunc(staged, isOfRecord)) == 0 && digest(onDisk) == digest(tracked) {
		return head, nil
	}
	return head + "+" + digest(onDisk), nil
}
