package install

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"

	"scribe/store"
)

const (
	receiptDir = store.StateDir + "/install"
	// versionsToSearch bounds the look into a file's history.
	versionsToSearch = 20
)

// receipt holds what removing cannot see in a file itself: whether something
// that is empty without our entry was there before it.
type receipt struct {
	NewFolders int `json:"new_folders"`
	// Original is the file as it was, if cutting out the entries would not give that.
	Original *[]byte `json:"original,omitempty"`
}

func (f *file) receiptPath() string {
	sum := sha256.Sum256([]byte(f.name))
	return fmt.Sprintf("%s/%x.json", receiptDir, sum[:8])
}

// isDirect reports whether no link below the record's folder stands on the way to a path.
func (s *Setup) isDirect(name string) bool {
	record, err := s.w.Resolve(store.Dir)
	if err != nil {
		return false
	}

	resolved, err := s.w.Resolve(name)
	return err == nil && resolved == path.Join(record, strings.TrimPrefix(name, store.Dir))
}

// isOurs reports whether a receipt, or the place for one, is this checkout's own.
// One that a clone brought is neither read, written nor deleted.
func (s *Setup) isOurs(receipt string) bool {
	if !s.isDirect(receipt) {
		return false
	}

	if _, err := s.w.Stat(receipt); err != nil {
		return store.IsMissing(err) && s.canHoldReceipts()
	}
	return s.w.IsLocal(receipt)
}

// canHoldReceipts reports whether the receipts' folder is a real one, or can be made.
func (s *Setup) canHoldReceipts() bool {
	for _, dir := range []string{store.StateDir, receiptDir} {
		if info, err := s.w.Stat(dir); err == nil && !info.IsDir() {
			return false
		}
	}
	return s.isDirect(receiptDir)
}

// keepReceipt writes a file's receipt, or on removal deletes it. It must come
// before any write that makes the file's folders.
func (s *Setup) keepReceipt(tx *store.Tx, f *file) error {
	name := f.receiptPath()
	switch {
	case !s.isOurs(name):
		return nil
	case s.remove && s.w.Exists(name):
		return tx.Remove(name)
	case s.remove:
		return nil
	}

	r, isNews := s.receiptFor(f)
	if !isNews {
		return nil
	}
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}

	if err := tx.Write(name, data); err != nil || f.outside {
		return err
	}
	return tx.ModeOf(f.name) // A client's settings may hold tokens.
}

// receiptFor reports false if the receipt of an earlier install still holds.
func (s *Setup) receiptFor(f *file) (r receipt, isNews bool) {
	bare := f.without(f.before)
	losesBytes := f.without(f.after) != bare
	if bare == f.before {
		r.NewFolders = missingFolders(f.abs)
	} else if r, _ = s.readReceipt(f); r.Original != nil || !losesBytes {
		return r, false
	}

	if losesBytes {
		r.Original = new([]byte(bare.data))
	}
	return r, true
}

func missingFolders(abs string) int {
	dir := filepath.Dir(abs)
	if _, err := os.Lstat(dir); !store.IsMissing(err) || dir == abs {
		return 0
	}
	return 1 + missingFolders(dir)
}

// recallOriginals makes removal exact where the file alone leaves a doubt.
func (s *Setup) recallOriginals() {
	for _, f := range s.files {
		if !f.isChanged() {
			continue
		}

		if original, found := s.recall(f); found && f.couldHaveBeen(original) {
			f.after = original
			s.Steps[f.lastStep].Diff = f.parts[0].diff(f.name, f.lastInput, original)
		}
	}
}

// couldHaveBeen reports whether installing into a version and removing again
// gives what removing from the file gives. The two then differ only in layout and
// in what is empty, so no receipt or commit can undo an edit or bring in a command.
func (f *file) couldHaveBeen(version content) bool {
	installed := f.with(version)
	return f.without(version) == version && installed != version && f.without(installed) == f.after
}

// recall reads the receipt or, in a clone that has none of its own, git's history.
func (s *Setup) recall(f *file) (original content, found bool) {
	if r, found := s.readReceipt(f); found {
		f.newFolders = min(r.NewFolders, strings.Count(f.name, "/"))
		if r.Original == nil {
			return content{}, false
		}
		return content{exists: true, data: string(*r.Original)}, true
	}
	if f.outside {
		return content{}, false
	}

	f.newFolders = strings.Count(f.name, "/")
	data, found := s.repo.LastVersionWhere(f.name, versionsToSearch, func(data string) bool {
		version := content{exists: true, data: data}
		return f.without(version) == version
	})
	return content{exists: true, data: data}, found
}

func (s *Setup) readReceipt(f *file) (r receipt, found bool) {
	if !s.isOurs(f.receiptPath()) {
		return receipt{}, false
	}

	data, err := s.w.ReadFile(f.receiptPath())
	if err != nil {
		return receipt{}, false
	}
	return parseReceipt(data)
}

func parseReceipt(data []byte) (r receipt, isValid bool) {
	if err := json.Unmarshal(data, &r); err != nil {
		return receipt{}, false
	}
	return r, true
}
