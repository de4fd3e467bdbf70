// Package browser drives a headless Chromium, for the page's tests and its
// benchmark. It speaks the DevTools protocol over a pipe, so it opens no port.
package browser

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"time"
)

// ErrNotInstalled says that this machine has no browser to drive.
var ErrNotInstalled = errors.New("chromium is not on the PATH, and CHROMIUM names no program")

// patience bounds the wait for one answer, on the slowest of machines.
const patience = 2 * time.Minute

// Browser is a running Chromium. It is not safe for concurrent use.
type Browser struct {
	process  *exec.Cmd
	profile  string
	commands *os.File
	answers  *os.File
	reader   *bufio.Reader
	lastID   int
	tabs     map[string]*Tab // By session.
}

// Start starts the program that CHROMIUM names, or else Chromium from the PATH.
func Start() (*Browser, error) {
	program, err := find()
	if err != nil {
		return nil, err
	}
	profile, err := os.MkdirTemp("", "scribe-browser")
	if err != nil {
		return nil, fmt.Errorf("make the browser's profile: %w", err)
	}

	b := &Browser{process: exec.Command(program, flags(profile)...), profile: profile, tabs: map[string]*Tab{}}
	if err := b.launch(); err != nil {
		return nil, errors.Join(fmt.Errorf("start %s: %w", program, err), os.RemoveAll(profile))
	}
	return b, nil
}

func find() (string, error) {
	if runtime.GOOS == "windows" {
		return "", fmt.Errorf("no pipe can be passed to a browser on Windows: %w", ErrNotInstalled)
	}

	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser"} {
		if program, err := exec.LookPath(name); err == nil {
			return program, nil
		}
	}
	return "", ErrNotInstalled
}

func flags(profile string) []string {
	list := []string{
		"--headless", "--disable-gpu", "--no-first-run", "--remote-debugging-pipe", "--user-data-dir=" + profile,

		// The browser itself must reach for nothing either.
		"--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
	}
	if os.Geteuid() == 0 {
		list = append(list, "--no-sandbox") // Its sandbox refuses to run as root.
	}
	return append(list, "about:blank")
}

func (b *Browser) launch() error {
	theirCommands, commands, err := os.Pipe()
	if err != nil {
		return err
	}
	defer theirCommands.Close()

	answers, theirAnswers, err := os.Pipe()
	if err != nil {
		return errors.Join(err, commands.Close())
	}
	defer theirAnswers.Close()

	b.commands = commands
	b.answers = answers
	b.reader = bufio.NewReader(answers)
	b.process.ExtraFiles = []*os.File{theirCommands, theirAnswers}
	if err := b.process.Start(); err != nil {
		return errors.Join(err, commands.Close(), answers.Close())
	}
	return nil
}

// Close ends the browser and removes its profile.
func (b *Browser) Close() error {
	if err := b.call("", "Browser.close", nil, nil); err != nil {
		_ = b.process.Process.Kill() // It may have ended already.
	}
	_ = b.process.Wait() // How it ends says nothing about a page.

	// Its children may write to the profile for a moment longer.
	err := os.RemoveAll(b.profile)
	for tries := 0; err != nil && tries < 50; tries++ {
		time.Sleep(100 * time.Millisecond)
		err = os.RemoveAll(b.profile)
	}
	return errors.Join(err, b.commands.Close(), b.answers.Close())
}

// Params are the arguments of a method of the protocol.
type Params map[string]any

type command struct {
	ID      int    `json:"id"`
	Session string `json:"sessionId,omitempty"`
	Method  string `json:"method"`
	Params  Params `json:"params,omitempty"`
}

// message is the answer to a command, or else an event.
type message struct {
	ID      int             `json:"id"`
	Result  json.RawMessage `json:"result"`
	Error   json.RawMessage `json:"error"`
	Session string          `json:"sessionId"`
	Method  string          `json:"method"`
	Params  json.RawMessage `json:"params"`
}

// call sends a command, and hands each event that comes before its answer to the event's tab.
func (b *Browser) call(session, method string, params Params, result any) error {
	b.lastID++
	encoded, err := json.Marshal(command{ID: b.lastID, Session: session, Method: method, Params: params})
	if err != nil {
		return fmt.Errorf("%s: %w", method, err)
	}
	if _, err := b.commands.Write(append(encoded, 0)); err != nil {
		return fmt.Errorf("%s: %w", method, err)
	}

	for {
		m, err := b.read()
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", method, err)
		case m.ID != b.lastID:
			if tab := b.tabs[m.Session]; tab != nil {
				tab.note(m)
			}
		case m.Error != nil:
			return fmt.Errorf("%s: %s", method, m.Error)
		case result == nil:
			return nil
		default:
			return json.Unmarshal(m.Result, result)
		}
	}
}

func (b *Browser) read() (m message, err error) {
	if err := b.answers.SetReadDeadline(time.Now().Add(patience)); err != nil {
		return m, err
	}
	raw, err := b.reader.ReadBytes(0)
	if err != nil {
		return m, err
	}

	err = json.Unmarshal(raw[:len(raw)-1], &m)
	return m, err
}
