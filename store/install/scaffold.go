package install

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path"
	"slices"

	"scribe/store"
)

// The scaffold is a .scribe folder with its rules for git and no record yet.
const (
	scaffoldStep   = "merge attributes"
	attributesFile = store.Dir + "/.gitattributes"
	// scaffoldReceipt holds the fingerprint of a scaffold that install made.
	scaffoldReceipt = "install/scaffold"
)

func (s *Setup) planScaffold() {
	step := Step{Name: scaffoldStep, File: attributesFile, State: Present}
	switch rules, _, _ := s.w.ReadText(attributesFile); {
	case s.remove && !s.ownsScaffold():
		return
	case s.remove:
		step.File = store.Dir
		step.State = ToRemove
		step.Reason = "install made this folder, and it holds no record"
		s.actions = append(s.actions, s.removeScaffold)
	case !s.w.Prepared() || !bytes.Contains(rules, []byte("merge=scribe")):
		step.State = ToAdd
		step.Reason = "git needs the rules in " + store.Dir + "/ to merge the record and to ignore local state"
		s.actions = append(s.actions, s.w.Prepare)
	}
	s.Steps = append(s.Steps, step)
}

// claimScaffold deals with the folder that Apply's own write brought about.
func (s *Setup) claimScaffold() error {
	if !s.remove {
		return s.w.WriteState(scaffoldReceipt, s.scaffoldFingerprint())
	}
	return s.removeScaffold()
}

func (s *Setup) ownsScaffold() bool {
	receipt := path.Join(store.StateDir, scaffoldReceipt)
	if !s.isOurs(receipt) {
		return false
	}

	made, err := s.w.ReadFile(receipt)
	backsUp := slices.ContainsFunc(s.files, func(f *file) bool { return f.needsBackup })
	return err == nil && bytes.Equal(made, s.scaffoldFingerprint()) && !backsUp
}

// scaffoldFingerprint covers the names in the folder and the content of its files.
func (s *Setup) scaffoldFingerprint() []byte {
	sum := sha256.New()
	entries, _ := s.w.ReadDir(store.Dir)
	for _, entry := range entries {
		name := path.Join(store.Dir, entry.Name())
		data, _ := s.w.ReadFile(name)
		fmt.Fprintf(sum, "%q %q\n", name, data)
	}
	return fmt.Appendf(nil, "%x\n", sum.Sum(nil))
}

// removeScaffold deletes by name, so that it can never take a record with it.
func (s *Setup) removeScaffold() error {
	if isLink(s.w.Abs(store.Dir)) {
		return nil
	}

	entries, err := s.w.ReadDir(store.Dir)
	if err != nil {
		return err
	}

	names := []string{"format", ".gitattributes", ".gitignore", path.Base(store.StateDir)}
	if slices.ContainsFunc(entries, func(entry os.DirEntry) bool { return !slices.Contains(names, entry.Name()) }) {
		return nil
	}

	for _, name := range names {
		if err := os.RemoveAll(s.w.Abs(path.Join(store.Dir, name))); err != nil {
			return store.FileError("remove", store.Dir, err)
		}
	}
	return store.FileError("remove", store.Dir, os.Remove(s.w.Abs(store.Dir)))
}
