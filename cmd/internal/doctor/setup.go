package doctor

import (
	"fmt"
	"strings"

	"scribe/cmd/internal/wording"
	"scribe/store/audit"
	"scribe/store/git"
	"scribe/store/install"
	"scribe/store/search"
)

func (v *Visit) checkGit() {
	if !git.At(v.Workspace.Root()).Exists() {
		v.note("git", Advice, "this is no git repository, so merges, verify --base and why have no history to use", "git init")
		return
	}

	v.checkExclusions()
	v.checkInstall()
}

// checkExclusions finds the ignore rules that keep the record out of git.
func (v *Visit) checkExclusions() {
	auditor, err := audit.New(v.Workspace, v.Settings)
	if err != nil {
		v.fail("ignore rules", err)
		return
	}
	defer auditor.Close()

	exclusions, err := auditor.Exclusions()
	if err != nil {
		v.fail("ignore rules", err)
	}

	for _, e := range exclusions {
		finding := e.Finding()
		switch {
		case e.Mendable:
			v.mend("ignore rules", Problem, finding.Message, v.admit)
		case e.OnPurpose:
			v.note("ignore rules", Advice, finding.Message, finding.Hint)
		default:
			v.note("ignore rules", Problem, finding.Message, finding.Hint)
		}
	}
}

func (v *Visit) admit() error {
	_, err := audit.Admit(v.Workspace, v.Settings)
	return err
}

func (v *Visit) checkInstall() {
	setup, err := install.Plan(v.Workspace, v.Clients)
	if err != nil {
		v.fail("install", err)
		return
	}

	for _, step := range setup.Steps {
		name := strings.TrimSpace(step.Client + " " + step.Name)
		switch step.State {
		case install.Present:
			v.note(name, Fine, "installed", "")
		case install.Manual:
			v.note(name, Advice, step.Reason, "scribe install shows what to add")
		case install.Skipped:
			v.note(name, Fine, step.Reason, "")
		default:
			v.note(name, Advice, "not installed, or out of date", "scribe install --commit")
		}
	}
}

func (v *Visit) checkSearch() {
	endpoint := v.Search.Endpoint
	if endpoint.URL == "" {
		table := search.Builtin()
		v.note("search", Fine, fmt.Sprintf("ready, with the built-in model %s (%d words)", table.Name, table.Words), "")
		return
	}

	dimensions, err := endpoint.Check()
	if err != nil {
		v.note("search", Advice, "the built-in model answers, since the embeddings endpoint does not: "+err.Error(),
			"start that server, or unset SCRIBE_EMBEDDINGS_URL")
		return
	}

	cached := wording.Count(search.Cached(v.Search).Vectors, "vector")
	v.note("search", Fine, fmt.Sprintf("ready, with %s (%d dimensions, %s cached)", endpoint.Model, dimensions, cached), "")
}
