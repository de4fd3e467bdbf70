// Package doctor examines a repository's set-up, and applies the remedies that are safe.
package doctor

import (
	"cmp"
	"errors"

	"scribe/cmd/internal/record"
	"scribe/store"
	"scribe/store/config"
	"scribe/store/install"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/search"
)

// The states of a Check.
const (
	Fine    = "ok"
	Advice  = "advice" // Something optional is not set up.
	Problem = "problem"
	Fixed   = "fixed"
)

// Check is one thing that the doctor looked at.
type Check struct {
	Name    string `json:"name"`
	Status  string `json:"status"`
	Detail  string `json:"detail"`
	Remedy  string `json:"remedy,omitempty"`
	Fixable bool   `json:"fixable,omitempty"` // "scribe doctor --fix" applies the remedy.
}

// Visit is one examination of a record.
type Visit struct {
	record.Record

	Fix     bool // Apply the safe remedies.
	Clients install.Options
	Search  search.Options
	// Active returns the project that a command would work on.
	Active func() (*projects.Project, error)
	// Header returns the text that a project's new log opens with.
	Header func(*projects.Project, logs.Log) ([]byte, error)

	checks []Check
}

// Run makes every check, and lists the settings with their sources.
func (v *Visit) Run() ([]Check, []config.Value) {
	v.checkFormat()
	v.checkJournals()
	values := v.checkSettings()
	v.checkBackend()
	v.checkProjects()
	v.checkGit()
	v.checkSearch()
	return v.checks, values
}

// Failed returns the check for something that could not be done.
func Failed(name string, err error) Check {
	return Check{Name: name, Status: Problem, Detail: err.Error(), Remedy: cmp.Or(hintOf(err), "correct what it names")}
}

func hintOf(err error) string {
	if known, ok := errors.AsType[*store.Error](err); ok {
		return known.Hint
	}
	return ""
}

func (v *Visit) note(name, status, detail, remedy string) {
	v.checks = append(v.checks, Check{Name: name, Status: status, Detail: detail, Remedy: remedy})
}

func (v *Visit) fail(name string, err error) {
	v.checks = append(v.checks, Failed(name, err))
}

// mend reports something that has a safe remedy, and applies that if asked to.
func (v *Visit) mend(name, status, detail string, remedy func() error) {
	if !v.Fix {
		v.checks = append(v.checks, Check{Name: name, Status: status, Detail: detail, Remedy: "scribe doctor --fix", Fixable: true})
		return
	}

	if err := remedy(); err != nil {
		v.fail(name, err)
		return
	}
	v.note(name, Fixed, detail, "")
}
