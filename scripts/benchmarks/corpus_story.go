//go:build bench

package main

import (
	"fmt"
	"math/rand/v2"
	"time"

	"scribe/store/logs"
)

// story writes the entries of a project in full use. Of each thousand, five are
// runs, ten give their reasons, and one each is a decision, a bug, the fix of
// that bug and a hand-off. Two decisions in three replace the one before, and
// one bug in fifty stays open.
type story struct {
	random       *rand.Rand
	lastDecision string
}

func (s *story) line(number int, message string) string {
	e := logs.Entry{Time: time.Date(2026, 1, 1, 0, 0, number, 0, time.UTC), Agent: "ana", Project: "bench", Message: message}
	round := number / 1000
	add := func(key, value string) { e.Meta = append(e.Meta, logs.Field{Key: key, Value: value}) }

	switch place := number % 1000; {
	case place == 1:
		e.Status = "plan"
		add("kind", "decision")
		if round%3 > 0 {
			add("supersedes", s.lastDecision)
		}
	case place == 2:
		e.Status = "bug"
		add("bug_id", fmt.Sprint("bug-", round))
	case place == 503 && round%50 > 0:
		e.Status = "success"
		add("bug_id", fmt.Sprint("bug-", round))
	case place == 904:
		e.Status = "info"
		add("next", sentence(s.random, 8))
		add("next_branch", "main")
	case place%200 == 5:
		e.Status = "success"
		e.Meta = s.run(e.Time)
	case place%100 == 6:
		e.Status = "info"
		add(logs.ReasoningKey, fmt.Sprintf(`{"why":%q}`, sentence(s.random, 10)))
	default:
		return entryLine(s.random, number, message)
	}

	e.Emoji = logs.EmojiOf(e.Status)
	e = must(logs.Seal(e))
	if e.Status == "plan" {
		s.lastDecision = e.ID
	}
	return e.Line + "\n"
}

func (s *story) run(ended time.Time) logs.Meta {
	return logs.Meta{
		{Key: "kind", Value: "run"},
		{Key: "command", Value: []string{"make test", "make lint", "make"}[s.random.IntN(3)]},
		{Key: "exit_code", Value: "0"},
		{Key: "duration", Value: "1.500s"},
		{Key: "fingerprint", Value: fmt.Sprintf("%016x%016x", s.random.Uint64(), s.random.Uint64())},
		{Key: "order", Value: fmt.Sprint(ended.UnixMicro())},
	}
}
