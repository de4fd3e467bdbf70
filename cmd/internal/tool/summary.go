package tool

import "scribe/store/logs"

// summarizeLogs has the call's queries share one reading of each log, until done.
// It is for a handler that writes to no log. A read-only session uses a summary
// that is there, and saves none.
func (c *call) summarizeLogs() (done func()) {
	return logs.Summarize(c.workspace, !c.session.ReadOnly)
}
