package commits

import "testing"

func TestTrailersGoAndReasonsStay(t *testing.T) {
	for body, want := range map[string]string{
		"":                                       "",
		"Signed-off-by: Ana <ana@example.com>\n": "",
		"It timed out.\n\nChange-Id: I12\nReviewed-by: Bo\n":                         "It timed out.",
		"It timed out.\r\n\r\nCo-authored-by: Bo <bo@example.com>\r\n":               "It timed out.",
		"It timed out.\nSigned-off-by: Ana <ana@example.com>":                        "It timed out.",
		"It timed out.\n\nFixes: 12ab (\"Add a\n  queue\")\nTicket: PAY-7":           "It timed out.",
		"It timed out.\n\nCc: Bo\n\n(cherry picked from commit 12ab)":                "It timed out.",
		"* One\n\nAcked-by: A <a@example.com>\n\n* Two\n\n---------\n\nRefs: #4, #5": "* One\n\n* Two",
		"Reason: the bank is slow\nSigned-off-by: Ana <ana@example.com>":             "Reason: the bank is slow",
		"Trade-off: slower, but safe":                                                "Trade-off: slower, but safe",
		"Fixes: the queue is drained twice\nFixes: #1, #2, #3 and #4":                "Fixes: the queue is drained twice",
		"Follow-on: drop the old cache\nHelped-by: Ana de la Cruz":                   "Follow-on: drop the old cache",
		"Why: speed": "Why: speed",
		"There was one cause of the\nfailure: DNS":         "There was one cause of the\nfailure: DNS",
		"Link: https://example.com\n\nThat page is wrong.": "Link: https://example.com\n\nThat page is wrong.",
		"Run it so:\n\n    make all\n":                     "Run it so:\n\n    make all",
	} {
		if got := WithoutTrailers(body); got != want {
			t.Errorf("%q gives %q, not %q", body, got, want)
		}
	}
}
