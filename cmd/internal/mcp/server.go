// Package mcp serves scribe's tools over the Model Context Protocol, as one
// JSON-RPC message a line.
//
// It writes nothing but replies and the progress that was asked for, does
// nothing until asked, and answers every request however malformed, unless the
// client cancels it. At the end of its input it finishes what it has read. One
// process serves clients that open with "initialize" and clients that do not.
//
// One goroutine reads, and another answers in the order of reading. So only one
// tool runs at a time, and a call sees what every earlier call wrote.
package mcp

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"sync"
	"time"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/tool"
)

// patience is how long a request that runs no tool waits for its turn. Replies
// thus keep their order unless a call is slow.
const patience = 50 * time.Millisecond

// Server answers one client.
type Server struct {
	Session *tool.Session
	Version string

	queue    *queue
	revision string // The one that the client last named. Only the reader uses it.

	writing sync.Mutex
	out     io.Writer
	outErr  error
}

// Serve answers the messages of in until it ends.
func (s *Server) Serve(in io.Reader, out io.Writer) error {
	s.out = out
	s.queue = newQueue()

	ended := make(chan error, 1)
	go func() {
		defer s.queue.close()
		ended <- tool.Guard("reading a message", func() error { return s.read(in) })
	}()

	for t := s.queue.next(); t != nil; t = s.queue.next() {
		t.once.Do(func() { s.answer(t) })
		if err := s.writeError(); err != nil {
			return err
		}
	}
	return <-ended
}

func (s *Server) read(in io.Reader) error {
	reader := bufio.NewReaderSize(in, 64<<10)
	for {
		line, tooLarge, err := readLine(reader)
		if tooLarge {
			s.accept([]message{refused(salvageID(line), invalidRequest, args.TooLarge().Message)}, false, len(line))
		} else {
			messages, isBatch := parseLine(line)
			s.accept(messages, isBatch, len(line))
		}

		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// accept acts on a line's cancellations, and queues its requests.
func (s *Server) accept(messages []message, isBatch bool, size int) {
	t := &turn{isBatch: isBatch, size: size}
	for _, m := range messages {
		switch {
		case m.needsReply():
			t.jobs = append(t.jobs, s.start(m))
		case m.method == "notifications/cancelled":
			s.queue.cancel(m.params.RequestID)
		}
	}
	if t.jobs == nil {
		return
	}

	mustWait := func(j *job) bool { return j.method != "ping" && j.method != "tools/list" }
	if !slices.ContainsFunc(t.jobs, mustWait) && s.queue.hasCalls() {
		time.AfterFunc(patience, func() { t.once.Do(func() { s.answer(t) }) })
	}
	s.queue.add(t)
}

// start makes a job of a request, which can be cancelled from now on.
func (s *Server) start(m message) *job {
	if m.method == "initialize" {
		s.revision = agreedVersion(m.params)
	} else if slices.Contains(revisions[:], m.params.Meta.Version) {
		s.revision = m.params.Meta.Version
	}

	// JSON-RPC gives null for an ID that cannot be read. From this revision on, MCP forbids that.
	const firstWithoutNull = "2025-11-25"
	if m.id == nil && s.revision < firstWithoutNull {
		m.id = json.RawMessage("null")
	}

	j := &job{message: m, cancelled: make(chan struct{})}
	if m.method == "tools/call" {
		s.queue.track(j)
		j.watch(s.send)
	}
	return j
}

func (s *Server) answer(t *turn) {
	var replies []*response
	for _, j := range t.jobs {
		var reply *response
		if !j.isCancelled() {
			reply = s.respond(j)
		}

		s.queue.forget(j)
		if wasCancelled := j.finish(); !wasCancelled {
			replies = append(replies, reply)
		}
	}

	switch {
	case replies == nil:
	case t.isBatch:
		s.send(replies)
	default:
		s.send(replies[0])
	}
}

// respond encodes the result as well, so that no fault in either ends the server.
func (s *Server) respond(j *job) *response {
	reply := &response{Version: "2.0", ID: j.id, Error: j.refusal}
	if j.refusal != nil {
		return reply
	}

	err := tool.Guard("the request", func() error {
		var result any
		if result, reply.Error = s.dispatch(j); reply.Error == nil {
			reply.Result = args.Marshal(result)
		}
		return nil
	})
	if err != nil {
		reply.Error = &failure{Code: internalError, Message: err.Error()}
	}
	return reply
}

// send writes one line. After a failure it writes no more.
func (s *Server) send(value any) {
	line := append(args.Marshal(value), '\n')

	s.writing.Lock()
	defer s.writing.Unlock()
	if s.outErr == nil {
		_, s.outErr = s.out.Write(line)
	}
}

func (s *Server) writeError() error {
	s.writing.Lock()
	defer s.writing.Unlock()
	return s.outErr
}
