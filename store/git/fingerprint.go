package git

import (
	"scribe/store"
	"scribe/store/internal/checkout"
	"scribe/store/internal/fingerprint"
	"scribe/store/internal/history"
)

// RecordFiles says which files outside .scribe are part of the record, and so
// no code. Its paths are relative to the Repo's folder; leave its Root empty.
type RecordFiles = fingerprint.Record

// Code is what git tracks or would add in the whole work tree, less the record,
// at one moment. It has a Fingerprint, and can list the Changes since.
type Code = fingerprint.Snapshot

// Code looks at the work tree. It writes nothing to the repository.
func (r Repo) Code(record RecordFiles) (*Code, error) {
	found, err := r.placeRecord(&record)
	if err != nil {
		return nil, err
	}
	return fingerprint.OfWorkTree(found, record)
}

// StagedFingerprint returns the fingerprint of the code in the index.
func (r Repo) StagedFingerprint(record RecordFiles) (string, error) {
	found, err := r.placeRecord(&record)
	if err != nil {
		return "", err
	}
	return fingerprint.OfIndex(found, record)
}

func (r Repo) placeRecord(record *RecordFiles) (checkout.Checkout, error) {
	found, exists := checkout.Find(r.dir)
	if !exists {
		return found, store.Errorf("NOT_A_GIT_REPOSITORY", "without a git repository, scribe cannot vouch for the code that a run was on").
			WithHint("git init")
	}

	record.Root = found.Relative(r.dir)
	return found, nil
}

// ReadStaged passes to visit the folder's files as the index has them.
func (r Repo) ReadStaged(visit func(store.Files) error) error {
	repo, err := history.Open(r.dir)
	if err != nil {
		return err
	}
	defer repo.Close()

	head, err := repo.Head()
	if err != nil {
		return err
	}
	staged, _, err := repo.Staged(head)
	if err != nil {
		return err
	}
	return visit(history.Below(staged, repo.Relative(r.dir)))
}
