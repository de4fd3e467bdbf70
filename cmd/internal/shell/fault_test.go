package shell

import (
	"bytes"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
)

// unshowable is a result that has neither JSON nor a view that works.
type unshowable struct {
	tool.Reply
	Channel chan int `json:"channel"`
}

func (*unshowable) View(view.Page) { panic("no view") }

func TestAFaultInShowingAResultIsAnErrorThatSaysTheWorkIsDone(t *testing.T) {
	for _, format := range []string{tool.Readable, tool.Structured, tool.Both} {
		var out bytes.Buffer
		env := New()
		env.Stdout = &out
		env.Stderr = &out
		command := &cli.Command{Action: func(*cli.Context) error { return env.Print(&unshowable{Reply: tool.Reply{OK: true}}) }}

		code := env.Main(command, []string{"--format", format})
		if code != 1 || !strings.Contains(out.String(), "the operation succeeded") || !strings.Contains(out.String(), "INTERNAL_ERROR") {
			t.Errorf("as %s it exits with %d: %s", format, code, &out)
		}
	}
}
