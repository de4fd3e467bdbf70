//go:build unix

package child

import (
	"fmt"
	"os"
	"syscall"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// caughtSignals has SIGPIPE so that a write to a closed pipe fails, and does not end this process.
func caughtSignals() []os.Signal {
	return []os.Signal{
		unix.SIGINT, unix.SIGQUIT, unix.SIGTERM, unix.SIGHUP, unix.SIGUSR1, unix.SIGUSR2, unix.SIGALRM, unix.SIGWINCH, unix.SIGPIPE,
	}
}

func (r running) pass(s os.Signal) {
	switch s {
	case unix.SIGPIPE:
		return
	case unix.SIGINT, unix.SIGQUIT:
		if r.command.isInForeground() {
			return // The keyboard has sent it to the command too, and many take a second one for "at once".
		}
	case unix.SIGWINCH:
		for _, relay := range r.relays {
			if relay.isTerminal {
				_ = pty.InheritSize(relay.to.(*os.File), relay.ourEnd) // The old size will do.
			}
		}
	}
	_ = r.cmd.Process.Signal(s) // It may just have exited.
}

func (c Command) isInForeground() bool {
	for _, stream := range []any{c.Stdin, c.Stdout, c.Stderr} {
		file, ok := stream.(*os.File)
		if !ok {
			continue
		}
		if group, err := unix.IoctlGetInt(int(file.Fd()), unix.TIOCGPGRP); err == nil && group == syscall.Getpgrp() {
			return true
		}
	}
	return false
}

// openTerminal returns a pseudo-terminal of the size of a real one. It changes
// no byte, since the real one still does that.
func openTerminal(like *os.File) (ourEnd, childEnd *os.File, err error) {
	if ourEnd, childEnd, err = pty.Open(); err != nil {
		return nil, nil, err
	}

	_, _ = term.MakeRaw(int(childEnd.Fd())) // At worst, line ends get a second carriage return.
	_ = pty.InheritSize(like, ourEnd)       // A terminal may not know its size.
	return ourEnd, childEnd, nil
}

func outcomeOf(state *os.ProcessState) Outcome {
	status, ok := state.Sys().(syscall.WaitStatus)
	if !ok || !status.Signaled() {
		return Outcome{ExitCode: state.ExitCode()}
	}

	name := unix.SignalName(status.Signal())
	if name == "" {
		name = status.Signal().String()
	}
	return Outcome{ExitCode: 128 + int(status.Signal()), Signal: name}
}

// RaiseSignal ends this process by the signal that ended the command, so that
// a shell's loop stops as it would have. It returns if there was none.
//
// Go's runtime ignores some signals and prints its stacks for others, so the
// process first becomes a shell, which does neither.
func (o Outcome) RaiseSignal() {
	if o.Signal == "" {
		return
	}
	script := fmt.Sprintf("ulimit -c 0; kill -%d $$; exit %d", o.ExitCode-128, o.ExitCode)
	_ = syscall.Exec("/bin/sh", []string{"sh", "-c", script}, nil) // Without a shell, the exit code says it.
}
