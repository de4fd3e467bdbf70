package search

import (
	"runtime"
	"sync"

	"scribe/store/search/internal/model"
	"scribe/store/search/internal/words"
)

const (
	// titleRepeats is how many times the words of a title count.
	titleRepeats = 2
	// shardBytes is the least text that is worth a core of its own.
	shardBytes = 64 << 10
	maxShards  = 8
	// maxTokens bounds the memory of a shard's token table, which the hashes
	// and numbers of a long log would otherwise fill.
	maxTokens = 1 << 16
)

// corpus is the passages as one query sees them. Its shards are read side by
// side; no score depends on where they are cut.
type corpus struct {
	shards   []*shard
	passages int
}

// shard is a run of passages, each reduced to its words and its matches.
type shard struct {
	// first is the index of the shard's first passage.
	first    int
	passages []digest
	// words are the terms that the built-in model knows, passage after passage.
	words []model.Word
	// matches are the positions in the query of the terms that it shares.
	matches []uint8
}

// digest gives a passage's number of terms, and where its part of the shard's lists ends.
type digest struct {
	length, wordsEnd, matchesEnd int
}

func (s *shard) passage(i int) (known []model.Word, matches []uint8) {
	var before digest
	if i > 0 {
		before = s.passages[i-1]
	}

	own := s.passages[i]
	return s.words[before.wordsEnd:own.wordsEnd], s.matches[before.matchesEnd:own.matchesEnd]
}

func readCorpus(q query, passages []Passage) corpus {
	size := 0
	for _, passage := range passages {
		size += passage.size()
	}
	shards := min(runtime.GOMAXPROCS(0), maxShards, size/shardBytes+1)
	share := size/shards + 1

	c := corpus{passages: len(passages)}
	var reading sync.WaitGroup
	for next := 0; next < len(passages); {
		s := &shard{first: next}
		size := 0
		for ; next < len(passages) && size < share; next++ {
			size += passages[next].size()
		}
		run := passages[s.first:next]
		c.shards = append(c.shards, s)
		reading.Go(func() { s.read(q, run, size) })
	}
	reading.Wait()
	return c
}

func (p Passage) size() int {
	return titleRepeats*len(p.Title) + len(p.Text)
}

// eachShard calls visit for all the shards at once.
func (c corpus) eachShard(visit func(*shard)) {
	var visiting sync.WaitGroup
	for _, s := range c.shards {
		visiting.Go(func() { visit(s) })
	}
	visiting.Wait()
}

func (s *shard) read(q query, passages []Passage, size int) {
	const bytesPerWord = 5
	s.passages = make([]digest, len(passages))
	s.words = make([]model.Word, 0, size/bytesPerWord)
	table := newTokenTable(q, size)

	for i, passage := range passages {
		length := 0
		for range titleRepeats {
			length += s.add(table, passage.Title)
		}
		length += s.add(table, passage.Text)
		s.passages[i] = digest{length: length, wordsEnd: len(s.words), matchesEnd: len(s.matches)}
	}
}

// add appends the words and matches of a text, and returns its number of terms.
func (s *shard) add(table *tokenTable, text string) (length int) {
	for scanner := words.Scan(text); scanner.Next(); {
		for _, t := range table.terms(scanner.Token()) {
			length++
			if t.word != model.Unknown {
				s.words = append(s.words, t.word)
			}
			if t.match != noMatch {
				s.matches = append(s.matches, uint8(t.match))
			}
		}
	}
	return length
}

// term is what ranking needs to know of a term.
type term struct {
	word model.Word
	// match is the term's position in the query, or noMatch.
	match int32
}

const noMatch = -1

// tokenTable splits, stems and looks up each distinct token once.
type tokenTable struct {
	query query
	spans map[string]span
	known []term
	stems []string
}

type span struct{ start, end uint32 }

// newTokenTable makes room for the distinct tokens that size bytes are likely to have.
func newTokenTable(q query, size int) *tokenTable {
	const bytesPerNewToken = 64
	tokens := min(size/bytesPerNewToken, maxTokens)
	return &tokenTable{query: q, spans: make(map[string]span, tokens), known: make([]term, 0, tokens)}
}

// terms returns a token's terms, which are valid until the next call.
func (t *tokenTable) terms(token string) []term {
	if at, found := t.spans[token]; found {
		return t.known[at.start:at.end]
	}

	if len(t.spans) == maxTokens {
		clear(t.spans)
		t.known = t.known[:0]
	}

	start := len(t.known)
	t.stems = words.Terms(t.stems[:0], token)
	for _, stem := range t.stems {
		position, found := t.query.position[stem]
		if !found {
			position = noMatch
		}
		t.known = append(t.known, term{word: model.Find(stem), match: int32(position)})
	}

	t.spans[token] = span{start: uint32(start), end: uint32(len(t.known))}
	return t.known[start:]
}
