package index

import (
	"path"
	"strings"

	"scribe/cmd/internal/where/cache"
	"scribe/cmd/internal/where/terms"
)

// record is one file of a shard.
type record struct {
	path  []byte
	stamp stamp
	digest
}

// worker searches one shard after another, reusing its memory.
type worker struct {
	Search
	folder   folder
	splitter *terms.Splitter
	digester digester

	stored, rewritten []byte
	old, current      []record
	pathTerms         []terms.Term
	inFolder          terms.Counts // For the open folder.
}

func newWorker(s Search) *worker {
	splitter := terms.NewSplitter()
	return &worker{Search: s, folder: folder{root: s.Root}, splitter: splitter, digester: digester{splitter: splitter}}
}

// searchShard fills in the files of a shard, and stores the shard again if it is out of date.
func (w *worker) searchShard(name string, files []*File) {
	if len(files) == 0 {
		w.Cache.Remove(name)
		return
	}

	w.stored = w.Cache.Read(name, w.stored)
	w.old = decodeShard(w.old[:0], w.stored)
	w.current = w.current[:0]

	added := 0
	rest := w.old
	for _, file := range files {
		for len(rest) > 0 && string(rest[0].path) < file.Path {
			rest = rest[1:]
		}

		var known *record
		if len(rest) > 0 && string(rest[0].path) == file.Path {
			known = &rest[0]
		}
		if w.searchFile(file, known) {
			added++
		}
	}

	if added > 0 || len(w.current) != len(w.old) {
		w.rewritten = encodeShard(w.rewritten[:0], w.current)
		w.Cache.Write(name, w.rewritten)
	}
}

// searchFile fills in a file, and reports whether that added a new record to the shard. known may be nil.
func (w *worker) searchFile(file *File, known *record) (added bool) {
	folderName, name := path.Split(file.Path)
	if w.folder.enter(folderName) {
		w.inFolder = w.countInPath(folderName)
	}

	now, err := w.folder.stamp(name)
	if err != nil {
		file.State = stateAfter(err)
		return false
	}
	file.InFolder = w.inFolder
	file.InName = w.countInPath(strings.TrimSuffix(name, path.Ext(name)))

	if known != nil && known.stamp == now {
		known.fill(file, w.Terms)
		w.current = append(w.current, *known)
		return false
	}

	// The stamp is older than the content, so a change in between shows next time.
	content, err := w.folder.read(name, now.size)
	if err != nil {
		file.State = stateAfter(err)
		return false
	}
	fresh := record{path: []byte(file.Path), stamp: now, digest: w.digester.digest(content)}
	fresh.fill(file, w.Terms)

	if !now.isBefore(w.Now.Add(-settling)) {
		return false
	}
	w.current = append(w.current, fresh)
	return true
}

func (w *worker) countInPath(part string) terms.Counts {
	w.pathTerms = w.splitter.Append(w.pathTerms[:0], []byte(part))
	return w.Terms.Count(w.pathTerms)
}

func encodeShard(content []byte, records []record) []byte {
	for _, r := range records {
		content = cache.AppendBytes(content, r.path)
		content = cache.AppendNumber(content, r.stamp.size)
		content = cache.AppendNumber(content, r.stamp.modified)
		content = cache.AppendNumber(content, r.stamp.changed)
		content = cache.AppendNumber(content, r.stamp.inode)
		content = cache.AppendNumber(content, uint64(r.state))
		content = cache.AppendNumber(content, uint64(r.length))
		content = cache.AppendBytes(content, r.counts)
	}
	return content
}

// decodeShard appends the records of a shard, or none if any of them is broken.
func decodeShard(records []record, content []byte) []record {
	for fields := cache.FieldsOf(content); fields.More(); {
		var r record
		r.path = fields.Bytes()
		r.stamp.size = fields.Number()
		r.stamp.modified = fields.Number()
		r.stamp.changed = fields.Number()
		r.stamp.inode = fields.Number()
		r.state = State(fields.Number())
		r.length = uint32(fields.Number())
		r.counts = fields.Bytes()

		if fields.Broken() || r.state < Binary || r.state > Generated || len(r.counts)%countSize != 0 {
			return nil
		}
		records = append(records, r)
	}
	return records
}
