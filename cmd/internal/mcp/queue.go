package mcp

import (
	"encoding/json"
	"sync"

	"scribe/cmd/internal/args"
)

// maxQueued bounds the bytes of the requests that wait. Past it, reading waits too.
const maxQueued = 2 * args.MaxSize

// turn is the requests of one line, which are answered on one line.
type turn struct {
	jobs    []*job
	isBatch bool
	size    int
	once    sync.Once // It may be answered early, and is then passed over.
}

// queue hands turns from the goroutine that reads to the one that answers.
type queue struct {
	mutex   sync.Mutex
	changed *sync.Cond
	turns   []*turn
	size    int
	closed  bool
	calls   map[string]*job // Those that wait or run, by their ID's key.
}

func newQueue() *queue {
	q := &queue{calls: map[string]*job{}}
	q.changed = sync.NewCond(&q.mutex)
	return q
}

func (q *queue) add(t *turn) {
	q.mutex.Lock()
	defer q.mutex.Unlock()

	q.turns = append(q.turns, t)
	q.size += t.size
	q.changed.Broadcast()
	for q.size > maxQueued {
		q.changed.Wait()
	}
}

// next waits for a turn. It returns nil once the queue is closed and empty.
func (q *queue) next() *turn {
	q.mutex.Lock()
	defer q.mutex.Unlock()

	for len(q.turns) == 0 {
		if q.closed {
			return nil
		}
		q.changed.Wait()
	}

	t := q.turns[0]
	q.turns[0] = nil // Its arguments may be large.
	q.turns = q.turns[1:]
	q.size -= t.size
	q.changed.Broadcast()
	return t
}

func (q *queue) close() {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.closed = true
	q.changed.Broadcast()
}

// track lets a call be cancelled, until it is forgotten.
func (q *queue) track(j *job) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.calls[keyOf(j.id)] = j
}

func (q *queue) forget(j *job) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if key := keyOf(j.id); q.calls[key] == j {
		delete(q.calls, key)
	}
}

func (q *queue) hasCalls() bool {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	return len(q.calls) > 0
}

// cancel drops the call with an ID. An ID that is unknown, or was answered, is ignored.
func (q *queue) cancel(id json.RawMessage) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if j := q.calls[keyOf(id)]; j != nil && !j.isCancelled() {
		close(j.cancelled)
	}
}
