package tool

import (
	"slices"

	"scribe/cmd/internal/evidence"
	"scribe/store"
	"scribe/store/audit"
)

// VerifyRequest checks the record of all projects.
type VerifyRequest struct {
	Common
	audit.Options
}

// VerifyResult fails if there is any finding.
type VerifyResult struct {
	Reply
	audit.Verdict
	Staged   bool               `json:"staged"`
	Evidence []evidence.Command `json:"evidence,omitempty"` // What passed on the code, if the gate was asked for.
}

// gateEvidence is the one gate that the auditor does not know.
const gateEvidence = "evidence"

func verify(c *call, r *VerifyRequest) (*VerifyResult, error) {
	if err := r.CheckGates(gateEvidence); err != nil {
		return nil, err
	}
	options := r.Options
	options.Require = slices.DeleteFunc(slices.Clone(r.Require), func(gate string) bool { return gate == gateEvidence })

	verdict, err := audited(c, func(a *audit.Auditor) (audit.Verdict, error) { return a.Verify(options) })
	if err != nil {
		if leftOut := c.leftOut(store.Dir); leftOut != nil {
			return nil, leftOut
		}
		return nil, err
	}

	result := &VerifyResult{Verdict: verdict, Staged: r.Staged}
	if slices.Contains(r.Require, gateEvidence) {
		found, err := evidence.Verify(c.opened(), r.Staged)
		if err != nil {
			return nil, err
		}
		result.addEvidence(found)
	}

	if result.Count > 0 {
		result.fail(store.Errorf("VERIFY_FAILED", "verify found %s", Count(result.Count, "problem")))
	}
	return result, nil
}

func (r *VerifyResult) addEvidence(found evidence.Verdict) {
	r.Evidence = found.Passed
	r.Findings = append(r.Findings, found.Findings...)
	r.Count += len(found.Findings)
	r.Notices = append(r.Notices, found.Notices...)
	r.NoticeCount += len(found.Notices)
}
