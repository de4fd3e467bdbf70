package cmd

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

// startScript starts a shell script under "scribe run", and waits for its first line.
func (r repository) startScript(script string) (cmd *exec.Cmd, line string, rest io.ReadCloser) {
	cmd = r.command("scribe", "run", "--", "sh", "-c", script)
	rest, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err == nil {
		line, err = bufio.NewReader(rest).ReadString('\n')
	}
	if err != nil {
		r.Fatal(err)
	}
	return cmd, strings.TrimSpace(line), rest
}

func (r repository) lastRun(key string) string {
	return lookUp([]byte(r.must("scribe", "log", "--json")), "entries.0.meta."+key)
}

func endOf(cmd *exec.Cmd) syscall.WaitStatus {
	_ = cmd.Wait() // The status says it.
	return cmd.ProcessState.Sys().(syscall.WaitStatus)
}

func TestRunEndsByTheSignalThatEndedItsCommand(t *testing.T) {
	t.Parallel()
	r := newRepository(t)

	for name, signal := range map[string]syscall.Signal{
		"TERM": syscall.SIGTERM, "KILL": syscall.SIGKILL, "SEGV": syscall.SIGSEGV, "USR1": syscall.SIGUSR1,
	} {
		cmd, _, _ := r.startScript("ulimit -c 0; echo ready; kill -" + name + " $$")
		if got := endOf(cmd).Signal(); got != signal || r.lastRun("signal") != "SIG"+name {
			t.Errorf("%s: scribe ended by %v, and logged %s", name, got, r.lastRun("signal"))
		}
	}
}

func TestRunPassesSignalsOn(t *testing.T) {
	t.Parallel()
	r := newRepository(t)

	cmd, _, _ := r.startScript("trap 'exit 9' TERM; echo ready; while :; do sleep 0.05; done")
	if err := cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if got := endOf(cmd).ExitStatus(); got != 9 || r.lastRun("exit_code") != "9" {
		t.Errorf("the exit code is %d, and %s in the log", got, r.lastRun("exit_code"))
	}
}

func TestRunPassesOnAClosedPipe(t *testing.T) {
	t.Parallel()
	r := newRepository(t)

	cmd, _, output := r.startScript("exec yes")
	output.Close()
	if got := endOf(cmd).Signal(); got != syscall.SIGPIPE || r.lastRun("signal") != "SIGPIPE" {
		t.Errorf("scribe ended by %v, and logged %s", got, r.lastRun("signal"))
	}
}

func TestRunDoesNotWaitForTheBackground(t *testing.T) {
	t.Parallel()
	r := newRepository(t)

	cmd, line, _ := r.startScript("sleep 600 & echo $!")
	status := endOf(cmd)
	sleeper, err := strconv.Atoi(line)
	if err != nil {
		t.Fatal(err)
	}
	if err := syscall.Kill(sleeper, syscall.SIGKILL); err != nil || status.ExitStatus() != 0 {
		t.Errorf("the exit code is %d, and ending the sleeper gave %v", status.ExitStatus(), err)
	}

	// Nor for one that never stops printing.
	r.must("scribe", "run", "--", "sh", "-c", "while echo more; do sleep 0.01; done &")
}

func TestRunLosesNothingToASlowReader(t *testing.T) {
	t.Parallel()
	r := newRepository(t)

	cmd := r.command("scribe", "run", "--", "head", "-c", "150000", "/dev/zero")
	output, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}

	time.Sleep(1500 * time.Millisecond)
	got, _ := io.ReadAll(output)
	if status := endOf(cmd); len(got) != 150000 || status.ExitStatus() != 0 {
		t.Errorf("got %d bytes, and the exit code %d", len(got), status.ExitStatus())
	}
}

func TestRunOnATerminal(t *testing.T) {
	t.Parallel()
	r := newRepository(t)

	const script = `trap 'echo interrupted' INT
		test -t 0 && test -t 1 && test -t 2 && stty size <&1
		read answer; printf '\033[31m%s\033[0m\n' "got $answer"
		for i in 1 2 3 4 5 6 7 8 9 10; do sleep 0.1; done; exit 5`
	cmd := r.command("scribe", "run", "--", "sh", "-c", script)
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 93})
	if err != nil {
		t.Fatal(err)
	}
	defer terminal.Close()

	screen := bufio.NewReader(terminal)
	typeAndExpect(t, terminal, screen, "", "24 93\r\n")
	typeAndExpect(t, terminal, screen, "yes\n", "yes\r\n")
	typeAndExpect(t, terminal, screen, "", "\x1b[31mgot yes\x1b[0m\r\n")
	typeAndExpect(t, terminal, screen, "\x03", "^Cinterrupted\r\n")

	if got := endOf(cmd).ExitStatus(); got != 5 || r.lastRun("output") != "24 93\ngot yes\ninterrupted" {
		t.Errorf("the exit code is %d, and the logged output %q", got, r.lastRun("output"))
	}
}

func typeAndExpect(t *testing.T, keyboard *os.File, screen *bufio.Reader, keys, want string) {
	t.Helper()
	if _, err := keyboard.WriteString(keys); err != nil {
		t.Fatal(err)
	}
	if got, err := screen.ReadString('\n'); got != want {
		t.Fatalf("the screen has %q (%v), want %q", got, err, want)
	}
}
