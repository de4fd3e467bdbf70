package history

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"io"
	"os/exec"
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"scribe/store/internal/checkout"
)

// batch is one git process that answers for any number of objects.
type batch struct {
	cmd    *exec.Cmd
	input  io.WriteCloser
	output *bufio.Reader
}

func startBatch(dir string) (*batch, error) {
	// Unpacking versions of a long log, git spends most of its time on fresh
	// memory. A smaller cache, and telling glibc to keep what is freed, halve it.
	cmd := checkout.Command(dir, "-c", "core.deltaBaseCacheLimit=16m", "cat-file", "--batch")
	cmd.Env = append(cmd.Env, "MALLOC_MMAP_THRESHOLD_=33554432", "MALLOC_TRIM_THRESHOLD_=268435456")

	input, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	output, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	return &batch{cmd: cmd, input: input, output: bufio.NewReaderSize(output, 64<<10)}, nil
}

// read reports false for an object that git does not give whole.
func (b *batch) read(id string) ([]byte, bool) {
	if _, err := io.WriteString(b.input, id+"\n"); err != nil {
		return nil, false
	}

	header, _ := b.output.ReadString('\n') // "ID KIND SIZE", or "ID missing".
	fields := strings.Fields(header)
	if len(fields) != 3 {
		return nil, false
	}
	size, err := strconv.Atoi(fields[2])
	if err != nil {
		return nil, false
	}

	content := make([]byte, size+len("\n"))
	_, err = io.ReadFull(b.output, content)
	return content[:size], err == nil
}

func (p *program) object(id string) (content []byte, err error) {
	if p.objects == nil {
		if p.objects, err = startBatch(p.dir); err != nil {
			return nil, runFailure("cat-file", err, "")
		}
	}

	content, ok := p.objects.read(id)
	if ok {
		return content, nil
	}

	p.close()
	if _, err := p.run("rev-parse", "--git-dir"); err != nil {
		return nil, err // The fault is the repository's, not the object's.
	}
	return nil, missingObject(id)
}

func (p *program) close() {
	if p.objects != nil {
		_ = p.objects.input.Close()
		_ = p.objects.cmd.Wait() // Whatever it had to say, a read has reported.
		p.objects = nil
	}
}

// tree reads entries of the form "MODE NAME\0HASH". go-git knows only one length of hash.
func (p *program) tree(id string) ([]entry, error) {
	content, err := p.object(id)
	hashLength := len(id) / 2

	var entries []entry
	for len(content) > 0 {
		label, rest, _ := bytes.Cut(content, []byte{0})
		digits, name, _ := strings.Cut(string(label), " ")
		mode, err := filemode.New(digits)
		if err != nil || len(rest) < hashLength {
			return nil, missingObject(id)
		}

		entries = append(entries, entry{name: name, mode: mode, id: hex.EncodeToString(rest[:hashLength])})
		content = rest[hashLength:]
	}
	return entries, err
}
