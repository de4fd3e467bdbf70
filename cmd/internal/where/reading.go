package where

import (
	"bytes"
	"cmp"
	"io"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"scribe/cmd/internal/symbols"
	"scribe/cmd/internal/where/index"
	"scribe/cmd/internal/where/terms"
	"scribe/store"
	"scribe/store/files"
)

// shownSymbols is the most definitions that an answer has for one file.
const shownSymbols = 4

// reading is what the second round found in a file.
type reading struct {
	phrases []phrase
	matches []match
	inNames []int  // How many of its definitions have each of the task's words.
	defined string // The name that counts for the signal definition.
}

// match is a definition whose name has some of the task's words.
type match struct {
	symbols.Symbol
	fit     float64
	isWhole bool // Its whole name is a word of the task,
	word    int  // and this is the word's number.
}

// secondRound opens the files, and adds what only their text shows. It drops
// those that the file tools refuse, such as private keys.
func (r *ranking) secondRound(w *store.Workspace, candidates []*candidate) []*candidate {
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), 8) {
		workers.Go(func() {
			splitter := terms.NewSplitter()
			for i := int(taken.Add(1)) - 1; i < len(candidates); i = int(taken.Add(1)) - 1 {
				if text, ok := readText(w, candidates[i].Path); ok {
					candidates[i].reading = r.read(splitter, candidates[i].Path, text)
				}
			}
		})
	}
	workers.Wait()
	candidates = slices.DeleteFunc(candidates, func(c *candidate) bool { return c.reading == nil })

	definers := countDefiners(candidates, len(r.task.words))
	for _, c := range candidates {
		r.scoreReading(c, definers)
		c.addUp()
	}
	return candidates
}

func readText(w *store.Workspace, name string) (text []byte, ok bool) {
	resolved, err := files.Guard(w, name)
	if err != nil {
		return nil, false
	}
	file, info, err := w.OpenFile(resolved)
	if err != nil {
		return nil, false
	}
	defer file.Close()

	raw := make([]byte, min(info.Size(), index.MaxRead))
	if _, err := io.ReadFull(file, raw); err != nil {
		return nil, false
	}
	return index.Text(raw)
}

func (r *ranking) read(splitter *terms.Splitter, name string, text []byte) *reading {
	found := &reading{phrases: r.findPhrases(splitter, text), inNames: make([]int, len(r.task.words))}

	var list []terms.Term
	for _, symbol := range symbols.Find(name, text) {
		list = splitter.Append(list[:0], []byte(symbol.Name))
		counts := r.task.set.Count(list)
		if counts == nil {
			continue
		}

		var covered, shared float64
		for number, count := range counts {
			if count > 0 {
				found.inNames[number]++
				covered += r.rarity.inContent[number]
				shared++
			}
		}

		// The name that covers most of the task comes first, and then the one with the least besides.
		m := match{Symbol: symbol, fit: covered * (1 + shared/float64(len(list)))}
		number, isWord := r.task.set.Find(list[len(list)-1])
		m.word = number
		m.isWhole = isWord && r.task.words[number].isWhole && symbol.Kind != symbols.Heading
		found.matches = append(found.matches, m)
	}
	return found
}

// findPhrases returns the task's phrases that some line has, in the task's order.
func (r *ranking) findPhrases(splitter *terms.Splitter, text []byte) []phrase {
	if len(r.task.phrases) == 0 {
		return nil
	}

	seen := map[phrase]bool{}
	var list []terms.Term
	for line := range bytes.Lines(text) {
		list = splitter.Append(list[:0], line)
		last := 0
		lastIsWord := false
		for _, term := range list {
			number, isWord := r.task.set.Find(term)
			if isWord && lastIsWord {
				seen[phrase{last, number}] = true
			}
			last = number
			lastIsWord = isWord
		}
	}
	return slices.DeleteFunc(slices.Clone(r.task.phrases), func(p phrase) bool { return !seen[p] })
}

// countDefiners returns how many files define each word, each counted by its share.
func countDefiners(candidates []*candidate, words int) []float64 {
	definers := make([]float64, words)
	for _, c := range candidates {
		counted := make([]bool, words)
		for _, m := range c.reading.matches {
			if m.isWhole && !counted[m.word] {
				counted[m.word] = true
				definers[m.word] += c.share
			}
		}
	}
	return definers
}

func (r *ranking) scoreReading(c *candidate, definers []float64) {
	c.signals[phrases] = float64(len(c.reading.phrases)) / float64(max(len(r.task.phrases), 1))

	for number, count := range c.reading.inNames {
		c.signals[inNames] += r.rarity.inContent[number] * float64(count) / float64(count+1)
	}

	for _, m := range c.reading.matches {
		if !m.isWhole {
			continue
		}
		if value := r.rarity.alone[m.word] / max(definers[m.word], 1); value > c.signals[definition] {
			c.signals[definition] = value
			c.reading.defined = m.Name
		}
	}
}

// bestSymbols leaves out the names that fit far worse than the best.
func (r *reading) bestSymbols() []symbols.Symbol {
	slices.SortStableFunc(r.matches, func(a, b match) int { return cmp.Compare(b.fit, a.fit) })

	var best []symbols.Symbol
	for _, m := range r.matches[:min(len(r.matches), shownSymbols)] {
		if m.isWhole || m.fit >= r.matches[0].fit/4 {
			best = append(best, m.Symbol)
		}
	}
	return best
}
