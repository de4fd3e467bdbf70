package where

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"scribe/cmd/internal/wording"
	"scribe/store/text"
)

const (
	maxReasons     = 4
	maxQuotedWords = 4
	maxQuote       = 100 // Bytes of a subject.
	maxWord        = 60
)

// explain says why a file is in the answer, the weightiest reason first.
func (r *ranking) explain(c *candidate) []string {
	// The scope is a part of the path, the names show among the symbols, and size is no reason to give.
	order := []signal{named, definition, content, phrases, inPath, history, activity}
	points := func(s signal) float64 {
		switch s {
		case inPath:
			return c.points(inPath) + c.points(inScope)
		case activity: // It never brings a file in, so it never leads.
			return 0
		}
		return c.points(s)
	}
	slices.SortStableFunc(order, func(a, b signal) int { return cmp.Compare(points(b), points(a)) })

	var reasons []string
	for _, s := range order {
		isSlight := len(reasons) > 0 && c.points(s) < c.score/20
		if c.signals[s] == 0 || isSlight || len(reasons) == maxReasons {
			continue
		}
		if reason := r.reason(c, s); reason != "" {
			reasons = append(reasons, reason)
		}
	}
	return reasons
}

func (r *ranking) reason(c *candidate, s signal) string {
	switch s {
	case named:
		if c.signals[named] == namesake {
			return "the task has its name"
		}
		return "the task names it"
	case definition:
		return "defines " + wording.OneLine(c.reading.defined, maxWord)
	case content:
		return "mentions " + r.quoteWords(c.Content.Has, r.rarity.inContent)
	case phrases:
		return "has " + r.quotePhrases(c.reading.phrases)
	case inPath:
		isInPath := func(number int) bool { return c.InName.Has(number) || c.InFolder.Has(number) }
		return "its path has " + r.quoteWords(isInPath, r.rarity.inPaths)
	case history:
		m := c.trace.closest
		return m.label + " says " + quote(m.bestLine(r.task, r.rarity.inMessages), maxQuote)
	}

	if c.trace.lately == 0 {
		return ""
	}
	return fmt.Sprintf("changed lately, in %s", wording.Count(c.trace.lately, "commit"))
}

// quoteWords lists the weightiest of the task's words that something has, leaving out those that another holds.
func (r *ranking) quoteWords(has func(number int) bool, weights []float64) string {
	var numbers []int
	for number := range r.task.words {
		if has(number) {
			numbers = append(numbers, number)
		}
	}
	slices.SortStableFunc(numbers, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })

	var words []string
	for _, number := range numbers {
		text := r.task.words[number].text
		isSaid := slices.ContainsFunc(words, func(said string) bool {
			return said == text || slices.Contains(r.task.splitter.Words(strings.ReplaceAll(said, " ", "_")), text)
		})
		if !isSaid && len(words) < maxQuotedWords {
			words = append(words, text)
		}
	}
	return quoteAll(words)
}

func (r *ranking) quotePhrases(found []phrase) string {
	var texts []string
	for _, p := range found {
		// In a script without spaces, both terms come from one run of characters.
		pair := slices.Compact([]string{r.task.words[p[0]].text, r.task.words[p[1]].text})
		if text := strings.Join(pair, " "); !slices.Contains(texts, text) && len(texts) < maxQuotedWords {
			texts = append(texts, text)
		}
	}
	return quoteAll(texts)
}

// bestLine returns the subject, unless only the body has words of the task.
func (m *message) bestLine(t *task, weights []float64) string {
	if m.inSubject != nil {
		return m.subject
	}

	best := m.subject
	most := 0.0
	for line := range strings.Lines(text.MaskSecrets(m.body)) {
		alone := message{inSubject: t.set.Count(t.split(line))}
		if covered := alone.covers(weights); covered > most {
			best = line
			most = covered
		}
	}
	return best
}

func quoteAll(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = quote(text, maxWord)
	}
	return strings.Join(quoted, ", ")
}

func quote(text string, size int) string {
	return `"` + wording.OneLine(text, size) + `"`
}
