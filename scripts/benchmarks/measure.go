//go:build bench

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// run runs a command in a folder, and returns what it prints.
func run(dir string, words ...string) string {
	cmd := exec.Command(words[0], words[1:]...)
	var stderr bytes.Buffer
	cmd.Dir = dir
	cmd.Stderr = &stderr

	out, err := cmd.Output()
	if err != nil {
		panic(fmt.Sprintf("%s: %v: %s", strings.Join(words, " "), err, stderr.String()))
	}
	return string(out)
}

// command is something to time. A word "{n}" becomes the number of the round.
type command struct {
	dir   string
	words []string
}

func in(dir string, words ...string) command {
	return command{dir, words}
}

// time sends the output to a file, since some tools stop early for /dev/null.
func (b *bench) time(c command, round int) time.Duration {
	words := slices.Clone(c.words)
	if i := slices.Index(words, "{n}"); i >= 0 {
		words[i] = "round " + strconv.Itoa(round)
	}

	out := must(os.Create(filepath.Join(b.dir, "output")))
	defer out.Close()
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir = c.dir
	cmd.Stdout = out
	cmd.Stderr = out

	began := time.Now()
	if err := cmd.Run(); err != nil {
		panic(fmt.Sprintf("%s: %v: %.500s", strings.Join(words, " "), err, must(os.ReadFile(out.Name()))))
	}
	return time.Since(began)
}

// race runs the commands in turns, after one round to warm up, and returns the
// median of each.
func (b *bench) race(rounds int, commands ...command) []time.Duration {
	samples := make([][]time.Duration, len(commands))
	for round := range rounds + 1 {
		for i, c := range commands {
			if took := b.time(c, round); round > 0 {
				samples[i] = append(samples[i], took)
			}
		}
	}

	medians := make([]time.Duration, len(commands))
	for i := range samples {
		medians[i] = median(samples[i])
	}
	return medians
}

func median(samples []time.Duration) time.Duration {
	slices.Sort(samples)
	return samples[len(samples)/2]
}

// peak returns the most memory that a command uses, in MB. GNU time measures
// it, since a child of this process would be counted with this one's memory.
func (b *bench) peak(c command) float64 {
	report := filepath.Join(b.dir, "peak")
	b.time(command{c.dir, append([]string{"/usr/bin/time", "-f", "%M", "-o", report}, c.words...)}, 0)
	return must(strconv.ParseFloat(strings.TrimSpace(string(must(os.ReadFile(report)))), 64)) * 1024 / 1e6
}

func (b *bench) report(what, figure string, met bool, target string) {
	verdict := "ok"
	if !met {
		verdict = "MISSED"
		b.missed++
	}
	fmt.Printf("  %-6s %-56s %-34s %s\n", verdict, what, figure, target)
}

func milliseconds(d time.Duration) string {
	if d < 100*time.Millisecond {
		return fmt.Sprintf("%.2f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%d ms", d.Milliseconds())
}

// ratio holds ours to at most some times theirs.
func (b *bench) ratio(what string, ours, theirs time.Duration, most float64) {
	times := ours.Seconds() / theirs.Seconds()
	b.report(what, describeRatio(ours, theirs), times <= most, fmt.Sprintf("at most %g×", most))
}

// show gives a ratio that has no target.
func (b *bench) show(what string, ours, theirs time.Duration) {
	fmt.Printf("  %-6s %-56s %s\n", "", what, describeRatio(ours, theirs))
}

func describeRatio(ours, theirs time.Duration) string {
	return fmt.Sprintf("%.3g× (%s / %s)", ours.Seconds()/theirs.Seconds(), milliseconds(ours), milliseconds(theirs))
}

// memory holds a command to less than some MB.
func (b *bench) memory(what string, c command, most float64) {
	used := b.peak(c)
	b.report(what, fmt.Sprintf("%.0f MB", used), used < most, fmt.Sprintf("under %g MB", most))
}
