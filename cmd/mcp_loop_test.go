package cmd

import (
	"bufio"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/gofrs/flock"
)

// wire is a running server, spoken to line by line.
type wire struct {
	*testing.T
	in    io.WriteCloser
	lines chan []byte
}

func (r repository) serve() wire {
	r.Helper()
	cmd := r.command("scribe", "mcp")
	in, _ := cmd.StdinPipe()
	out, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		r.Fatal(err)
	}
	r.Cleanup(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	})

	w := wire{T: r.T, in: in, lines: make(chan []byte, 1000)}
	go func() {
		defer close(w.lines)
		for scanner := bufio.NewScanner(out); scanner.Scan(); {
			w.lines <- []byte(scanner.Text())
		}
	}()
	return w
}

func (w wire) send(lines ...string) {
	w.Helper()
	if _, err := io.WriteString(w.in, strings.Join(lines, "\n")+"\n"); err != nil {
		w.Fatal(err)
	}
}

// next returns the server's next line, or nil once it has ended.
func (w wire) next() []byte {
	w.Helper()
	select {
	case line := <-w.lines:
		return line
	case <-time.After(20 * time.Second): // Less than a wait for a lock.
		w.Fatal("the server is silent")
		return nil
	}
}

func (w wire) expect(path, want string) {
	w.Helper()
	if line := w.next(); lookUp(line, path) != want {
		w.Fatalf("%s is not %s in %s", path, want, line)
	}
}

// holdLog takes the lock of the progress log, as another writer would.
func (r repository) holdLog() (release func()) {
	r.Helper()
	lock := flock.New(filepath.Join(r.dir, projectDir, "PROGRESS_LOG.md.lock"))
	if err := lock.Lock(); err != nil {
		r.Fatal(err)
	}
	release = func() { _ = lock.Unlock() }
	r.Cleanup(release)
	return release
}

func callLine(id, name, arguments string) string {
	return fmt.Sprintf(`{"jsonrpc":"2.0","id":%s,"method":"tools/call","params":{"name":%q,"arguments":%s}}`, id, name, arguments)
}

func withProgress(call, token string) string {
	return strings.Replace(call, `"params":{`, `"params":{"_meta":{"progressToken":`+token+`},`, 1)
}

func cancelLine(id string) string {
	return `{"jsonrpc":"2.0","method":"notifications/cancelled","params":{"requestId":` + id + `}}`
}

const pingLine = `{"jsonrpc":"2.0","id":"ping","method":"ping"}`

func TestPingIsAnsweredAndACancelledCallIsDroppedWhileAnotherWaits(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.write("a.txt", "one\n")
	release := r.holdLog()
	edit := `{"path": "a.txt", "old_string": "one", "new_string": "two", "dry_run": false}`

	w := r.serve()
	w.send(callLine("1", "append_entry", `{"message": "kept"}`), callLine(`"é"`, "edit_file", edit))
	w.send("["+callLine("3", "edit_file", edit)+","+callLine("4", "read_recent", `{}`)+"]", "["+callLine("5", "edit_file", edit)+"]")
	w.send(cancelLine(`"\u00e9"`), cancelLine("3"), cancelLine("3"), cancelLine("5"), cancelLine(`"1"`), cancelLine("99"), pingLine)
	w.expect("id", "ping")

	release()
	_ = w.in.Close()
	w.expect("id", "1")
	if batch := w.next(); lookUp(batch, "#") != "1" || !strings.Contains(lookUp(batch, "0.result.content.0.text"), "kept") {
		t.Errorf("the batch's reply is %s", batch)
	}
	if line := w.next(); line != nil {
		t.Errorf("a cancelled call got %s", line)
	}
	if r.read("a.txt") != "one\n" {
		t.Error("a cancelled edit was made")
	}
}

func TestACallThatIsCancelledWhileItWaitsForALockWritesNothing(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	release := r.holdLog()

	w := r.serve()
	w.send(withProgress(callLine("1", "append_entry", `{"message": "dropped"}`), "7"))
	for !strings.Contains(lookUp(w.next(), "params.message"), "PROGRESS_LOG.md.lock") {
		continue
	}
	w.send(cancelLine("1"), callLine("2", "read_recent", `{}`))

	line := w.next()
	for lookUp(line, "method") == "notifications/progress" {
		line = w.next()
	}
	if lookUp(line, "id") != "2" {
		t.Fatalf("the next reply, while the lock is held, is %s", line)
	}

	release()
	w.send(callLine("3", "append_entry", `{"message": "kept"}`))
	w.expect("id", "3")
	if got := r.messages(); len(got) != 1 || got["kept"] != 1 {
		t.Errorf("the log has %v", got)
	}
}

func TestProgressRisesAndIsOnlyForThoseWhoAsk(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	release := r.holdLog()

	w := r.serve()
	w.send(callLine("1", "append_entry", `{"message": "a"}`), withProgress(callLine("2", "read_recent", `{}`), `"t"`))
	last := 0
	for range 2 {
		line := w.next()
		progress, _ := strconv.Atoi(lookUp(line, "params.progress"))
		isWaiting := lookUp(line, "params.message") == "waiting for an earlier call"
		if lookUp(line, "params.progressToken") != "t" || progress <= last || !isWaiting {
			t.Fatalf("after %d came %s", last, line)
		}
		last = progress
	}

	release()
	for lookUp(w.next(), "id") != "2" {
		continue
	}
	time.Sleep(700 * time.Millisecond) // Another notice would be due.
	w.send(pingLine)
	w.expect("id", "ping")
}

func TestAnErrorWithoutAnIDFollowsTheRevision(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	initialize := `{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"%s"}}`
	discover := `{"jsonrpc":"2.0","id":1,"method":"server/discover","params":{"_meta":{"io.modelcontextprotocol/protocolVersion":"%s"}}}`
	for opening, hasNull := range map[string]bool{
		fmt.Sprintf(initialize, "2025-06-18"): true,
		fmt.Sprintf(initialize, "2025-11-25"): false,
		fmt.Sprintf(discover, "2026-07-28"):   false,
	} {
		replies := r.exchange(opening, `{"jsonrpc":`, `[]`, `{"jsonrpc":"2.0","id":null,"method":"ping"}`, `{"id":{}}`)
		if len(replies) != 5 {
			t.Fatalf("the replies are %q", replies)
		}
		for _, reply := range replies[1:] {
			if strings.Contains(reply, `"id":null`) != hasNull {
				t.Errorf("after %s\ncame %s", opening, reply)
			}
		}
	}
}
