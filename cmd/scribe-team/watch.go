package main

import (
	"fmt"
	"slices"
	"time"

	"scribe/cmd/internal/shell"
	"scribe/cmd/scribe-team/internal/database"
	"scribe/cmd/scribe-team/internal/push"
)

// watch pushes until it is interrupted, or fails in a way that waiting cannot
// mend. It prints a result only if something was added or the state changed.
func (m *mirror) watch(env *shell.Env, pause time.Duration) error {
	ctx, stop := interruptible()
	defer stop()

	// A checkout can take a file away between its listing and its reading.
	passing := []string{"", "ENTRY_CONFLICT", database.Unreachable, "FILE_NOT_FOUND", "IO_ERROR"}

	last := ""
	for {
		result := m.push(ctx, env)
		if ctx.Err() != nil {
			return nil
		}

		reply := result.Envelope()
		if !slices.Contains(passing, reply.Code) {
			return env.Print(result)
		}
		if reply.Code == database.Unreachable {
			reply.Suggestion = "trying again every " + pause.String()
		}

		state := fmt.Sprint(reply.Code, reply.Warnings)
		isNews := false
		if pushed, ok := result.(*pushResult); ok {
			state = fmt.Sprint(state, pushed.Conflicts)
			isNews = pushed.Added != push.Counts{}
		}
		if isNews || state != last {
			if err := env.Print(result); err != nil && reply.OK {
				return err // The output is gone.
			}
		}

		select {
		case <-ctx.Done():
			return nil
		case <-time.After(pause):
			last = state
		}
	}
}
