package child

import (
	"strings"
	"testing"
)

func TestALongOutputIsCutBetweenWords(t *testing.T) {
	const word = "a-whole-word "

	var end tail
	for range 10 * tailSize / len(word) {
		end.add([]byte(word))
	}

	kept := end.String()
	if len(kept) < tailSize-len(word) || len(kept) > 4*tailSize {
		t.Errorf("%d bytes are kept", len(kept))
	}
	if !strings.HasPrefix(kept, word) {
		t.Errorf("they start with %.20q", kept)
	}
}

func TestOneStreamNeverSplitsALineOfTheOther(t *testing.T) {
	var end tail
	stdout := wholeLines{tail: &end}
	stderr := wholeLines{tail: &end}

	stdout.add([]byte("one\nthe first half"))
	stderr.add([]byte("a warning\n"))
	stdout.add([]byte(", and the second\nno line end"))
	stdout.flush()

	if got := end.String(); got != "one\na warning\nthe first half, and the second\nno line end" {
		t.Errorf("%q is kept", got)
	}
}
