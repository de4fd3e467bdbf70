package tool

import (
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
	Staged bool `json:"staged"`
}

func verify(c *call, r *VerifyRequest) (*VerifyResult, error) {
	verdict, err := audited(c, func(a *audit.Auditor) (audit.Verdict, error) { return a.Verify(r.Options) })
	if err != nil {
		if leftOut := c.leftOut(store.Dir); leftOut != nil {
			return nil, leftOut
		}
		return nil, err
	}

	result := &VerifyResult{Verdict: verdict, Staged: r.Staged}
	if verdict.Count > 0 {
		result.fail(store.Errorf("VERIFY_FAILED", "verify found %s", Count(verdict.Count, "problem")))
	}
	return result, nil
}
