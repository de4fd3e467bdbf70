package shell

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"

	"scribe/cmd/internal/view"
)

// progress is the line on a terminal's stderr that shows long work.
type progress struct {
	mutex sync.Mutex
	out   io.Writer
	style view.Style
	began time.Time
	timer *time.Timer
	task  string
	done  int
	total int
	shown bool // The line is on the terminal.
	over  bool // Nothing more may be drawn.
}

// Watch shows progress once work has taken a second, until stop is called.
// Work that knows how far it is says so through Session.Progress.
func (e *Env) Watch() (stop func()) {
	if !IsTerminal(e.Stderr) {
		return func() {}
	}

	p := &progress{out: e.Stderr, style: e.Style(e.Stderr), began: time.Now()}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.timer = time.AfterFunc(time.Second, p.draw)

	e.progress = p
	e.Session.Progress = p.report
	return p.stop
}

// Hush ends the progress line, before something else is written to the terminal.
func (e *Env) Hush() {
	if e.progress != nil {
		e.progress.stop()
	}
}

func (p *progress) report(task string, done, total int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.task = task
	p.done = done
	p.total = total
}

func (p *progress) draw() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.over {
		return
	}

	line := "working"
	if p.total > 0 {
		line = view.Progress(p.task, p.done, p.total, p.style)
	}
	_, _ = fmt.Fprintf(p.out, "\r%s  %.0f s%s", line, time.Since(p.began).Seconds(), ansi.EraseLineRight)

	p.shown = true
	p.timer.Reset(200 * time.Millisecond)
}

func (p *progress) stop() {
	p.mutex.Lock()
	defer p.mutex.Unlock()

	p.timer.Stop()
	if p.shown {
		_, _ = io.WriteString(p.out, "\r"+ansi.EraseLineRight)
	}
	p.shown = false
	p.over = true
}
