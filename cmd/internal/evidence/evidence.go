// Package evidence tells what was run on the code from what was only claimed.
//
// A run is an ordinary entry of a progress log, with the fingerprint of the code
// that it ran on. Of the runs of one command on one code, the last decides. The
// code is the repository's, so the runs of all projects count. A run during which
// the code changed, and an entry that fails its checksum, count for nothing.
//
// Most callers need only Summarize.
package evidence

import (
	"cmp"
	"slices"
	"strings"

	"scribe/store/logs"
)

// State is what the record shows about a command, a tick or an entry.
type State string

// The states, the most urgent first.
const (
	Failed       State = "failed"
	Passed       State = "passed"
	Stale        State = "stale"
	FailedBefore State = "failed_before"
	Unproven     State = "unproven" // The code changed during each run, or has no fingerprint.
	Claimed      State = "claimed"
)

// States lists the states, the most urgent first.
func States() []State {
	return []State{Failed, Passed, Stale, FailedBefore, Unproven, Claimed}
}

// Words returns the state as people are told it.
func (s State) Words() string {
	switch s {
	case Failed:
		return "failed on this code"
	case Passed:
		return "passed on this very code"
	case Stale:
		return "passed, but the code has changed"
	case FailedBefore:
		return "failed, and the code has changed"
	case Unproven:
		return "ran, but proves nothing"
	}
	return "only claimed in words"
}

// Command is the state of one command.
type Command struct {
	Name  string `json:"command"`
	State State  `json:"state"`
	Run   Run    `json:"run"` // The one that decides.
}

// Ledger is the runs of a record, held against one code.
type Ledger struct {
	// Fingerprint is that of the code. It is empty if there is no run, or if
	// Problem says why it could not be taken.
	Fingerprint string
	Problem     error

	projects []logs.ProjectLogs
	runs     []Run // The oldest first.
	commands map[string]Command
	byStart  map[string][]Run // By the first digits of the ID.
}

// shortestID is the fewest digits by which a text can name a run.
const shortestID = 7

func newLedger(runs []Run, fingerprint string) *Ledger {
	l := &Ledger{Fingerprint: fingerprint, runs: runs, commands: map[string]Command{}, byStart: map[string][]Run{}}
	slices.SortFunc(runs, oldestFirst)

	for _, run := range runs {
		start := run.ID[:shortestID]
		l.byStart[start] = append(l.byStart[start], run)

		next := Command{Name: run.Name(), State: l.stateOf(run), Run: run}
		if weight(next.State) >= weight(l.commands[next.Name].State) {
			l.commands[next.Name] = next
		}
	}
	return l
}

// oldestFirst does not depend on where the lines stand, so every clone agrees.
// Of two runs that ended at one instant, the failure has the last word.
func oldestFirst(a, b Run) int {
	if a.Order != b.Order {
		return cmp.Compare(a.Order, b.Order)
	}
	if a.Passed() == b.Passed() {
		return strings.Compare(a.ID, b.ID)
	}
	if a.Passed() {
		return -1
	}
	return 1
}

func (l *Ledger) stateOf(run Run) State {
	isOnThisCode := run.Fingerprint == l.Fingerprint
	switch {
	case !run.Counts() || l.Fingerprint == "":
		return Unproven
	case isOnThisCode && run.Passed():
		return Passed
	case isOnThisCode:
		return Failed
	case run.Passed():
		return Stale
	}
	return FailedBefore
}

// weight says which runs a later one outranks: those that weigh no more.
func weight(s State) int {
	switch s {
	case Passed, Failed:
		return 2
	case Stale, FailedBefore:
		return 1
	}
	return 0
}

// Commands returns the state of each command: the most urgent first, and then the latest.
func (l *Ledger) Commands() []Command {
	commands := make([]Command, 0, len(l.commands))
	for _, command := range l.commands {
		commands = append(commands, command)
	}

	slices.SortFunc(commands, func(a, b Command) int {
		return cmp.Or(byUrgency(a.State, b.State), oldestFirst(b.Run, a.Run))
	})
	return commands
}

func byUrgency(a, b State) int {
	return slices.Index(States(), a) - slices.Index(States(), b)
}

// Backing is what stands behind a tick or an entry.
type Backing struct {
	State   State  `json:"state"`
	Command string `json:"command,omitempty"`
	RunID   string `json:"run_id,omitempty"` // The run that decides, which may be later than the one named.
}

// Judge returns what backs a proof or an entry's text. That is the command of a
// run whose ID it has, so running the command again renews a tick. Of several
// runs, the one that shows the least decides.
func (l *Ledger) Judge(text string) Backing {
	var found []Backing
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !strings.ContainsRune("0123456789abcdef", r) }) {
		if len(word) < shortestID {
			continue
		}
		for _, run := range l.byStart[word[:shortestID]] {
			if strings.HasPrefix(run.ID, word) {
				found = append(found, l.backingOf(run))
			}
		}
	}
	if len(found) == 0 {
		return Backing{State: Claimed}
	}

	worstFirst := []State{Failed, FailedBefore, Unproven, Stale, Passed}
	return slices.MinFunc(found, func(a, b Backing) int {
		return slices.Index(worstFirst, a.State) - slices.Index(worstFirst, b.State)
	})
}

func (l *Ledger) backingOf(named Run) Backing {
	command := l.commands[named.Name()]
	return Backing{State: command.State, Command: command.Name, RunID: command.Run.ID}
}
