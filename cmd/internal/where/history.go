package where

import (
	"math"
	"strings"

	"scribe/cmd/internal/links"
	"scribe/cmd/internal/where/past"
	"scribe/cmd/internal/where/terms"
)

const (
	// bodyShare is what a word counts in a message's body, beside 1 in its subject.
	bodyShare = 0.4

	// messageHalfAge is how many later messages halve the weight of one.
	messageHalfAge = 300

	// activityHalfLife is how many later commits halve the activity of one.
	activityHalfLife = 30

	// recentCommits is what "lately" means in a reason.
	recentCommits = 100
)

// message is what a commit or an entry said, and the files that it touched.
type message struct {
	label         string // Such as "commit 1a2b3c4d".
	subject, body string
	isCommit      bool
	age           int // How many of its kind are newer.
	files         []int
	touched       int // Those that are gone too.

	inSubject, inBody terms.Counts
}

// trace is what the history has of one file.
type trace struct {
	likeness float64 // Of its messages to the task.
	activity float64
	lately   int // Its number of recent commits.

	closest         *message
	closestLikeness float64
}

func messagesOf(commits []past.Commit, r *record, files fileList) []message {
	messages := make([]message, 0, len(commits)+len(r.newest))
	committedWith := map[string][]int{}
	for age, commit := range commits {
		m := message{label: "commit " + links.Short(commit.Hash), isCommit: true, age: age, touched: len(commit.Files)}
		m.subject, m.body, _ = strings.Cut(commit.Message, "\n")
		for _, name := range commit.Files {
			if number, found := files.find(name); found {
				m.files = append(m.files, number)
			}
		}

		for _, id := range commit.Entries {
			committedWith[id] = m.files
		}
		messages = append(messages, m)
	}

	for age, e := range r.newest {
		m := message{label: "entry " + links.Short(e.ID), age: age, files: r.filesOf(e)}
		if len(m.files) == 0 {
			m.files = committedWith[e.ID]
		}
		if r.graph.IsSuperseded(e) {
			m.label = "superseded " + m.label
		}

		m.touched = len(m.files)
		m.subject, m.body, _ = strings.Cut(e.Message, "\n")
		if reasoning, ok := e.Meta.Reasoning(); ok {
			m.body = strings.Join([]string{m.body, reasoning.Why, reasoning.What, reasoning.How}, "\n")
		}
		messages = append(messages, m)
	}
	return messages
}

// countInMessages returns, for each of the task's words, how many messages have it, and how many in their subjects.
func countInMessages(t *task, messages []message) (anywhere, inSubjects []int) {
	anywhere = make([]int, len(t.words))
	inSubjects = make([]int, len(t.words))

	var list []terms.Term
	for i := range messages {
		m := &messages[i]
		list = t.splitter.Append(list[:0], []byte(m.subject))
		m.inSubject = t.set.Count(list)
		list = t.splitter.Append(list[:0], []byte(m.body))
		m.inBody = t.set.Count(list)

		for number := range t.words {
			if m.inSubject.Has(number) {
				inSubjects[number]++
			}
			if m.inSubject.Has(number) || m.inBody.Has(number) {
				anywhere[number]++
			}
		}
	}
	return anywhere, inSubjects
}

// traceFiles shares out each message among its files. The weights of the words add up to 1.
func traceFiles(messages []message, weights []float64) map[int]*trace {
	traces := map[int]*trace{}
	for i := range messages {
		m := &messages[i]
		share := 1 / math.Sqrt(float64(m.touched))

		// The cube lets one close message outweigh many that share a word.
		likeness := math.Pow(m.covers(weights), 3) * share / (1 + float64(m.age)/messageHalfAge)
		for _, number := range m.files {
			if traces[number] == nil {
				traces[number] = &trace{}
			}
			traces[number].add(m, likeness, share)
		}
	}
	return traces
}

func (m *message) covers(weights []float64) float64 {
	covered := 0.0
	for number, weight := range weights {
		if m.inSubject.Has(number) {
			covered += weight
		} else if m.inBody.Has(number) {
			covered += bodyShare * weight
		}
	}
	return covered
}

func (t *trace) add(m *message, likeness, share float64) {
	t.likeness += likeness
	if likeness > t.closestLikeness {
		t.closest = m
		t.closestLikeness = likeness
	}

	if m.isCommit {
		t.activity += share * math.Exp2(-float64(m.age)/activityHalfLife)
	}
	if m.isCommit && m.age < recentCommits {
		t.lately++
	}
}
