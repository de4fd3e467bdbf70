//go:build bench

package main

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
)

// query is a later commit: its subject, and the source files that it changed.
type query struct {
	subject string
	files   []string
}

// trial is an old revision, and the queries that follow it.
type trial struct {
	revision string
	queries  []query
}

// sourceRule says which files are source. It shares nothing with the ranking that it judges.
type sourceRule struct {
	code, test, aside *regexp.Regexp
	withTests         bool
}

func newSourceRule(withTests bool) sourceRule {
	return sourceRule{
		code:      regexp.MustCompile(`^\.(go|py|[cm]?[jt]sx?|rs|java|c|h|cc|cpp|cxx|hpp|cs|rb|php)$`),
		test:      regexp.MustCompile(`(^|[/.])([Tt]ests?|__tests__|spec|testdata)/|(^|/)test_|[._](test|spec)\.|Tests?\.`),
		aside:     regexp.MustCompile(`(^|/)(vendor|third_party|node_modules)/`),
		withTests: withTests,
	}
}

func (r sourceRule) covers(file string) bool {
	if !r.code.MatchString(path.Ext(file)) || r.aside.MatchString(file) {
		return false
	}
	return r.withTests || !r.test.MatchString(file)
}

// chooseTrial walks back from tip along first parents, in steps of five, to the first revision with enough queries after it.
func chooseTrial(repository, tip string, count int, rule sourceRule) (trial, error) {
	const step = 5
	out, err := git(repository, "rev-list", "--first-parent", tip, "--")
	if err != nil {
		return trial{}, err
	}

	revisions := strings.Fields(out)
	for back := step; back < len(revisions); back += step {
		queries, err := queriesAfter(repository, revisions[back], tip, rule)
		if err != nil {
			return trial{}, err
		}
		if len(queries) >= count {
			return trial{revision: revisions[back], queries: queries[:count]}, nil
		}
	}
	return trial{}, fmt.Errorf("no revision has %d queries after it; ask for fewer with -queries", count)
}

// queriesAfter returns, oldest first, the commits that changed one to three source files which the revision has.
func queriesAfter(repository, revision, tip string, rule sourceRule) ([]query, error) {
	listing, err := git(repository, "ls-tree", "-r", "-z", "--name-only", revision)
	if err != nil {
		return nil, err
	}
	existing := map[string]bool{}
	for file := range strings.SplitSeq(listing, "\x00") {
		existing[file] = true
	}

	log, err := git(repository, "log", "--reverse", "--no-merges", "--no-renames", "--no-show-signature", "--encoding=UTF-8",
		"--name-only", "-z", "--format=%x01%s", revision+".."+tip, "--")
	if err != nil {
		return nil, err
	}

	var queries []query
	for record := range strings.SplitSeq(log, "\x01") {
		subject, names, _ := strings.Cut(record, "\x00")
		files := strings.Split(strings.TrimPrefix(names, "\n"), "\x00")
		files = slices.DeleteFunc(files, func(file string) bool { return !existing[file] || !rule.covers(file) })
		if len(files) >= 1 && len(files) <= 3 {
			queries = append(queries, query{subject: subject, files: files})
		}
	}
	return queries, nil
}
