package diff

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func apply(a, b []string, changes []Change) []string {
	var result []string
	done := 0
	for _, c := range changes {
		result = append(result, a[done:c.A]...)
		result = append(result, b[c.B:c.BEnd]...)
		done = c.AEnd
	}
	return append(result, a[done:]...)
}

func edits(changes []Change) int {
	count := 0
	for _, c := range changes {
		count += (c.AEnd - c.A) + (c.BEnd - c.B)
	}
	return count
}

// fewestEdits is the textbook answer, from the longest common subsequence.
func fewestEdits(a, b []string) int {
	row := make([]int, len(b)+1)
	for _, line := range a {
		above := slices.Clone(row)
		for j := range b {
			row[j+1] = max(row[j], above[j+1])
			if line == b[j] {
				row[j+1] = above[j] + 1
			}
		}
	}
	return len(a) + len(b) - 2*row[len(b)]
}

func randomLines(random *rand.Rand, most, kinds int) []string {
	lines := make([]string, random.IntN(most))
	for i := range lines {
		lines[i] = strconv.Itoa(random.IntN(kinds))
	}
	return lines
}

func TestSplitKeepsEveryByte(t *testing.T) {
	for text, count := range map[string]int{"": 0, "\n": 1, "a": 1, "a\r\nb": 2, "a\n\nb\n": 3} {
		if lines := Split(text); len(lines) != count || strings.Join(lines, "") != text {
			t.Errorf("%q is split into %q", text, lines)
		}
	}
}

func TestASmallEditTakesTheFewestChanges(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		a := randomLines(random, 20, 4)
		b := randomLines(random, 20, 4)

		changes := Lines(a, b)
		if !slices.Equal(apply(a, b, changes), b) || edits(changes) != fewestEdits(a, b) {
			t.Fatalf("from %q to %q: %v", a, b, changes)
		}
	}
}

func TestTheChangesOfALargeEditGiveTheNewText(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 50 {
		a := randomLines(random, 1000, 600)
		b := randomLines(random, 1000, 600)
		if !slices.Equal(apply(a, b, Lines(a, b)), b) {
			t.Fatalf("the changes of pair %d give another text", i)
		}
	}
}

func TestScatteredEditsLeaveTheLinesBetweenThemAlone(t *testing.T) {
	const changed = 2 * maxEdits

	a := make([]string, 10*changed)
	for i := range a {
		a[i] = strconv.Itoa(i)
	}
	b := slices.Clone(a)
	for i := range changed {
		b[10*i] = "new"
	}

	if got := edits(Lines(a, b)); got != 2*changed {
		t.Errorf("%d lines are removed or added, want %d", got, 2*changed)
	}
}
