package tool

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/docs"
)

// BatchResult has the result of each step, and each document's whole change.
type BatchResult struct {
	Reply
	Action  string        `json:"action"`
	DryRun  bool          `json:"dry_run"`
	Count   int           `json:"count"`
	Results []*EditResult `json:"results"`
	Diff    string        `json:"diff" compact:"-"`
}

const maxSteps = 1000

func runBatch(c *call, r *DocsRequest) (Result, error) {
	var options struct {
		Operations []args.Object `json:"operations" arg:"required"`
	}
	if err := r.options(c, &options); err != nil {
		return nil, err
	}
	steps, err := r.steps(c, options.Operations)
	if err != nil {
		return nil, err
	}
	result := &BatchResult{Action: r.Action, DryRun: r.DryRun, Count: len(steps)}
	err = c.edit(r.DryRun, func(editor *docs.Editor) error {
		result.Results = nil
		for i, step := range steps {
			done, err := runStep(c, editor, step)
			if err != nil {
				return within(stepName(i, step), err)
			}
			result.Results = append(result.Results, done)
		}
		return nil
	})
	if err == nil {
		result.Diff = c.boundDiff(wholeDiff(result.Results))
	}
	return result, err
}

func (r *DocsRequest) steps(c *call, operations []args.Object) ([]*DocsRequest, error) {
	if len(operations) == 0 {
		return nil, store.Invalid("the batch has no operations")
	}
	if len(operations) > maxSteps {
		return nil, store.Errorf("LIMIT_EXCEEDED", "the batch has %d steps, more than the limit of %d", len(operations), maxSteps)
	}
	steps := make([]*DocsRequest, len(operations))
	ifHash := r.IfHash
	for i, operation := range operations {
		step := &DocsRequest{}
		err := c.decoder.Decode("operations.", operation, step)
		differs := func(own, batch string) bool { return own != "" && own != batch }
		strays := differs(step.Project, c.named) || differs(step.Agent, c.common.Agent) || differs(step.RepoRoot, r.RepoRoot)
		if err == nil && (strays || (step.DryRun && !r.DryRun)) {
			err = store.Invalid("dry_run, project, agent and repo_root belong to the whole batch")
		}
		if err != nil {
			return nil, within(stepName(i, step), err)
		}
		step.DryRun = r.DryRun
		if step.name() == "" {
			step.Doc = r.name()
		}
		if step.name() == r.name() { // The batch's hash is of its document before the first step.
			step.IfHash = cmp.Or(step.IfHash, ifHash)
			ifHash = ""
		}
		steps[i] = step
	}
	if ifHash != "" {
		return nil, store.Invalid("the batch has a patch_source_hash, but no step edits its document")
	}
	return steps, nil
}

func runStep(c *call, editor *docs.Editor, step *DocsRequest) (*EditResult, error) {
	a, err := step.action(c)
	switch {
	case err != nil:
		return nil, err
	case a.name == "batch":
		return nil, store.Errorf("BATCH_NESTED", "a batch cannot hold another batch")
	case a.write == nil:
		return nil, store.Invalid("%s only reads, so it cannot be a step of a batch", a.name)
	}
	done, err := a.write(c, editor, step)
	if err != nil {
		return nil, err
	}
	if done.Code != "" {
		return nil, store.Errorf(done.Code, "%s", done.Error)
	}
	done.OK = true
	done.Diff = "" // The batch has one diff for all.
	return done, nil
}

func stepName(i int, step *DocsRequest) string {
	return strings.TrimSuffix("step "+strconv.Itoa(i+1)+" ("+step.Action+")", " ()")
}

func wholeDiff(results []*EditResult) string {
	var diff strings.Builder
	for i, first := range results {
		same := func(r *EditResult) bool { return r.Path == first.Path }
		if slices.ContainsFunc(results[:i], same) {
			continue
		}
		whole := first.outcome
		for _, later := range results[i:] {
			if same(later) {
				whole.After = later.outcome.After
			}
		}
		diff.WriteString(diffOf(whole))
	}
	return diff.String()
}
