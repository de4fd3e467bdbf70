package cmd

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// screen is where a session's output goes.
type screen struct {
	name    string
	columns int // 0 for a pipe.
	noColor string
}

// TestGolden runs testdata/golden/session.txt on each kind of screen, and
// compares all that it prints with the file of that screen.
func TestGolden(t *testing.T) {
	folder, err := filepath.Abs("../testdata/golden")
	if err != nil {
		t.Fatal(err)
	}
	session, err := os.ReadFile(filepath.Join(folder, "session.txt"))
	if err != nil {
		t.Fatal(err)
	}

	for _, s := range []screen{
		{name: "pipe"},
		{name: "color-60", columns: 60},
		{name: "color-110", columns: 110},
		{name: "no-color-60", columns: 60, noColor: "1"},
		{name: "no-color-110", columns: 110, noColor: "1"},
	} {
		t.Run(s.name, func(t *testing.T) {
			r := s.prepare(t)

			// The clock in a bubble moves only when the test sleeps.
			var transcript string
			synctest.Test(t, func(t *testing.T) {
				time.Sleep(time.Until(time.Date(2026, 3, 2, 2, 0, 0, 0, time.UTC)))
				transcript = s.play(repository{t, r.dir}, string(session))
			})

			compareWithGolden(t, filepath.Join(folder, s.name+".golden"), normalized(transcript, r.dir))
		})
	}
}

// prepare moves the test to an empty folder, with the same surroundings on every machine.
func (s screen) prepare(t *testing.T) repository {
	// A path's length decides where a line wraps, so it is the same in each run.
	dir := fmt.Sprintf("/tmp/scribe-golden-%08d", os.Getpid())
	if err := os.Mkdir(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	t.Chdir(dir)

	for _, name := range []string{"CI", "TF_BUILD", "TEAMCITY_VERSION"} {
		t.Setenv(name, "")
	}
	t.Setenv("HOME", t.TempDir())
	t.Setenv("TERM", "xterm-256color")
	t.Setenv("NO_COLOR", s.noColor)
	t.Setenv("SCRIBE_AGENT", "ana")
	t.Setenv("GIT_AUTHOR_DATE", "2026-03-02T03:00:00Z")
	t.Setenv("GIT_COMMITTER_DATE", "2026-03-02T03:00:00Z")

	// In this zone it is still the day before.
	zone := time.Local
	time.Local = time.FixedZone("PST", -8*60*60)
	t.Cleanup(func() { time.Local = zone })

	return repository{t, dir}
}

// play runs the lines of a session, a minute apart, and returns what scribe printed.
func (s screen) play(r repository, session string) string {
	var transcript strings.Builder
	for line := range strings.Lines(session) {
		if strings.TrimSpace(line) == "" || strings.HasPrefix(line, "#") {
			continue
		}
		time.Sleep(time.Minute)

		switch words := wordsOf(r.T, line); words[0] {
		case "scribe":
			output, code := s.run(r.T, words)
			fmt.Fprintf(&transcript, "$ %s%s[exit %d]\n\n", line, output, code)
		case "append":
			before, _ := os.ReadFile(words[1]) // A missing file starts empty.
			r.write(words[1], string(before)+words[2])
		case "replace":
			r.write(words[1], strings.ReplaceAll(r.read(words[1]), words[2], words[3]))
		default:
			r.must(words[0], words[1:]...)
		}
	}
	return transcript.String()
}

// wordsOf splits a line at spaces. A word in double quotes is read as in Go.
func wordsOf(t *testing.T, line string) []string {
	words := regexp.MustCompile(`"(\\.|[^"\\])*"|\S+`).FindAllString(line, -1)
	for i, word := range words {
		if !strings.HasPrefix(word, `"`) {
			continue
		}

		var err error
		if words[i], err = strconv.Unquote(word); err != nil {
			t.Fatalf("%s: %v", word, err)
		}
	}
	return words
}

// run runs scribe in this process, with both of its streams on the screen.
func (s screen) run(t *testing.T, words []string) (output string, code int) {
	reader, writer := s.open(t)
	defer func() { _ = reader.Close() }()
	printed := make(chan []byte)
	go func() {
		all, _ := io.ReadAll(reader) // A terminal ends with an error.
		printed <- all
	}()

	stdout, stderr := os.Stdout, os.Stderr
	os.Stdout, os.Stderr = writer, writer
	code = Main(words)
	os.Stdout, os.Stderr = stdout, stderr

	_ = writer.Close()
	return string(<-printed), code
}

func (s screen) open(t *testing.T) (reader, writer *os.File) {
	if s.columns > 0 {
		return openTerminal(t, s.columns)
	}

	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	return reader, writer
}

// normalized puts zeros for what differs between runs, which keeps its width,
// and shows ESC and CR as signs.
func normalized(transcript, dir string) string {
	transcript = strings.ReplaceAll(transcript, dir, "/tmp/scribe-golden-00000000")
	transcript = strings.NewReplacer("\x1b", "␛", "\r", "␍").Replace(transcript)
	return regexp.MustCompile(`[0-9a-f]{8,}`).ReplaceAllStringFunc(transcript, func(id string) string {
		return strings.Repeat("0", len(id))
	})
}

func compareWithGolden(t *testing.T, golden, got string) {
	if *update {
		if err := os.WriteFile(golden, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}

	want, err := os.ReadFile(golden)
	if err != nil {
		t.Fatal(err)
	}
	if got == string(want) {
		return
	}

	diff := exec.Command("git", "diff", "--no-index", "--unified=1", "--", golden, "-")
	diff.Stdin = strings.NewReader(got)
	changes, _ := diff.CombinedOutput() // It exits with 1 for a difference.
	t.Errorf("the output changed; if that is meant, run go test ./cmd -run Golden -update\n%s", changes)
}
