package cmd

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

var (
	// consoleBlock finds the text of a code block that shows commands with their output.
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")

	// These differ from one run to the next.
	anID     = regexp.MustCompile(`\b[0-9a-f]{8,}\b|\bitem_[a-z0-9]{10}\b`)
	aMeasure = regexp.MustCompile(`\d{4}-\d\d-\d\d( \d\d:\d\d(:\d\d)?)?|\b[\d.]+m?s\b|just now|\d+ \w+ ago`)
)

func withoutChance(output string) string {
	return aMeasure.ReplaceAllString(anID.ReplaceAllString(output, "ID"), "N")
}

// reading follows a page as its reader would.
type reading struct {
	repository

	// A reader types the IDs on their own screen, not those on the page.
	idFor map[string]string
}

// follow runs the commands of a block, and returns the block as it should read.
func (r *reading) follow(block string) (actual string) {
	steps := strings.Split("\n"+strings.TrimSuffix(block, "\n"), "\n$ ")
	for _, step := range steps[1:] {
		command, shown, _ := strings.Cut(step, "\n")
		command = anID.ReplaceAllStringFunc(command, r.ownID)

		output := r.enter(command)
		r.pairIDs(shown, output)
		actual += strings.TrimRight("$ "+command+"\n"+output, "\n") + "\n"
	}
	return actual
}

func (r *reading) enter(command string) (output string) {
	if folder, isMove := strings.CutPrefix(command, "cd "); isMove {
		r.dir = filepath.Join(r.dir, folder)
		return ""
	}

	out, _ := r.command("sh", "-c", command).CombinedOutput() // The page shows a failure by its output.
	return string(out)
}

func (r *reading) pairIDs(shown, output string) {
	own := anID.FindAllString(output, -1)
	for i, id := range anID.FindAllString(shown, len(own)) {
		r.idFor[id] = own[i]
	}
}

// ownID also takes the first digits of an ID.
func (r *reading) ownID(start string) string {
	for shown, own := range r.idFor {
		if strings.HasPrefix(shown, start) && len(own) >= len(start) {
			return own[:len(start)]
		}
	}

	r.Errorf("the page uses the ID %s before it shows it", start)
	return start
}

// checkConsole holds the output that a page shows to what its commands print.
func checkConsole(r repository, page string) {
	content, err := os.ReadFile(page)
	if err != nil {
		r.Fatal(err)
	}
	shown := strings.ReplaceAll(string(content), "\r\n", "\n")
	if !consoleBlock.MatchString(shown) {
		r.Fatalf("%s shows no command", page)
	}

	reader := reading{repository: r, idFor: map[string]string{}}
	isOutdated := false
	actual := consoleBlock.ReplaceAllStringFunc(shown, func(block string) string {
		want := consoleBlock.FindStringSubmatch(block)[1]
		got := reader.follow(want)

		if withoutChance(got) != withoutChance(want) {
			isOutdated = true
			r.Logf("the page shows:\n%s\nbut a reader sees:\n%s", want, got)
		}
		return "```console\n" + got + "```"
	})

	switch {
	case !isOutdated:
	case !*update:
		r.Errorf("%s is out of date; if the change is meant, run: go test ./cmd -run Reference -update", page)
	default:
		if err := os.WriteFile(page, []byte(actual), 0o666); err != nil {
			r.Fatal(err)
		}
	}
}

func TestReferenceOfTheTutorial(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are for a POSIX shell")
	}
	t.Parallel()

	checkConsole(repository{t, t.TempDir()}, "../docs/tutorial.md")
}

func TestReferenceOfTheReadme(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are for a POSIX shell")
	}
	t.Parallel()

	r := repository{t, t.TempDir()}
	r.must("git", "init", "--quiet", "--initial-branch=main")
	r.must("git", "config", "user.name", "ana")
	r.write("charge.py", "RETRIES = 3\n")
	r.write("test.sh", "grep -q 3 charge.py\n")
	checkConsole(r, "../README.md")
}
