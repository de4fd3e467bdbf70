package cmd

import (
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// openTerminal returns the two ends of a new pseudo-terminal, which passes bytes on as they are.
func openTerminal(t *testing.T, columns int) (emulator, device *os.File) {
	check := func(err error) {
		if err != nil {
			t.Fatalf("open a pseudo-terminal: %v", err)
		}
	}

	emulator, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	check(err)
	check(unix.IoctlSetPointerInt(int(emulator.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetUint32(int(emulator.Fd()), unix.TIOCGPTN)
	check(err)

	device, err = os.OpenFile("/dev/pts/"+strconv.Itoa(int(number)), os.O_RDWR|unix.O_NOCTTY, 0)
	check(err)
	check(unix.IoctlSetWinsize(int(device.Fd()), unix.TIOCSWINSZ, &unix.Winsize{Row: 24, Col: uint16(columns)}))
	_, err = term.MakeRaw(int(device.Fd()))
	check(err)

	return emulator, device
}

// The terminal here controls the process, as a library asks before it sends a
// query, and it never answers.
func TestASilentTerminalIsAskedNothing(t *testing.T) {
	r := newRepository(t)
	r.must("scribe", "log", "append", "Retry failed charges")

	// Weight, the 16 colours, and the progress line's erasing.
	allowed := regexp.MustCompile(`\x1b\[(([012]|[39][0-7])(;[39][0-7])?m|K)`)

	for _, command := range []string{"status", "log", "doc list", "doc show checklist", "tree"} {
		emulator, device := openTerminal(t, 80)
		scribe := r.command("scribe", strings.Fields(command)...)
		scribe.Env = append(os.Environ(), "TERM=xterm-256color", "COLORTERM=truecolor", "NO_COLOR=", "CI=")
		scribe.Stdin = device
		scribe.Stdout = device
		scribe.Stderr = device
		scribe.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
		if err := scribe.Start(); err != nil {
			t.Fatal(err)
		}

		_ = device.Close()
		output, _ := io.ReadAll(emulator) // A terminal ends with an error.
		err := scribe.Wait()
		_ = emulator.Close()

		if err != nil || !allowed.Match(output) {
			t.Errorf("%s ended with %v, and must have colour: %q", command, err, output)
		}
		if rest := allowed.ReplaceAllString(string(output), ""); strings.ContainsAny(rest, "\x1b\x05\u009b") {
			t.Errorf("%s sent more than colours: %q", command, rest)
		}
	}
}
