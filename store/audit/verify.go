package audit

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"scribe/store"
	"scribe/store/text"
)

// Options say what Verify proves beyond the state of the files.
type Options struct {
	Base    string   // Entries at the merge base with this revision must be unchanged.
	Staged  bool     // Checks the index, and only for what it adds to HEAD, or to the base.
	Require []string // Of "log", "checklist", "proofs" and "no-secrets".
}

// The names that Options.Require takes.
const (
	gateLog       = "log"
	gateChecklist = "checklist"
	gateProofs    = "proofs"
	gateNoSecrets = "no-secrets"
)

// CheckGates refuses a name in Require that is neither a gate of Verify nor one
// of the caller's own.
func (o Options) CheckGates(own ...string) error {
	gates := append([]string{gateLog, gateChecklist, gateProofs, gateNoSecrets}, own...)
	for _, gate := range o.Require {
		if !slices.Contains(gates, gate) {
			return store.Invalid("unknown gate %q: it must be one of %s", gate, strings.Join(gates, ", ")).WithChoices(gate, gates)
		}
	}
	return nil
}

// Finding is one thing that is wrong.
type Finding struct {
	Code    string `json:"code"`
	File    string `json:"file"`
	Line    int    `json:"line"`
	Message string `json:"message"`
	Hint    string `json:"suggestion,omitempty"`
}

// Checked counts what Verify read.
type Checked struct {
	Projects  int `json:"projects"`
	Entries   int `json:"entries"`
	Archives  int `json:"archives"`
	Documents int `json:"documents"`
}

// Verdict is the outcome of Verify.
type Verdict struct {
	Base       string            `json:"base,omitempty"` // The commit compared with.
	Checked    Checked           `json:"checked"`
	Count      int               `json:"finding_count"`
	Findings   []Finding         `json:"findings"` // Up to maxFindings of them.
	Tombstones []store.Tombstone `json:"tombstones"`

	ArchivedEntries int `json:"archived_entries"` // Those of archived projects, which Checked leaves out.

	Compared    int       `json:"compared"` // The entries of the base. Staged does not count them.
	Removed     int       `json:"removed"`  // Those of them that are gone, each with a tombstone.
	NoticeCount int       `json:"notice_count"`
	Notices     []Finding `json:"notices"` // What a reviewer should see, though it fails nothing; up to maxFindings.
}

const maxFindings = 1000

type verifier struct {
	*Auditor
	options Options
	verdict Verdict

	since      string    // How to name the earlier state to a person.
	baseTime   time.Time // Of the commit that the work started from; zero unless a base was asked for.
	otherBases []string
	prefix     string // The way from the workspace to the record being checked.
	reported   map[Finding]bool
}

// Verify checks the record. What it finds wrong is in the verdict; an error
// means that it could not look.
func (a *Auditor) Verify(options Options) (Verdict, error) {
	if err := options.CheckGates(); err != nil {
		return Verdict{}, err
	}

	v := &verifier{Auditor: a, options: options, prefix: ".", reported: map[Finding]bool{}}
	v.verdict = Verdict{Findings: []Finding{}, Notices: []Finding{}, Tombstones: []store.Tombstone{}}
	run := v.verifyWorkTree
	if options.Staged {
		run = v.verifyIndex
	}
	err := a.orFailure(run())

	slices.SortStableFunc(v.verdict.Findings, byLine)
	slices.SortStableFunc(v.verdict.Notices, byLine)
	v.verdict.Tombstones = maskTombstones(v.verdict.Tombstones)
	return v.verdict, err
}

func byLine(x, y Finding) int {
	return cmp.Or(cmp.Compare(x.File, y.File), cmp.Compare(x.Line, y.Line))
}

func maskTombstones(tombstones []store.Tombstone) []store.Tombstone {
	masked := append([]store.Tombstone{}, tombstones...)
	for i := range masked {
		masked[i].Reason = text.MaskSecrets(masked[i].Reason)
	}
	return masked
}

func (v *verifier) requires(gate string) bool {
	return slices.Contains(v.options.Require, gate)
}

func (v *verifier) add(findings ...Finding) {
	v.verdict.Findings = v.list(v.verdict.Findings, &v.verdict.Count, findings)
}

func (v *verifier) notice(notices ...Finding) {
	v.verdict.Notices = v.list(v.verdict.Notices, &v.verdict.NoticeCount, notices)
}

// list adds each finding once. Findings reach CI logs, so they show no secret.
func (v *verifier) list(listed []Finding, count *int, more []Finding) []Finding {
	for _, f := range more {
		f.File = path.Join(v.prefix, f.File)
		key := Finding{Code: f.Code, File: f.File, Line: f.Line, Message: f.Message}
		if v.reported[key] {
			continue
		}
		v.reported[key] = true

		*count++
		if len(listed) < maxFindings {
			f.Message = text.MaskSecrets(f.Message)
			listed = append(listed, f)
		}
	}
	return listed
}

// enter makes the paths of the findings that follow lead to a span's record.
func (v *verifier) enter(s span) {
	way, _ := filepath.Rel(v.root(), s.toRoot) // Both start at the top.
	v.prefix = filepath.ToSlash(way)
}
