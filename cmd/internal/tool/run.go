package tool

import (
	"path/filepath"
	"time"

	"scribe/cmd/internal/child"
	"scribe/cmd/internal/evidence"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/git"
	"scribe/store/logs"
	"scribe/store/projects"
)

// PrepareRunRequest comes before a command runs. No handler runs one: the shell
// does, between this request and a LogRunRequest, while nothing is open or locked.
type PrepareRunRequest struct {
	Scoped
	Words []string
	Check string // The item to tick if it passes.
}

// PreparedRun is what was settled before the command ran.
type PreparedRun struct {
	Reply

	run     evidence.Run
	item    string
	code    *git.Code
	codeErr error // Why there is no code.
}

func prepareRun(c *call, r *PrepareRunRequest) (*PreparedRun, error) {
	p, err := c.project()
	if err != nil {
		return nil, err
	}
	folder, err := c.folderOfRun()
	if err != nil {
		return nil, err
	}

	prepared := &PreparedRun{item: r.Check}
	prepared.run = evidence.Run{Time: c.now, Agent: c.agent(p), Project: p.Name, Command: evidence.CommandText(r.Words), Folder: folder}

	// Whatever would stop the entry or the tick is to stop the command.
	trial, err := logs.Seal(prepared.run.Entry(""))
	if err != nil {
		return nil, err
	}
	ticked, err := c.writeRun(true, p, trial, r.Check)
	if err != nil {
		return nil, err
	}
	if ticked != nil && ticked.ID != "" {
		prepared.item = ticked.ID
	}

	prepared.code, prepared.codeErr = evidence.Code(c.opened())
	return prepared, nil
}

// folderOfRun returns the session's folder as seen from the workspace's root, or "" for that.
func (c *call) folderOfRun() (string, error) {
	dir, err := filepath.EvalSymlinks(c.session.Dir)
	if err != nil {
		return "", store.FileError("open", c.session.Dir, err)
	}

	folder, err := filepath.Rel(c.workspace.Root(), dir)
	if folder == "." {
		folder = ""
	}
	return filepath.ToSlash(folder), err
}

// LogRunRequest logs how a prepared command ended.
type LogRunRequest struct {
	Scoped
	Prepared *PreparedRun  `json:"-"`
	Outcome  child.Outcome `json:"-"`
}

// RunResult is a run as it was logged. It is a failure if the command failed.
type RunResult struct {
	Reply
	evidence.Run

	Passed bool        `json:"passed"`
	Output string      `json:"output,omitempty"` // Its end, after a failure.
	Ticked *TickedItem `json:"ticked,omitempty"`
}

// TickedItem is the item that a run has ticked.
type TickedItem struct {
	ID   string `json:"id,omitempty"`
	Text string `json:"text"`
}

// RunFailed is the code of a RunResult whose command failed.
const RunFailed = "RUN_FAILED"

func logRun(c *call, r *LogRunRequest) (*RunResult, error) {
	p, err := c.project()
	if err != nil {
		return nil, err
	}
	result := c.describeRun(r.Prepared, r.Outcome)

	entry, err := logs.Seal(result.Entry(result.Output))
	if err != nil {
		return nil, err
	}
	result.ID = entry.ID

	item := r.Prepared.item
	if item != "" && (!result.Passed || result.Changed != "") {
		c.warn("%s was not ticked", item)
		item = ""
	}

	result.Ticked, err = c.writeRun(false, p, entry, item)
	if err != nil && item != "" {
		// The item may have gone while the command ran, and the run is still worth its entry.
		result.fail(err)
		result.Error = "the run is logged, but its item was not ticked: " + result.Error
		_, err = c.writeRun(false, p, entry, "")
	}

	if !result.Passed {
		result.fail(store.Errorf(RunFailed, "%s", entry.Message))
	} else if r.Outcome.Problem != nil {
		result.fail(store.Errorf("IO_ERROR", "the command passed, but some of its output is lost"))
	}
	return result, err
}

// describeRun looks at the code again, and warns of whatever keeps the run from being evidence.
func (c *call) describeRun(prepared *PreparedRun, outcome child.Outcome) *RunResult {
	run := prepared.run
	run.Time = c.now.UTC()
	run.ExitCode = outcome.ExitCode
	run.Signal = outcome.Signal
	run.Seconds = float64(outcome.Duration.Milliseconds()) / 1000
	if outcome.Problem != nil {
		c.warn("%s", evidence.Excerpt(outcome.Problem.Error(), ""))
	}

	err := prepared.codeErr
	var changed []string
	if err == nil {
		changed, err = prepared.code.Changes()
	}
	if err != nil {
		c.warn("this run proves nothing: %s", err)
	} else {
		run.Fingerprint = prepared.code.Fingerprint()
		run.Changed = evidence.NameFew(changed)
	}
	if run.Changed != "" {
		c.warn("this run proves nothing, since the code changed during it: %s", run.Changed)
	}

	if err := evidence.Place(c.opened(), &run); err != nil {
		c.warn("earlier runs could not be read: %s", err)
	}
	run.Time = run.Time.Truncate(time.Second)

	result := &RunResult{Run: run, Passed: run.Passed()}
	if !result.Passed {
		result.Output = evidence.Excerpt(outcome.Output, c.workspace.Root())
	}
	return result
}

// writeRun adds a run's entry and ticks an item, if one is named, as one change.
func (c *call) writeRun(dryRun bool, p *projects.Project, entry logs.Entry, item string) (ticked *TickedItem, err error) {
	progress := c.library(p).Logs[0]
	err = c.apply(dryRun, func(plan *store.Plan) (err error) {
		plan.Before(func() error { return c.registry.CheckPresent(p) })
		if err := progress.Append(c.workspace, plan, c.writer(p).LogHeader, []byte(entry.Line+"\n")); err != nil {
			return err
		}
		if item != "" {
			ticked, err = c.planTick(c.editor(p, plan), item, evidence.Run{ID: entry.ID}.Proof())
		}
		return err
	})

	if err != nil {
		return nil, err
	}
	return ticked, nil
}

func (c *call) planTick(editor *docs.Editor, item, proof string) (*TickedItem, error) {
	tick := &UpdateItemsRequest{Target: item}
	tick.Status = "done"
	tick.Proof = &proof

	edited, err := tick.plan(c, editor)
	if err != nil {
		return nil, err
	}
	return &TickedItem{ID: edited.Items[0].ID, Text: edited.Items[0].Text}, nil
}
