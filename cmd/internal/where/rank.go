package where

import (
	"cmp"
	"math"
	"path"
	"slices"

	"scribe/cmd/internal/where/index"
	"scribe/store"
)

const (
	// opened is how many files reach the second round, unless more are asked for.
	opened = 50

	// BM25's k1 and b.
	saturation  = 3
	lengthShare = 0.5

	// faintLikeness keeps the best of some poor messages from counting as a good one.
	faintLikeness = 0.02

	// longFile is the number of terms at which the signal size is 1.
	longFile = 20_000

	// namesake is the signal named for a file whose name the task has, if that may mean another.
	namesake = 0.3
)

// ranking scores the files for one task.
type ranking struct {
	task   *task
	files  fileList
	rarity rarities
	traces map[int]*trace
}

// candidate is a file that has something of the task.
type candidate struct {
	*index.File
	kind    Kind
	share   float64
	trace   *trace // May be nil.
	signals [signalCount]float64
	score   float64

	reading *reading // Set in the second round.
}

func newRanking(t *task, files fileList, messages []message) *ranking {
	r := &ranking{task: t, files: files, rarity: measureRarities(t, files, messages)}
	r.traces = traceFiles(messages, r.rarity.inMessages)
	return r
}

// best returns up to limit files, the best first.
func (r *ranking) best(w *store.Workspace, limit int) []File {
	candidates := r.firstRound()
	sortByScore(candidates)

	candidates = r.secondRound(w, candidates[:min(len(candidates), max(opened, limit))])
	sortByScore(candidates)

	files := make([]File, min(len(candidates), limit))
	for i := range files {
		c := candidates[i]
		files[i] = File{Path: c.Path, Kind: c.kind, Score: c.score, Why: r.explain(c), Symbols: c.reading.bestSymbols()}
	}
	return files
}

func sortByScore(candidates []*candidate) {
	slices.SortFunc(candidates, func(a, b *candidate) int {
		if a.score != b.score {
			return cmp.Compare(b.score, a.score)
		}
		return cmp.Compare(a.Path, b.Path)
	})
}

// firstRound scores every file by what the index and the history have of it.
func (r *ranking) firstRound() []*candidate {
	namedFiles := (&mentions{files: r.files}).in(r.task.text)

	var candidates []*candidate
	for number := range r.files {
		if c := r.consider(number, slices.Contains(namedFiles, number)); c != nil {
			candidates = append(candidates, c)
		}
	}

	scaleToBest(candidates, content, 0)
	scaleToBest(candidates, history, faintLikeness)
	scaleToBest(candidates, activity, 0)
	for _, c := range candidates {
		c.signals[history] = math.Sqrt(c.signals[history])
		c.signals[activity] = math.Sqrt(c.signals[activity])
		c.addUp()
	}
	return candidates
}

// consider returns nil for a file that has nothing of the task. Activity alone is nothing.
func (r *ranking) consider(number int, isNamed bool) *candidate {
	file := &r.files[number]
	trace := r.traces[number]
	hasWords := file.Content != nil || file.InName != nil || file.InFolder != nil
	hasHistory := trace != nil && trace.likeness > 0
	isWanted := hasWords || hasHistory || isNamed
	if file.State < index.Written || !isWanted {
		return nil
	}

	c := &candidate{File: file, kind: kindOf(file.Path), trace: trace}
	if file.State == index.Generated && c.kind != Vendored {
		c.kind = Generated
	}
	c.share = r.task.share(c.kind)
	if isNamed {
		c.signals[named] = 1
		c.share = 1
	} else if file.InName != nil && slices.Contains(r.task.paths, path.Base(file.Path)) {
		c.signals[named] = namesake
	}

	if trace != nil {
		c.signals[history] = trace.likeness
		c.signals[activity] = trace.activity
	}
	c.signals[size] = math.Log1p(float64(file.Length)) / math.Log1p(longFile)
	c.signals[content] = r.matchContent(file)
	c.signals[inPath], c.signals[inScope] = r.matchPath(file)
	return c
}

// matchContent is BM25.
func (r *ranking) matchContent(file *index.File) float64 {
	half := saturation * (1 - lengthShare + lengthShare*float64(file.Length)/r.rarity.averageLength)
	sum := 0.0
	for number, count := range file.Content {
		sum += r.rarity.inContent[number] * float64(count) / (float64(count) + half)
	}
	return sum
}

// matchPath counts the scope once for the file's name, and once for its folders.
func (r *ranking) matchPath(file *index.File) (words, scope float64) {
	var scopeInName, scopeInFolder float64
	for number, w := range r.task.words {
		isInName := file.InName.Has(number)
		if !isInName && !file.InFolder.Has(number) {
			continue
		}

		words += r.rarity.inPaths[number]
		if w.inScope && isInName {
			scopeInName = 1
		} else if w.inScope {
			scopeInFolder = 1
		}
	}
	return words, scopeInName + scopeInFolder
}

// scaleToBest divides a signal by its best value plus some slack. A file counts
// for the best only by its share, so that a strong test does not flatten the source.
func scaleToBest(candidates []*candidate, s signal, slack float64) {
	best := 0.0
	for _, c := range candidates {
		best = max(best, c.signals[s]*c.share*c.share)
	}

	for _, c := range candidates {
		if c.signals[s] > 0 {
			c.signals[s] = min(1, c.signals[s]/(best+slack))
		}
	}
}

func (c *candidate) addUp() {
	c.score = 0
	for s := range signalCount {
		c.score += c.points(s)
	}
}

func (c *candidate) points(s signal) float64 {
	return c.share * s.weight() * c.signals[s]
}
