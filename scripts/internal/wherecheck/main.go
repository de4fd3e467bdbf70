//go:build bench

// Command wherecheck measures scribe where on real commits. docs/where.md gives the method.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// top is how many files of an answer count.
const top = 5

type options struct {
	scribe, tip           string
	queries               int
	withTests, showMisses bool
}

func main() {
	log.SetFlags(0)
	var o options
	flag.StringVar(&o.scribe, "scribe", "scribe", "the `program` to measure")
	flag.StringVar(&o.tip, "tip", "HEAD", "the newest `commit` that may be a query")
	flag.IntVar(&o.queries, "queries", 100, "how many queries to ask of each repository")
	flag.BoolVar(&o.withTests, "tests", false, "count tests as source files")
	flag.BoolVar(&o.showMisses, "misses", false, "list the queries that miss")
	flag.Parse()
	if flag.NArg() == 0 || o.queries < 1 {
		log.Print("usage: scripts/check-where [FLAGS] REPOSITORY...")
		flag.PrintDefaults()
		os.Exit(2)
	}

	total := 0
	for _, repository := range flag.Args() {
		hits, err := o.measure(repository)
		if err != nil {
			log.Fatalf("%s: %v", repository, err)
		}
		total += hits
	}
	fmt.Printf("average: %.1f%% in the top %d\n", o.percent(total)/float64(flag.NArg()), top)
}

func (o options) percent(hits int) float64 {
	return 100 * float64(hits) / float64(o.queries)
}

// measure prints a repository's line, and returns its hits.
func (o options) measure(repository string) (int, error) {
	t, err := chooseTrial(repository, o.tip, o.queries, newSourceRule(o.withTests))
	if err != nil {
		return 0, err
	}

	clone, err := os.MkdirTemp("", "check-where")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(clone)
	if err := cloneAt(repository, t.revision, clone); err != nil {
		return 0, err
	}

	var hits, firsts int
	for _, q := range t.queries {
		answer, err := o.ask(clone, q.subject)
		if err != nil {
			return 0, err
		}

		rank := slices.IndexFunc(answer, func(file string) bool { return slices.Contains(q.files, file) })
		if rank == 0 {
			firsts++
		}
		if rank >= 0 {
			hits++
		} else if o.showMisses {
			fmt.Printf("  missed %q: wanted %q, got %q\n", q.subject, q.files, answer)
		}
	}

	fmt.Printf("%s at %.10s: %.0f%% in the top %d, %.0f%% first\n", repository, t.revision, o.percent(hits), top, o.percent(firsts))
	return hits, nil
}

// cloneAt checks out a revision in a repository where no ref or reflog leads to a later commit.
// It borrows the objects, which also works for a source that is shallow or lacks its largest files.
func cloneAt(repository, revision, clone string) error {
	common, err := git(repository, "rev-parse", "--path-format=absolute", "--git-common-dir")
	if err != nil {
		return err
	}
	common = strings.TrimSpace(common)

	if _, err := git(clone, "init", "--quiet"); err != nil {
		return err
	}
	alternates := filepath.Join(clone, ".git", "objects", "info", "alternates")
	if err := os.WriteFile(alternates, []byte(filepath.Join(common, "objects")+"\n"), 0o666); err != nil {
		return err
	}
	if shallow, err := os.ReadFile(filepath.Join(common, "shallow")); err == nil {
		if err := os.WriteFile(filepath.Join(clone, ".git", "shallow"), shallow, 0o666); err != nil {
			return err
		}
	}

	_, err = git(clone, "checkout", "--quiet", "--detach", revision)
	return err
}

// ask returns the files of an answer. A subject that scribe refuses, for having no words, gets none.
func (o options) ask(clone, subject string) ([]string, error) {
	out, runErr := exec.Command(o.scribe, "-C", clone, "--json", "where", "-n", fmt.Sprint(top), "--", subject).Output()

	var reply struct {
		Code  string
		Files []struct{ Path string }
	}
	if err := json.Unmarshal(out, &reply); err != nil {
		return nil, fmt.Errorf("scribe where %q gave no JSON: %w", subject, errors.Join(runErr, err))
	}
	if runErr != nil && reply.Code != "INVALID_ARGUMENT" {
		return nil, fmt.Errorf("scribe where %q: %w: %s", subject, runErr, out)
	}

	var files []string
	for _, file := range reply.Files {
		files = append(files, file.Path)
	}
	return files, nil
}

func git(dir string, args ...string) (string, error) {
	cmd := exec.Command("git", append([]string{"-C", dir}, args...)...)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr

	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("git %s: %w: %s", args[0], err, stderr.String())
	}
	return string(out), nil
}
