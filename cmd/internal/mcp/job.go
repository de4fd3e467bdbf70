package mcp

import (
	"encoding/json"
	"fmt"
	"sync"
	"sync/atomic"
	"time"
)

// progressEvery is the time before a call's first notice of progress, and between two.
const progressEvery = 500 * time.Millisecond

// job is a request that has been read and not yet answered.
type job struct {
	message
	cancelled chan struct{}
	stage     atomic.Pointer[stage] // Nil while it waits for its turn.

	notifying sync.Mutex  // Held while a notice is sent, so that none follows the reply.
	timer     *time.Timer // Nil unless progress is wanted, and once the job is over.
}

// stage is what a call is doing. Its total is 0 if the work cannot be counted.
type stage struct {
	task        string
	done, total int
}

type notification struct {
	Version string   `json:"jsonrpc"`
	Method  string   `json:"method"`
	Params  progress `json:"params"`
}

// progress counts milliseconds, since the protocol wants a number that always
// rises, even while a call waits or passes from one task to the next.
type progress struct {
	Token   json.RawMessage `json:"progressToken"`
	Elapsed int64           `json:"progress"`
	Total   int64           `json:"total,omitempty"` // Such that Elapsed is the share of it that is done.
	Message string          `json:"message"`
}

func (j *job) isCancelled() bool {
	select {
	case <-j.cancelled:
		return true
	default:
		return false
	}
}

// report notes how far the call is. Any goroutine may call it.
func (j *job) report(task string, done, total int) {
	j.stage.Store(&stage{task: task, done: done, total: total})
}

// watch sends notices of progress until the job is over, if its client asked for them.
func (j *job) watch(send func(any)) {
	if !isID(j.params.Meta.ProgressToken) {
		return
	}

	began := time.Now()
	j.notifying.Lock()
	defer j.notifying.Unlock()
	j.timer = time.AfterFunc(progressEvery, func() {
		j.notifying.Lock()
		defer j.notifying.Unlock()
		if j.timer == nil || j.isCancelled() {
			return
		}

		send(notification{Version: "2.0", Method: "notifications/progress", Params: j.progress(time.Since(began))})
		j.timer.Reset(progressEvery)
	})
}

func (j *job) progress(elapsed time.Duration) progress {
	p := progress{Token: j.params.Meta.ProgressToken, Elapsed: elapsed.Milliseconds(), Message: "waiting for an earlier call"}
	at := j.stage.Load()
	if at == nil {
		return p
	}

	p.Message = at.task
	if at.total > 0 {
		p.Message = fmt.Sprintf("%s: %d of %d", at.task, at.done, at.total)
	}
	if at.total > 0 && at.done > 0 {
		p.Total = p.Elapsed * int64(at.total) / int64(at.done)
	}
	return p
}

// finish ends the notices, and reports whether the client has cancelled the job.
func (j *job) finish() (wasCancelled bool) {
	j.notifying.Lock()
	defer j.notifying.Unlock()
	if j.timer != nil {
		j.timer.Stop()
		j.timer = nil
	}
	return j.isCancelled()
}
