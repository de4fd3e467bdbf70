package cmd

import (
	"fmt"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

func (r repository) addItems(count int) {
	var items strings.Builder
	for i := range count {
		fmt.Fprintf(&items, "- [ ] Task %d <!-- ID: task_%d -->\n", i, i)
	}
	r.write(projectDir+"CHECKLIST.md", r.read(projectDir+"CHECKLIST.md")+items.String())
	r.commit("Plan")
}

func TestSixteenAgentsRacingNeverGetTheSameItem(t *testing.T) {
	t.Parallel()
	const agents, items = 16, 14

	r := newRepository(t)
	r.addItems(items)
	worktrees := []repository{r}
	for i := range 3 {
		dir := filepath.Join(t.TempDir(), fmt.Sprint("side", i))
		r.must("git", "worktree", "add", "--quiet", dir)
		worktrees = append(worktrees, repository{t, dir})
	}

	got := make([]string, agents)
	var racers sync.WaitGroup
	for i := range agents {
		racers.Go(func() {
			out, err := worktrees[i%len(worktrees)].command("scribe", "next", "--claim", "--json", "--agent", fmt.Sprint("agent", i)).Output()
			if err != nil {
				t.Errorf("agent %d: %v: %s", i, err, out)
			}
			got[i] = lookUp(out, "items.0.id")
		})
	}
	racers.Wait()

	times := map[string]int{}
	for _, id := range got {
		times[id]++
	}
	if len(times) != items+1 || times["absent"] != agents-items {
		t.Errorf("they got %q", got)
	}
	for _, worktree := range worktrees {
		if dirty := worktree.must("git", "status", "--porcelain"); dirty != "" {
			t.Errorf("the claims dirtied %s", dirty)
		}
	}
}

func TestTwoServersOfOneClientGetDifferentItems(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.addItems(3)

	first := r.connect("", "--agent", "client")
	second := r.connect("", "--agent", "client")
	first.text("next", `{"claim": true}`, false, "Task 0")
	second.text("next", `{"claim": true}`, false, "Task 1")
	first.text("next", `{"claim": true}`, false, "Task 0")

	// A server that is started again carries on.
	if err := first.Close(); err != nil {
		t.Fatal(err)
	}
	r.connect("", "--agent", "client").text("next", `{"claim": true}`, false, "Task 0")
	second.text("next", `{"release": true}`, false, "Task 1")
}

func TestAReadOnlyServerListsWhatIsNextAndClaimsNothing(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.addItems(1)

	readOnly := r.connect("", "--read-only")
	readOnly.text("next", `{}`, false, "Task 0")
	readOnly.text("next", `{"claim": true}`, true, "READ_ONLY")
	readOnly.text("next", `{"release": true}`, true, "READ_ONLY")

	for c, want := range map[client]bool{readOnly: true, r.connect(""): false} {
		for offered, err := range c.Tools(t.Context(), nil) {
			if err != nil {
				t.Fatal(err)
			}
			if offered.Name == "next" && offered.Annotations.ReadOnlyHint != want {
				t.Errorf("readOnlyHint is not %t", want)
			}
		}
	}
}
