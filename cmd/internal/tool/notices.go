package tool

import (
	"scribe/cmd/internal/doctor"
	"scribe/store"
)

// noteElsewhere names the workspace of a call that a server did not run in its own.
func (c *call) noteElsewhere(reply *Reply) {
	if !c.session.Server || reply.Workspace == c.session.Dir {
		return
	}
	if own, _, err := store.FindRoot(c.session.Dir); err != nil || own != reply.Workspace {
		reply.WorkedIn = reply.Workspace
	}
}

// warnOfBackend tells a caller, once, that the database which its settings name is not written.
func (c *call) warnOfBackend() {
	if c.session.toldOfBackend || !c.fromJSON || c.settings == nil || !c.settings.ExpectsDatabase() {
		return
	}

	c.session.toldOfBackend = true
	if c.tool.traits&selfOpening == 0 { // The doctor has a check for it.
		c.warn("%s; %s", doctor.DatabaseIsNotWritten, doctor.PushToDatabase)
	}
}

// reportWait passes on, as progress, that the call waits for a lock or no longer does.
func (c *call) reportWait(lock string) {
	switch report := c.session.Progress; {
	case report == nil:
	case lock == "":
		report("working", 0, 0)
	default:
		report("waiting for "+lock, 0, 0)
	}
}
