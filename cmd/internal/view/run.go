package view

import (
	"strconv"
	"time"

	"scribe/cmd/internal/tool"
)

// run is one line, since it follows the command's own output.
func (p *page) run(r *tool.RunResult) {
	mark := p.paint(green, "✓")
	ending := "passed"
	switch {
	case r.Signal != "":
		mark = p.paint(red, "✗")
		ending = "ended by " + r.Signal
	case !r.Passed:
		mark = p.paint(red, "✗")
		ending = "failed with exit code " + strconv.Itoa(r.ExitCode)
	case !r.Counts():
		mark = p.paint(yellow, "!")
	}

	ticked := ""
	if r.Ticked != nil {
		ticked = "; ticked " + strconv.Quote(tool.Clip(r.Ticked.Text, 60))
	}

	took := time.Duration(r.Seconds * float64(time.Second)).Round(time.Millisecond)
	p.line("%s scribe: %s in %s, logged as %s%s", mark, ending, took.String(), r.ID, ticked)
}
