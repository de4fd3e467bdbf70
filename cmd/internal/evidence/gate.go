package evidence

import (
	"cmp"
	"slices"
	"strings"

	"scribe/cmd/internal/record"
	"scribe/store"
	"scribe/store/audit"
	"scribe/store/config"
	"scribe/store/git"
	"scribe/store/text"
)

// Verdict is the outcome of "verify --require evidence".
type Verdict struct {
	Passed   []Command
	Findings []audit.Finding
	Notices  []audit.Finding

	needsAll bool // The settings name the commands, so one pass is not enough.
}

// Verify holds the work tree, or the index, to the gate.
func Verify(r record.Record, staged bool) (Verdict, error) {
	required, err := r.Settings.Evidence()
	if err != nil {
		return Verdict{}, err
	}

	read := Read
	if staged {
		read = ReadStaged
	}
	ledger, err := read(r)
	if err != nil {
		return Verdict{}, err
	}
	if ledger.Problem != nil {
		return Verdict{}, ledger.Problem
	}

	verdict := ledger.gate(required)
	if staged && len(verdict.Passed) > 0 {
		err = git.At(r.Workspace.Root()).ReadStaged(func(files store.Files) error {
			return ledger.requireStaged(&verdict, r.Workspace.At(files), files)
		})
	}
	return verdict, err
}

// gate wants each required command to have passed on the code. If none is
// required, any will do, but none that passed may have failed since.
func (l *Ledger) gate(required []string) (v Verdict) {
	names := l.passedOnce()
	if len(required) > 0 {
		names = distinctNames(required)
		v.needsAll = true
	}

	for _, name := range names {
		command, hasRun := l.commands[name]
		switch {
		case !hasRun:
			v.Findings = append(v.Findings, l.neverRun(name))
		case command.State == Passed:
			v.Passed = append(v.Passed, command)
		default:
			v.Findings = append(v.Findings, l.findingOf(command))
		}
	}

	all := l.Commands()
	if len(names) == 0 {
		v.Findings = append(v.Findings, l.nothingPassed(all))
		return v
	}

	for _, command := range all {
		if command.State == Failed && !slices.Contains(names, command.Name) {
			v.Notices = append(v.Notices, l.findingOf(command))
		}
	}
	return v
}

// distinctNames writes the commands of the settings as a run's entry would.
func distinctNames(required []string) []string {
	var names []string
	for _, command := range required {
		if name := storable(strings.TrimSpace(command)); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// passedOnce lists the commands that passed on the code, whatever came later.
func (l *Ledger) passedOnce() []string {
	var names []string
	for _, run := range l.runs {
		if l.stateOf(run) == Passed && !slices.Contains(names, run.Name()) {
			names = append(names, run.Name())
		}
	}
	return names
}

func (l *Ledger) findingOf(command Command) audit.Finding {
	f := audit.Finding{
		Code:    "EVIDENCE_MISSING",
		File:    l.fileOf(command.Run),
		Line:    1,
		Message: command.Name + ": " + command.State.Words(),
		Hint:    "run it on this code with scribe run",
	}

	switch {
	case command.State == Failed:
		f.Code = "EVIDENCE_FAILED"
		f.Hint = "scribe log show " + command.Run.ID + " has the end of its output"
	case command.State == Stale:
		f.Code = "EVIDENCE_STALE"
	case command.Run.Changed != "":
		f.Message += ", since the run changed " + command.Run.Changed
		f.Hint = "have git ignore what the command writes, and run it again"
	}

	f.Message = text.MaskSecrets(f.Message)
	return f
}

func (l *Ledger) neverRun(name string) audit.Finding {
	f := audit.Finding{
		Code:    "EVIDENCE_MISSING",
		File:    config.File,
		Line:    1,
		Message: name + ": the setting evidence asks for it, and it was never run",
		Hint:    "run it with scribe run",
	}
	if passed := l.passedOnce(); len(passed) > 0 {
		f.Hint += "; commands are compared as text, and what passed on this code is: " + NameFew(passed)
	}
	return f
}

// nothingPassed tells of the command that came nearest, if there is any.
func (l *Ledger) nothingPassed(commands []Command) audit.Finding {
	const lead = "no run has passed on this code"

	if len(commands) == 0 {
		return audit.Finding{Code: "EVIDENCE_MISSING", File: l.fileOf(Run{}), Line: 1, Message: lead, Hint: "scribe run -- COMMAND"}
	}
	f := l.findingOf(commands[0])
	f.Message = lead + "; " + f.Message
	return f
}

// fileOf returns the progress log of a run's project, or else the first.
func (l *Ledger) fileOf(run Run) string {
	file := ""
	for _, p := range l.projects {
		if file == "" || p.Project.Name == run.Project {
			file = p.Logs[0].Path
		}
	}
	return cmp.Or(file, store.Dir)
}
