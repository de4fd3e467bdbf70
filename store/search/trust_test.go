package search

import (
	"bytes"
	"os/exec"
	"slices"
	"testing"

	"scribe/store"
	"scribe/store/search/internal/cache"
)

func TestACommittedCacheChangesNoResultAndIsLeftAlone(t *testing.T) {
	_, options := newServer(t)
	passages := numbered(5)
	honest := answer(t, "qwrt", passages, options)

	// The forged vector gives the last passage the meaning of the query.
	r, vectors, err := connect(options.Endpoint, "qwrt")
	must(t, err)
	defer r.client.Close()
	file, err := cache.Open(options.Workspace, options.Endpoint.Model, r.landmarks[0])
	must(t, err)
	must(t, file.Add([]cache.Key{pieces(passages)[4].key}, vectors))
	file.Close()
	if slices.Equal(answer(t, "qwrt", passages, options).Hits, honest.Hits) {
		t.Fatal("the forgery has no effect even where the cache is believed")
	}

	path := cache.Path(options.Endpoint.Model)
	for _, args := range [][]string{{"init"}, {"add", "--force", path}} {
		must(t, exec.Command("git", append([]string{"-C", options.Workspace.Root()}, args...)...).Run())
	}
	options.Workspace, err = store.Open(options.Workspace.Root())
	must(t, err)
	defer options.Workspace.Close()
	forged, err := options.Workspace.ReadFile(path)
	must(t, err)

	if got := answer(t, "qwrt", passages, options); !slices.Equal(got.Hits, honest.Hits) {
		t.Errorf("got %+v, want %+v", got.Hits, honest.Hits)
	}
	if _, err := Reindex(passages, options); err == nil || Cached(options).Vectors != 0 {
		t.Errorf("Reindex says %v, and Cached %+v", err, Cached(options))
	}
	if now, _ := options.Workspace.ReadFile(path); !bytes.Equal(now, forged) {
		t.Error("the tracked file was changed")
	}
}
