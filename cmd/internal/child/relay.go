package child

import (
	"errors"
	"fmt"
	"io"
	"os"
	"syscall"
	"time"

	"golang.org/x/term"
)

// A process that the command left in the background may hold its output open
// for ever. These bound what is still taken once the command has exited.
const (
	patience     = 500 * time.Millisecond // Spent waiting for more; a slow reader of ours does not use it up.
	mostLeftOver = 2 << 20                // Bytes, which is more than a pipe can hold.
)

// relay carries one stream from the command to where it was meant to go.
type relay struct {
	childEnd, ourEnd *os.File
	isTerminal       bool // The two ends are those of a pseudo-terminal, and not of a pipe.
	to               io.Writer
	failure          error
}

// openRelays returns one relay for each stream, or one for both if they lead
// to the same place, which keeps their lines in order.
func openRelays(stdout, stderr io.Writer) ([]*relay, error) {
	streams := []io.Writer{stdout, stderr}
	if isSameFile(stdout, stderr) {
		streams = streams[:1]
	}

	var relays []*relay
	for _, stream := range streams {
		r, err := openRelay(stream)
		if err != nil {
			return nil, err
		}
		relays = append(relays, r)
	}
	return relays, nil
}

func isSameFile(a, b io.Writer) bool {
	first := infoOf(a)
	second := infoOf(b)
	return first != nil && second != nil && os.SameFile(first, second)
}

func infoOf(stream io.Writer) os.FileInfo {
	file, ok := stream.(*os.File)
	if !ok {
		return nil
	}
	info, _ := file.Stat() // It is nil after an error.
	return info
}

func openRelay(to io.Writer) (r *relay, err error) {
	r = &relay{to: to}
	if file, ok := to.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		r.ourEnd, r.childEnd, err = openTerminal(file)
		r.isTerminal = err == nil
	}
	if !r.isTerminal {
		r.ourEnd, r.childEnd, err = os.Pipe()
	}
	return r, err
}

// copy passes the stream on until it ends, or the command has exited and left no more in it.
func (r *relay) copy(end *tail, exited <-chan struct{}) {
	lines := wholeLines{tail: end}
	defer lines.flush()

	// If our reader has gone, closing tells the command as it would have been told without us.
	defer r.ourEnd.Close()

	stop := make(chan struct{})
	defer close(stop)
	in := reader{chunks: r.read(stop), exited: exited}

	for chunk := in.next(); chunk != nil; chunk = in.next() {
		lines.add(chunk)
		if _, err := r.to.Write(chunk); err != nil {
			if !errors.Is(err, syscall.EPIPE) {
				r.failure = fmt.Errorf("the command's output could not be passed on: %w", err)
			}
			return
		}
	}
}

// read sends what the command prints. A chunk is valid until the next is received.
func (r *relay) read(stop <-chan struct{}) <-chan []byte {
	chunks := make(chan []byte)
	go func() {
		defer close(chunks)

		var buffers [2][64 << 10]byte
		for turn := 0; ; turn = 1 - turn {
			n, _ := r.ourEnd.Read(buffers[turn][:]) // A pseudo-terminal ends with an error, and a pipe with EOF.
			if n == 0 {
				return
			}

			select {
			case chunks <- buffers[turn][:n]:
			case <-stop:
				return
			}
		}
	}()
	return chunks
}

// reader takes chunks without limit until the command exits, and then within the bounds above.
type reader struct {
	chunks <-chan []byte
	exited <-chan struct{}

	hasExited bool
	waited    time.Duration
	leftOver  int
}

// next returns nil at the end.
func (r *reader) next() []byte {
	if !r.hasExited {
		select {
		case chunk := <-r.chunks:
			return chunk
		case <-r.exited:
			r.hasExited = true
		}
	}
	if r.waited >= patience || r.leftOver >= mostLeftOver {
		return nil
	}

	began := time.Now()
	select {
	case chunk := <-r.chunks:
		r.waited += time.Since(began)
		r.leftOver += len(chunk)
		return chunk
	case <-time.After(patience - r.waited):
		return nil
	}
}
