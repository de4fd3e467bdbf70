package where

import (
	"math"

	"scribe/cmd/internal/where/index"
)

// signal is one kind of evidence that a file belongs to a task. Its value is about 1 at best.
type signal int

const (
	named      signal = iota // The task has the file's path or name.
	content                  // The file has the task's words.
	history                  // Messages like the task touched it.
	inPath                   // Its path has the task's words.
	inScope                  // Its path has a word from before the task's colon.
	phrases                  // It has words next to each other as the task does.
	definition               // It defines a name that the task has.
	inNames                  // The names that it defines have the task's words.
	activity                 // It was changed lately.
	size                     // It is long, and so holds more that may need a change.
	signalCount
)

// weight was fitted on real commits, and rounded. scripts/check-where measures a change to it.
func (s signal) weight() float64 {
	return [signalCount]float64{
		named:      10,
		content:    5,
		history:    5,
		inPath:     3,
		inScope:    4,
		phrases:    8,
		definition: 4,
		inNames:    1,
		activity:   2,
		size:       4,
	}[s]
}

// share is how much of its score a file of a kind keeps.
func (t *task) share(kind Kind) float64 {
	switch {
	case kind == Source:
		return 1
	case kind == Test && t.aboutTests:
		return 0.75
	case kind == Vendored || kind == Generated:
		return 0.25
	}
	return 0.5
}

// rarities says how much each of a task's words tells, by its number.
type rarities struct {
	inContent  []float64 // They add up to 1.
	inMessages []float64 // Likewise.
	inPaths    []float64 // 1 for a word that only one path has.
	alone      []float64 // As inContent, but 1 for a word that only one file has.

	averageLength float64
}

func measureRarities(t *task, files fileList, messages []message) rarities {
	count := len(t.words)
	inFiles := make([]int, count)
	inPaths := make([]int, count)

	var texts, length int
	for i := range files {
		file := &files[i]
		if file.State < index.Written {
			continue
		}

		texts++
		length += file.Length
		for number := range count {
			if file.Content.Has(number) {
				inFiles[number]++
			}
			if file.InName.Has(number) || file.InFolder.Has(number) {
				inPaths[number]++
			}
		}
	}
	inMessages, inSubjects := countInMessages(t, messages)

	r := rarities{
		inContent:     make([]float64, count),
		inMessages:    make([]float64, count),
		inPaths:       make([]float64, count),
		alone:         make([]float64, count),
		averageLength: float64(max(length, 1)) / float64(max(texts, 1)),
	}

	for number := range count {
		// A word of many subjects, such as "fix", says what is done and not where.
		if inFiles[number] > 0 {
			telling := rarity(inSubjects[number], len(messages)+priorMessages) / rarity(0, len(messages)+priorMessages)
			r.alone[number] = telling * rarity(inFiles[number], texts) / rarity(1, texts)
		}
		if inFiles[number]+inMessages[number] > 0 {
			r.inMessages[number] = rarity(inMessages[number], len(messages))
		}
		if inPaths[number] > 0 {
			r.inPaths[number] = rarity(inPaths[number], texts) / rarity(1, texts)
		}
	}

	copy(r.inContent, r.alone)
	scaleToOne(r.inContent)
	scaleToOne(r.inMessages)
	return r
}

// priorMessages keeps a history of a few commits from making each of their words look common.
const priorMessages = 100

// rarity is BM25's inverse document frequency.
func rarity(having, total int) float64 {
	return math.Log(1 + (float64(total-having)+0.5)/(float64(having)+0.5))
}

func scaleToOne(weights []float64) {
	sum := 0.0
	for _, weight := range weights {
		sum += weight
	}

	for i, weight := range weights {
		if weight > 0 {
			weights[i] = weight / sum
		}
	}
}
