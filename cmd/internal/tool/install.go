package tool

import (
	"scribe/store"
	"scribe/store/install"
)

// InstallRequest previews, checks, makes or undoes the set-up.
type InstallRequest struct {
	Common
	install.Options
	Commit, Check bool
	// Approve, if set, is shown the plan before it is applied, and may refuse it.
	Approve func(*InstallResult) bool
}

// InstallResult is each part of the set-up, and how it stands.
type InstallResult struct {
	Reply
	*install.Setup
	Applied bool          `json:"applied"`
	Doctor  *DoctorResult `json:"doctor,omitempty"`

	Asking   bool `json:"-"` // It is shown for approval.
	Checking bool `json:"-"`
}

func installParts(c *call, r *InstallRequest) (*InstallResult, error) {
	setup, err := install.Plan(c.workspace, r.Options)
	if err != nil {
		return nil, err
	}

	result := &InstallResult{Setup: setup, Asking: r.Commit, Checking: r.Check}
	if r.Check && !setup.Complete() {
		result.fail(store.Errorf("NOT_INSTALLED", "the set-up is not complete").WithHint("scribe install --commit"))
	}
	if !r.Commit {
		return result, nil
	}

	if r.Approve != nil && setup.Changes() > 0 && !r.Approve(result) {
		return nil, store.Errorf("CANCELLED", "nothing was changed")
	}
	if err := setup.Apply(); err != nil {
		return nil, err
	}

	result.Applied = true
	if !r.Remove {
		if result.Doctor, err = examine(c, &DoctorRequest{clients: r.Options}); err == nil {
			result.Doctor.OK = result.Doctor.Code == ""
		}
	}
	return result, err
}
