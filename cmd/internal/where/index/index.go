// Package index counts the terms of a task in every file of a repository.
//
// Each file is reduced to a digest of its terms. The digests are cached in
// shards, each for some of the folders, and one is used only while its file has
// the same size, times and inode. So the counts are the same without the cache,
// an edit rewrites one shard, and only one shard for each core is in memory.
package index

import (
	"fmt"
	"hash/crc32"
	"os"
	"path"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"scribe/cmd/internal/where/cache"
	"scribe/cmd/internal/where/terms"
)

const (
	shardCount = 64
	maxWorkers = 8

	// settling is the coarsest tick of a file system's clock. A file that changed
	// more recently could change again and keep its times, so it is not cached.
	settling = 2 * time.Second
)

// State is what became of a path.
type State uint8

// The states of a path.
const (
	Absent     State = iota // It is deleted, or is no regular file.
	Unreadable              // It is there, but could not be read.
	Binary
	Written   // It is text.
	Generated // It is text that says a program made it, or is minified.
)

// File is what a file has of a task's terms.
type File struct {
	Path     string
	State    State
	Length   int // In terms.
	Content  terms.Counts
	InName   terms.Counts
	InFolder terms.Counts
}

// Search is one pass over the files.
type Search struct {
	Root     *os.Root
	Cache    cache.Folder
	Terms    *terms.Set
	Now      time.Time
	Progress func(done, total int) // May be nil. Any goroutine may call it.
}

// Run returns a File for each of the paths, which are in byte order.
func (s Search) Run(paths []string) []File {
	files := make([]File, len(paths))
	var shards [shardCount][]*File
	for i, name := range paths {
		files[i].Path = name
		number := shardOf(name)
		shards[number] = append(shards[number], &files[i])
	}

	var taken, done atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), maxWorkers) {
		workers.Go(func() {
			w := newWorker(s)
			defer w.folder.close()

			for number := taken.Add(1) - 1; number < shardCount; number = taken.Add(1) - 1 {
				w.searchShard(fmt.Sprintf("files-%02d", number), shards[number])
				if s.Progress != nil {
					s.Progress(int(done.Add(int64(len(shards[number])))), len(files))
				}
			}
		})
	}

	workers.Wait()
	return files
}

// shardOf keeps a folder's files together, so that the folder is opened once.
func shardOf(name string) uint32 {
	folder, _ := path.Split(name)
	return crc32.ChecksumIEEE([]byte(folder)) % shardCount
}
