package tool

import (
	"strings"
	"unicode"

	"scribe/store"
	"scribe/store/install"
)

// InstallRequest previews, checks, makes or undoes the set-up.
type InstallRequest struct {
	Common
	install.Options
	Commit, Check bool
	// Print asks only for the server's entry, for the one client named or for any.
	Print bool
	// Approve, if set, is shown the plan before it is applied, and may refuse it.
	Approve func(*InstallResult) bool
}

// InstallResult is each part of the set-up, and how it stands.
type InstallResult struct {
	Reply
	*install.Setup
	Applied bool          `json:"applied"`
	Doctor  *DoctorResult `json:"doctor,omitempty"`
	// Entry is the text for a client's settings. Only Print gives it.
	Entry string `json:"entry,omitempty"`

	Asking   bool `json:"-"` // It is shown for approval.
	Checking bool `json:"-"`
}

func installParts(c *call, r *InstallRequest) (*InstallResult, error) {
	if r.Print {
		return serverEntry(r.Clients)
	}

	setup, err := install.Plan(c.workspace, r.Options)
	if err != nil {
		return nil, err
	}

	result := &InstallResult{Setup: setup, Asking: r.Commit, Checking: r.Check}
	if r.Check && !setup.Complete() {
		hint := "scribe install --commit"
		if setup.Changes() == 0 {
			hint = "do the manual parts by hand; scribe install shows what to add"
		}
		result.fail(store.Errorf("NOT_INSTALLED", "the set-up is not complete").WithHint("%s", hint))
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

func serverEntry(clients []string) (*InstallResult, error) {
	name := strings.Join(clients, "")
	if strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return nil, store.Invalid("the client's name %q has a character that cannot be printed", name)
	}

	setup := &install.Setup{Clients: append([]string{}, clients...), Steps: []install.Step{}}
	return &InstallResult{Setup: setup, Entry: install.ServerEntry(name)}, nil
}
