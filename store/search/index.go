package search

import (
	"scribe/store"
	"scribe/store/search/internal/cache"
	"scribe/store/search/internal/model"
)

// Table describes the built-in model.
type Table struct {
	Name       string
	Words      int
	Dimensions int
	Bytes      int
}

// Builtin describes the built-in model.
func Builtin() Table {
	return Table{Name: model.Name, Words: model.Words(), Dimensions: model.Dimensions, Bytes: model.Size()}
}

// Cache describes the stored vectors of an endpoint's model.
type Cache struct {
	// Path is the file in the workspace, which need not exist. It is empty for
	// the built-in model, which has no cache.
	Path    string
	Vectors int
	Bytes   int64
}

// Cached describes the cache that the options would use. It neither connects nor writes.
func Cached(options Options) Cache {
	if options.Endpoint.URL == "" || options.Workspace == nil {
		return Cache{}
	}
	vectors, size := cache.Measure(options.Workspace, options.Endpoint.Model)
	return Cache{Path: cache.Path(options.Endpoint.Model), Vectors: vectors, Bytes: size}
}

// Check embeds a few fixed sentences, and returns the length of the endpoint's
// vectors or the reason why search would fall back.
func (e Endpoint) Check() (dimensions int, err error) {
	r, _, err := connect(e)
	if err != nil {
		return 0, err
	}
	r.client.Close()
	return len(r.landmarks[0]), nil
}

// Reindex replaces the cache of the endpoint's model with fresh vectors of the
// passages. The old cache stays if the endpoint does not answer at all; after a
// later failure, the next search embeds the rest. Without an endpoint there is
// nothing to rebuild, and the Cache is empty.
func Reindex(passages []Passage, options Options) (Cache, error) {
	if options.Endpoint.URL == "" {
		return Cache{}, nil
	}
	if options.Workspace == nil {
		return Cache{}, store.Invalid("there is no workspace to keep the vectors in")
	}

	r, _, err := connect(options.Endpoint)
	if err != nil {
		return Cache{}, err
	}
	defer r.client.Close()

	file, err := cache.Create(options.Workspace, options.Endpoint.Model, r.landmarks[0])
	if err != nil {
		return Cache{}, err
	}
	defer file.Close()

	err = r.embedAll(distinct(pieces(passages)), options.Progress, func(keys []cache.Key, vectors []cache.Vector) error {
		return store.FileError("write", cache.Path(options.Endpoint.Model), file.Add(keys, vectors))
	})
	return Cached(options), err
}
