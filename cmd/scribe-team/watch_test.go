package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"

	"scribe/cmd/scribe-team/internal/database"
)

// watcher is a running "team push --watch".
type watcher struct {
	folder
	process *exec.Cmd
	results chan pushResult
}

func (f folder) watch() watcher {
	w := watcher{f, f.command("scribe-team", "push", "--watch", "--interval", "100ms", "--json"), make(chan pushResult, 1000)}
	out, err := w.process.StdoutPipe()
	check(f, err)
	check(f, w.process.Start())
	f.Cleanup(w.kill)
	go func() {
		defer close(w.results)
		for lines := bufio.NewScanner(out); lines.Scan(); {
			var result pushResult
			if err := json.Unmarshal(lines.Bytes(), &result); err != nil {
				result.Code = err.Error()
			}
			w.results <- result
		}
	}()
	return w
}

func (w watcher) kill() {
	_ = w.process.Process.Kill()
	_ = w.process.Wait()
}

// await reads results up to one with a code.
func (w watcher) await(code string) {
	w.Helper()
	for result := range w.results {
		if result.Code == code {
			return
		}
		if !result.OK && result.Code != database.Unreachable {
			w.Fatalf("the watch failed: %+v", result.Reply)
		}
	}
	w.Fatal("the watch ended")
}

func TestEightClonesLoseAndDoubleNothingThroughRestartsAndKills(t *testing.T) {
	t.Parallel()
	cluster := startServer(t, newCluster)
	t.Cleanup(func() { check(t, cluster.Remove()) })
	team := team{t, cluster, "scribe"}.bootstrap()

	written := 0
	write := func(f folder, count int) {
		messages := make([]string, count)
		for i := range messages {
			written++
			messages[i] = fmt.Sprint("entry ", written)
		}
		f.log(messages...)
	}
	origin := team.repository("api")
	write(origin, 500)
	origin.commit()
	var clones []folder
	for range 8 {
		clones = append(clones, origin.clone())
	}
	var watchers []watcher
	for _, clone := range clones {
		watchers = append(watchers, clone.watch())
	}
	for round, mode := range []string{"fast", "immediate"} {
		for _, w := range watchers {
			w.await("")
		}
		before := team.count("team.stored_entries")
		for _, w := range watchers {
			write(w.folder, 400)
		}
		for team.count("team.stored_entries") == before { // The stop is to fall among the pushes.
			time.Sleep(time.Millisecond)
		}
		watchers[round].kill()
		check(t, cluster.Stop(mode))
		origin.fails(database.Unreachable, "push")
		watchers[round] = clones[round].watch()
		for _, w := range watchers {
			w.await(database.Unreachable)
			write(w.folder, 10)
		}
		check(t, cluster.Resume())
	}
	for _, w := range watchers {
		w.await("")
		check(t, w.process.Process.Signal(os.Interrupt))
		for result := range w.results {
			equal(t, "a last result's code", result.Code, "")
		}
		check(t, w.process.Wait())
	}
	equal(t, "rows", team.count("team.stored_entries"), written)
	equal(t, "different entries", team.count("(SELECT DISTINCT message FROM team.entries) m"), written)
	equal(t, "different positions", team.count("(SELECT DISTINCT position FROM team.entries) p"), written)
}
