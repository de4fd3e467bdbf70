package tool_test

import (
	"flag"
	"testing"

	"scribe/cmd/internal/promisetest"
	"scribe/cmd/internal/tool"
)

var update = flag.Bool("update", false, "add the new lines to the pinned file")

func TestTheActionsOfManageDocsOnlyGrow(t *testing.T) {
	lines := promisetest.Interface{}
	for _, line := range tool.DescribeActions() {
		lines[line] = true
	}

	lines.Check(t, "../../../testdata/interface-docs.txt", *update)
}
