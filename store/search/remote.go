package search

import (
	"slices"
	"strings"
	"time"

	"scribe/store/search/internal/cache"
	"scribe/store/search/internal/endpoint"
)

const (
	// queryTimeout leaves a local server the time to load its model.
	queryTimeout = 30 * time.Second
	batchTimeout = 2 * time.Minute
)

// landmarks are embedded with every query. The first is the model's
// fingerprint. Together they show what cosine the model gives to unrelated
// texts, which is near 0 for some models and 0.7 for others.
var landmarks = [...]string{
	"The heron stood still in the shallow river at dawn.",
	"Simmer the lentils with cumin until they are soft.",
	"A committee of the league agreed on next season's rules.",
	"Tighten the left bracket, then check the level again.",
}

// remote is a conversation with an endpoint that has answered.
type remote struct {
	client    *endpoint.Client
	landmarks []cache.Vector
}

// connect embeds the landmarks and, in the same request, any other texts.
func connect(to Endpoint, texts ...string) (remote, []cache.Vector, error) {
	client, err := endpoint.New(to.URL, to.Model, to.Key)
	if err != nil {
		return remote{}, nil, err
	}

	r := remote{client: client}
	vectors, err := r.embed(slices.Concat(landmarks[:], texts), queryTimeout)
	if err != nil {
		client.Close()
		return remote{}, nil, err
	}

	r.landmarks = vectors[:len(landmarks)]
	return r, vectors[len(landmarks):], nil
}

func (r remote) embed(texts []string, timeout time.Duration) ([]cache.Vector, error) {
	values, err := r.client.Embed(texts, timeout)
	if err != nil {
		return nil, err
	}
	if r.landmarks != nil && len(values[0]) != len(r.landmarks[0]) {
		return nil, r.client.Failure("changed the length of its vectors")
	}

	vectors := make([]cache.Vector, len(values))
	for i := range values {
		vectors[i] = cache.Quantise(values[i])
	}
	return vectors, nil
}

// embedAll embeds pieces a batch at a time, so that what keep has been given
// outlasts a failure or a kill.
func (r remote) embedAll(all []piece, progress func(done, total int), keep func([]cache.Key, []cache.Vector) error) error {
	if progress == nil || len(all) == 0 {
		progress = func(int, int) {}
	}

	done := 0
	progress(done, len(all))
	for batch := range slices.Chunk(all, endpoint.MaxBatch) {
		keys := make([]cache.Key, len(batch))
		texts := make([]string, len(batch))
		for i, p := range batch {
			keys[i] = p.key
			texts[i] = p.text
		}

		vectors, err := r.embed(texts, batchTimeout)
		if err != nil {
			return err
		}
		if err := keep(keys, vectors); err != nil {
			return err
		}

		done += len(batch)
		progress(done, len(all))
	}
	return nil
}

// remoteMeanings returns each passage's nearness to the query by the endpoint's
// model, from 0 for unrelated to 1.
func remoteMeanings(text string, passages []Passage, options Options) ([]float64, error) {
	text, _ = cut(strings.TrimSpace(text), endpoint.MaxText)
	r, vectors, err := connect(options.Endpoint, text)
	if err != nil {
		return nil, err
	}
	defer r.client.Close()

	asked := vectors[0]
	all := pieces(passages)
	cosines, err := r.cosines(asked, all, options)
	if err != nil {
		return nil, err
	}

	unrelated := 0.0
	for _, landmark := range r.landmarks {
		unrelated += asked.Cosine(landmark) / float64(len(landmarks))
	}

	meanings := make([]float64, len(passages))
	for _, p := range all {
		if cosine := cosines[p.key]; cosine > unrelated {
			meanings[p.passage] = max(meanings[p.passage], (cosine-unrelated)/max(1-unrelated, cosine-unrelated))
		}
	}
	return meanings, nil
}

// cosines compares a vector with those of the pieces, embedding the ones that
// the cache lacks. It holds no more than a batch of vectors in memory.
func (r remote) cosines(asked cache.Vector, all []piece, options Options) (map[cache.Key]float64, error) {
	cosines := make(map[cache.Key]float64, len(all))
	var file *cache.File
	if options.Workspace != nil {
		// Search works without its cache, as on a read-only checkout.
		file, _ = cache.Open(options.Workspace, options.Endpoint.Model, r.landmarks[0])
	}
	if file != nil {
		defer file.Close()
		file.Each(func(key cache.Key, vector cache.Vector) { cosines[key] = asked.Cosine(vector) })
	}

	missing := slices.DeleteFunc(distinct(all), func(p piece) bool {
		_, cached := cosines[p.key]
		return cached
	})
	return cosines, r.embedAll(missing, options.Progress, func(keys []cache.Key, vectors []cache.Vector) error {
		for i, key := range keys {
			cosines[key] = asked.Cosine(vectors[i])
		}
		if file != nil {
			_ = file.Add(keys, vectors)
		}
		return nil
	})
}
