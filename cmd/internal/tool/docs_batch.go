package tool

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/docs"
)

// BatchRequest makes several edits, all of them or none. Its document is that
// of the steps which name none, and its hash is of that before the first step.
type BatchRequest struct {
	DocEdit
	BatchOptions
}

// BatchOptions has the steps, each the arguments of manage_docs.
type BatchOptions struct {
	Steps []args.Object `json:"operations" arg:"required"`
}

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

func (r *BatchRequest) metadata() any { return &r.BatchOptions }

func (r *BatchRequest) decode(d *args.Decoder, from *DocsRequest) error {
	r.DocEdit = from.docEdit()
	return from.decodeMetadata(d, r)
}

func runBatch(c *call, r *BatchRequest) (*BatchResult, error) {
	steps, err := r.decodeSteps(c)
	if err != nil {
		return nil, err
	}

	result := &BatchResult{Action: "batch", DryRun: r.DryRun, Count: len(steps)}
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
	if err != nil {
		return nil, err
	}

	result.Diff = c.boundDiff(wholeDiff(result.Results))

	return result, nil
}

func (r *BatchRequest) decodeSteps(c *call) ([]*DocsRequest, error) {
	if len(r.Steps) == 0 {
		return nil, store.Invalid("the batch has no %s", c.inCallersWords("steps", "operations"))
	}
	if len(r.Steps) > maxSteps {
		return nil, store.Errorf("LIMIT_EXCEEDED", "the batch has %d steps, more than the limit of %d", len(r.Steps), maxSteps)
	}

	steps := make([]*DocsRequest, len(r.Steps))
	unusedHash := r.IfHash
	for i, object := range r.Steps {
		step := &DocsRequest{}
		if err := r.decodeStep(c, object, step); err != nil {
			return nil, within(stepName(i, step), err)
		}

		if step.name() == r.Doc {
			step.IfHash = cmp.Or(step.IfHash, unusedHash)
			unusedHash = ""
		}
		steps[i] = step
	}

	if unusedHash != "" {
		return nil, store.Invalid("the batch has %s, but no step edits its document", c.inCallersWords("--if-hash", "a patch_source_hash"))
	}

	return steps, nil
}

func (r *BatchRequest) decodeStep(c *call, object args.Object, step *DocsRequest) error {
	if err := c.decoder.Decode("operations.", object, step); err != nil {
		return err
	}

	differs := func(own, batch string) bool { return own != "" && own != batch }
	hasOwnScope := differs(step.Project, c.named) || differs(step.Agent, c.common.Agent) || differs(step.RepoRoot, r.RepoRoot)
	if hasOwnScope || (step.DryRun && !r.DryRun) {
		return store.Invalid("dry_run, project, agent and repo_root belong to the whole batch")
	}

	step.DryRun = r.DryRun
	if step.name() == "" {
		step.Doc = r.Doc
	}

	return nil
}

func runStep(c *call, editor *docs.Editor, step *DocsRequest) (*EditResult, error) {
	request, err := step.action(c)
	if err != nil {
		return nil, err
	}
	if _, isBatch := request.(*BatchRequest); isBatch {
		return nil, store.Errorf("BATCH_NESTED", "a batch cannot hold another batch")
	}
	edit, isEdit := request.(editRequest)
	if !isEdit {
		return nil, store.Invalid("%s only reads, so it cannot be a step of a batch", step.Action)
	}

	if err := edit.decode(&c.decoder, step); err != nil {
		return nil, err
	}
	done, err := edit.plan(c, editor)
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
	if step.Action == "" {
		return fmt.Sprintf("step %d", i+1)
	}

	return fmt.Sprintf("step %d (%s)", i+1, step.Action)
}

// wholeDiff has, for each document, the change from before its first step to after its last.
func wholeDiff(results []*EditResult) string {
	var diff strings.Builder
	for i, first := range results {
		isSameDoc := func(r *EditResult) bool { return r.Path == first.Path }
		if slices.ContainsFunc(results[:i], isSameDoc) {
			continue
		}

		whole := first.outcome
		for _, later := range results[i:] {
			if isSameDoc(later) {
				whole.After = later.outcome.After
			}
		}
		diff.WriteString(diffOf(whole))
	}

	return diff.String()
}
