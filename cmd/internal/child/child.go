// Package child runs a command as if nothing stood between it and the shell,
// and keeps the end of what it prints.
//
// The command stays in this process's group and reads its stdin directly, so
// the keyboard, job control and prompts for passwords work as usual. Only its
// output passes through here.
package child

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"sync"
	"syscall"
	"time"
)

// Command is what to run, and where.
type Command struct {
	Words          []string
	Dir            string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// Outcome is how a command ended.
type Outcome struct {
	ExitCode int    // As a shell gives it: 126 or 127 if it could not start, 128 and more after a signal.
	Signal   string // The name of the one that ended it, if one did.
	Duration time.Duration
	Output   string // The end of stdout and stderr together, as it was printed.
	Problem  error  // Why it could not start, or its output could not be passed on.
}

// Run runs the command to its end. The signals that it passes on stay caught
// afterwards, so that a second one does not keep the outcome from being logged.
func Run(c Command) Outcome {
	// Where the system ends a child along with its parent, it goes by the thread.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	signals := make(chan os.Signal, 16)
	for _, s := range caughtSignals() {
		if !signal.Ignored(s) { // As under nohup, which the command is to inherit.
			signal.Notify(signals, s)
		}
	}

	relays, err := openRelays(c.Stdout, c.Stderr)
	if err != nil {
		return notStarted(c.Words[0], err)
	}
	began := time.Now()
	cmd, err := c.start(relays)
	for _, r := range relays {
		_ = r.childEnd.Close() // The command has its own copy.
	}
	if err != nil {
		return notStarted(c.Words[0], err)
	}

	r := running{command: c, cmd: cmd, relays: relays, signals: signals, began: began}
	return r.wait()
}

func (c Command) start(relays []*relay) (*exec.Cmd, error) {
	cmd := c.prepare(c.Words, relays)
	err := cmd.Start()
	if errors.Is(err, syscall.ENOEXEC) {
		// As in a shell, a file with no "#!" line is a shell script.
		cmd = c.prepare(append([]string{"/bin/sh", cmd.Path}, c.Words[1:]...), relays)
		err = cmd.Start()
	}
	return cmd, err
}

func (c Command) prepare(words []string, relays []*relay) *exec.Cmd {
	cmd := exec.Command(words[0], words[1:]...)
	if errors.Is(cmd.Err, exec.ErrDot) {
		cmd.Err = nil // The user's own PATH has a relative folder, which a shell would honour.
	}

	cmd.Dir = c.Dir
	cmd.Stdin = c.Stdin
	cmd.Stdout = relays[0].childEnd
	cmd.Stderr = relays[len(relays)-1].childEnd
	cmd.SysProcAttr = endWithParent()

	// A pager would wait for keys from the terminal that it prints to, and ours has none.
	if relays[0].isTerminal {
		cmd.Env = append(cmd.Environ(), "PAGER=cat", "GIT_PAGER=cat")
	}
	return cmd
}

func notStarted(name string, err error) Outcome {
	outcome := Outcome{ExitCode: 126}
	cause := err
	if inner := errors.Unwrap(err); inner != nil {
		cause = inner
	}
	if errors.Is(err, exec.ErrNotFound) || errors.Is(err, fs.ErrNotExist) || name == "" {
		outcome.ExitCode = 127
		cause = errors.New("command not found")
	}

	outcome.Problem = fmt.Errorf("cannot run %q: %w", name, cause)
	outcome.Output = outcome.Problem.Error()
	return outcome
}

// running is a command that has started.
type running struct {
	command Command
	cmd     *exec.Cmd
	relays  []*relay
	signals chan os.Signal
	began   time.Time
}

func (r running) wait() Outcome {
	var end tail
	exited := make(chan struct{})
	drained := r.startRelays(&end, exited)

	go func() {
		_ = r.cmd.Wait() // The process's state says how it ended.
		close(exited)
	}()
	wasAskedToEnd := r.passSignals(exited)
	duration := time.Since(r.began)

	outcome := outcomeOf(r.cmd.ProcessState)
	outcome.Duration = duration
	if r.awaitOutput(drained, wasAskedToEnd) {
		for _, relay := range r.relays {
			outcome.Problem = errors.Join(outcome.Problem, relay.failure)
		}
	}
	outcome.Output = end.String()
	return outcome
}

// startRelays returns a channel that is closed when all output is passed on.
func (r running) startRelays(end *tail, exited <-chan struct{}) <-chan struct{} {
	var copiers sync.WaitGroup
	for _, relay := range r.relays {
		copiers.Go(func() { relay.copy(end, exited) })
	}

	drained := make(chan struct{})
	go func() {
		copiers.Wait()
		close(drained)
	}()
	return drained
}

func (r running) passSignals(exited <-chan struct{}) (wasAskedToEnd bool) {
	for {
		select {
		case <-exited:
			return wasAskedToEnd
		case s := <-r.signals:
			wasAskedToEnd = wasAskedToEnd || asksToEnd(s)
			r.pass(s)
		}
	}
}

// awaitOutput waits for whoever reads our output, however slow, unless a signal asks for the end.
func (r running) awaitOutput(drained <-chan struct{}, wasAskedToEnd bool) (isDrained bool) {
	for !wasAskedToEnd {
		select {
		case <-drained:
			return true
		case s := <-r.signals:
			wasAskedToEnd = asksToEnd(s)
		}
	}

	select {
	case <-drained:
		return true
	case <-time.After(2 * patience):
		return false
	}
}

func asksToEnd(s os.Signal) bool {
	return s == os.Interrupt || s == syscall.SIGTERM || s == syscall.SIGHUP || s == syscall.SIGQUIT
}
