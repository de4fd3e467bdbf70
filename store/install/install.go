// Package install connects a workspace to git and to coding agents: a merge
// driver, two hooks, ignore rules for formatters, a block in AGENTS.md, and each
// client's MCP entry, hooks and import of AGENTS.md.
//
// Its invariants:
//
//   - Plan writes nothing, and Apply writes only inside the repository.
//   - What is in a file stays, byte for byte. A file that cannot be changed
//     safely is left alone, and its step says what to add by hand.
//   - Installing twice changes nothing, and removing undoes installing.
//   - Nothing that a clone brings, be it a receipt or a link, chooses which
//     file is written or deleted, or what goes into a hook or a client's settings.
package install

import (
	"path"
	"path/filepath"
	"slices"

	"scribe/store"
	"scribe/store/git"
)

// Options say what to plan.
type Options struct {
	// Clients names the clients. Without any, install takes those in use in the
	// workspace, and Remove takes all.
	Clients []string
	// AlsoCodex adds Codex to the clients, however they were chosen.
	AlsoCodex bool
	// Remove plans the undoing. The parts that clients share stay as long as a
	// client that is not being removed has an entry.
	Remove bool
}

// State is where a part stands.
type State string

// The states of a plan. Apply turns each that starts with To into its outcome.
const (
	Present  State = "present"
	Absent   State = "absent" // There is nothing to remove.
	ToAdd    State = "to_add"
	ToUpdate State = "to_update"
	ToRemove State = "to_remove"
	Manual   State = "manual"  // A person must do it.
	Skipped  State = "skipped" // It does not apply here, or the user has their own.
	Added    State = "added"
	Updated  State = "updated"
	Removed  State = "removed"
)

// Step is one part of the set-up.
type Step struct {
	Name   string `json:"name"`
	Client string `json:"client,omitempty"`
	// File is relative to the workspace, or absolute if it lies outside it.
	File  string `json:"file,omitempty"`
	State State  `json:"state"`
	// Reason explains a Manual or Skipped step, and a change that has no Diff.
	Reason string `json:"reason,omitempty"`
	// Line is the text that a person should add or take out in a Manual step.
	Line string `json:"line,omitempty"`
	Diff string `json:"diff,omitempty"`
}

// Setup is a plan, to show, check or apply.
type Setup struct {
	Clients []string `json:"clients"`
	Steps   []Step   `json:"steps"`

	w      *store.Workspace
	repo   git.Repo
	remove bool
	top    string // Of the work tree; without one, the workspace's root.
	// neighbour is, on removal, another workspace of the work tree that is installed.
	neighbour string
	files     []*file
	actions   []func() error // Changes to other things than files.
}

// Plan works out what installing, or removing, would change.
func Plan(w *store.Workspace, options Options) (*Setup, error) {
	chosen, others, err := chooseClients(w, options)
	if err != nil {
		return nil, err
	}

	s := &Setup{
		Clients: []string{},
		Steps:   []Step{},
		w:       w,
		repo:    git.At(w.Root()),
		remove:  options.Remove,
		top:     w.Root(),
	}
	shared := !s.remove || !slices.ContainsFunc(others, s.hasEntry)
	if shared {
		if err := s.planGit(); err != nil {
			return nil, err
		}
		s.planFormatters()
		s.planPart(instructions())
	}

	for _, c := range chosen {
		if s.remove && len(options.Clients) == 0 && !s.isMentioned(c) {
			continue
		}

		s.Clients = append(s.Clients, c.name)
		for _, p := range s.partsOf(c) {
			s.planPart(p)
		}
	}

	if s.remove {
		s.recallOriginals()
	}
	if shared {
		s.planScaffold()
	}
	return s, nil
}

func (s *Setup) planGit() error {
	folders, err := s.repo.Folders()
	if err != nil {
		s.planWithoutGit(err)
		return nil
	}

	if _, inTree := below(realPath(folders.Top), s.w.Root()); inTree {
		s.top = realPath(folders.Top)
	}
	if s.remove {
		if s.neighbour, err = s.findNeighbour(); err != nil {
			return err
		}
	}

	if err := s.planDriver(folders); err != nil {
		return err
	}
	if err := s.planName(folders); err != nil {
		return err
	}
	return s.planHooks(folders)
}

// planWithoutGit adds the steps that need git, given why it did not answer.
func (s *Setup) planWithoutGit(err error) {
	step := Step{State: Skipped}
	switch store.CodeOf(err) {
	case "GIT_NOT_FOUND":
		step.Reason = "git is not on the PATH"
	case "NOT_A_GIT_REPOSITORY":
		step.Reason = "the workspace is not in a git repository"
	default:
		step.State = Manual
		step.Reason = err.Error()
	}

	for _, name := range []string{driverStep, nameStep, hookStep(commitHook), hookStep(mergeHook)} {
		step.Name = name
		s.Steps = append(s.Steps, step)
	}
}

// findNeighbour returns another workspace that git tracks and whose agents have our instructions, or "".
func (s *Setup) findNeighbour() (string, error) {
	formats, err := git.At(s.top).TrackedNamed(store.Dir + "/format")
	for _, format := range formats {
		dir := path.Dir(path.Dir(format))
		root := filepath.Join(s.top, dir)

		agents, _, _ := readFile(filepath.Join(root, instructionsFile))
		if root != s.w.Root() && instructions().isIn(agents) {
			return dir, nil
		}
	}
	return "", err
}

// Changes counts the steps that Apply would make.
func (s *Setup) Changes() int {
	count := 0
	for _, step := range s.Steps {
		if step.State != step.State.outcome() {
			count++
		}
	}
	return count
}

// Complete reports whether nothing is left to do, for Apply or by hand.
func (s *Setup) Complete() bool {
	return s.Changes() == 0 && !slices.ContainsFunc(s.Steps, func(step Step) bool { return step.State == Manual })
}

func (s State) outcome() State {
	switch s {
	case ToAdd:
		return Added
	case ToUpdate:
		return Updated
	case ToRemove:
		return Removed
	}
	return s
}
