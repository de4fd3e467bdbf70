package tree

import "sync"

// queue hands out jobs until none is waiting and none in progress could yield more.
type queue struct {
	mu      sync.Mutex
	changed sync.Cond
	jobs    []job
	taken   int
}

func newQueue(jobs []job) *queue {
	q := &queue{jobs: jobs}
	q.changed.L = &q.mu
	return q
}

// take waits for a job, which the caller must finish. It reports false when all work is done.
func (q *queue) take() (job, bool) {
	q.mu.Lock()
	defer q.mu.Unlock()

	for len(q.jobs) == 0 {
		if q.taken == 0 {
			return job{}, false
		}
		q.changed.Wait()
	}

	last := len(q.jobs) - 1
	next := q.jobs[last]
	q.jobs = q.jobs[:last]
	q.taken++
	return next, true
}

// finish ends a job and adds those that it found.
func (q *queue) finish(found []job) {
	q.mu.Lock()
	defer q.mu.Unlock()

	q.jobs = append(q.jobs, found...)
	q.taken--
	if len(found) > 0 || q.taken == 0 {
		q.changed.Broadcast()
	}
}
