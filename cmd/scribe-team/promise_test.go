package main

import (
	"flag"
	"testing"

	"scribe/cmd/internal/promisetest"
	"scribe/cmd/internal/shell"
)

var update = flag.Bool("update", false, "add what is new to the pinned interface")

func TestTheInterfaceOnlyGrows(t *testing.T) {
	lines := promisetest.Interface{}
	lines.AddCommands(root(shell.New()))
	lines.AddReply("bootstrap", bootstrapResult{})
	lines.AddReply("push", pushResult{})
	lines.AddReply("status", statusResult{})
	lines.AddReply("show", showResult{})
	lines.AddReply("restore", restoreResult{})
	lines.AddReply("import", importResult{})
	lines.AddReply("backup", backupResult{})
	lines.AddReply("metrics", metricsResult{})
	lines.AddReply("soak", soakResult{})
	lines.Check(t, "../../testdata/interface-team.txt", *update)
}
