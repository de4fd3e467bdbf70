package shell

import (
	"bytes"
	"io"

	"scribe/cmd/internal/view"
)

// Streaming returns stdout for work that writes as it goes. Print must follow.
func (e *Env) Streaming() io.Writer {
	return stream{env: e, isTerminal: IsTerminal(e.Stdout), reachesRunner: ReachesRunner(e.Stdout)}
}

type stream struct {
	env           *Env
	isTerminal    bool
	reachesRunner bool
}

func (s stream) Write(data []byte) (int, error) {
	if s.isTerminal {
		s.env.Hush()
	}
	if !s.reachesRunner {
		return s.env.Stdout.Write(data)
	}

	// Only a whole line can be made inert, so the start of the next one waits.
	end := bytes.LastIndexByte(data, '\n') + 1
	if end > 0 {
		s.env.unfinished.Write(data[:end])
		if _, err := io.WriteString(s.env.Stdout, s.env.takeUnfinished()); err != nil {
			return 0, err
		}
	}
	s.env.unfinished.Write(data[end:])
	return len(data), nil
}

// takeUnfinished returns what a stream has held back, made inert.
func (e *Env) takeUnfinished() string {
	defer e.unfinished.Reset()
	return view.Inert(e.unfinished.String())
}
