//go:build bench

package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"time"

	"scribe/store/logs"
)

const (
	projectDir  = ".scribe/docs/dev_plans/bench"
	progressLog = projectDir + "/PROGRESS_LOG.md"
	rareWord    = "zeppelin" // One entry in 50,000 has it.
)

var words = strings.Fields(`add agent api archive auth backoff batch billing branch buffer build cache charge check client
	commit config connection customer database deadline deploy driver email error export fail fix flag handler header index
	invoice job key latency limit lock login memory merge metric migrate network order parser password payment permission
	plan pool query queue refund release remove request retry review rollback schema search server session slow socket
	storage stream table test thread timeout token update upload user validate version webhook worker write`)

func sentence(random *rand.Rand, length int) string {
	picked := make([]string, length)
	for i := range picked {
		picked[i] = words[random.IntN(len(words))]
	}
	return strings.Join(picked, " ")
}

// entryLine returns the line of the entry with a number: about 180 bytes.
func entryLine(random *rand.Rand, number int, message string) string {
	status := logs.Statuses()[number%4]
	return must(logs.Seal(logs.Entry{
		Time: time.Date(2026, 1, 1, 0, 0, number, 0, time.UTC), Emoji: logs.EmojiOf(status), Status: status,
		Agent: []string{"ana", "bo", "cy"}[number%3], Project: "bench", Message: message,
		Meta: logs.Meta{{Key: "component", Value: sentence(random, 1)}, {Key: "tries", Value: fmt.Sprint(number % 7)}},
	})).Line + "\n"
}

// repository returns a repository whose project has a number of entries. Groups
// that ask for one name share it.
func (b *bench) repository(name string, entries int) string {
	random := rand.New(rand.NewPCG(1, 2))
	return b.repositoryOf(name, entries, random, func(number int, message string) string { return entryLine(random, number, message) })
}

// busyRepository is repository with decisions, bugs, runs and hand-offs among the entries.
func (b *bench) busyRepository(name string, entries int) string {
	s := &story{random: rand.New(rand.NewPCG(1, 2))}
	return b.repositoryOf(name, entries, s.random, s.line)
}

func (b *bench) repositoryOf(name string, entries int, random *rand.Rand, line func(number int, message string) string) string {
	dir := filepath.Join(b.dir, name)
	if _, err := os.Stat(dir); err == nil {
		return dir
	}

	run(b.dir, "git", "init", "--quiet", "--initial-branch=main", name)
	run(dir, "scribe", "init", "bench")

	file := must(os.OpenFile(filepath.Join(dir, progressLog), os.O_WRONLY|os.O_APPEND, 0))
	out := bufio.NewWriter(file)
	for i := range entries {
		message := sentence(random, 8)
		if i%50_000 == 777 {
			message += " " + rareWord
		}
		must(out.WriteString(line(i, message)))
	}

	check(out.Flush())
	check(file.Sync())
	check(file.Close())
	return dir
}

// document writes a document of sections of ten lines each.
func document(repository, name string, lines int, random *rand.Rand) {
	var text strings.Builder
	for section := range lines / 10 {
		fmt.Fprintf(&text, "## %s\n<!-- ID: s%d -->\n", sentence(random, 3), section)
		for range 7 {
			text.WriteString(sentence(random, 9) + ".\n")
		}
		text.WriteString("\n")
	}
	check(os.WriteFile(filepath.Join(repository, projectDir, name+".md"), []byte(text.String()), 0o666))
}
