package logs

import (
	"os"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
)

// counting counts the bytes that are read from a file.
type counting struct {
	*os.File
	size *atomic.Int64
}

func (c counting) ReadAt(into []byte, offset int64) (int, error) {
	n, err := c.File.ReadAt(into, offset)
	c.size.Add(int64(n))
	return n, err
}

// read returns how many bytes of the live file a query of all entries reads.
func (l *longLog) read() int64 {
	defer Summarize(l.w, true)()
	r, _ := readings.Load(l.w)
	live := &must(r.(*reading).open(oneLog[0])).sources[0]

	var size atomic.Int64
	live.data = counting{File: live.data.(*os.File), size: &size}
	must(Query(l.w, oneLog, must(Filter{}.Compile())))
	return size.Load()
}

// settled returns a log of several segments, which readers have no more need to read whole.
func settled(t *testing.T) *longLog {
	if runtime.GOOS != "linux" && runtime.GOOS != "darwin" {
		t.Skip("here a file has no stamp, and a log is always read whole")
	}

	l := newLongLog(t, 1, false)
	l.append(oneLog[0], l.lines(4000))
	l.read()
	l.append(oneLog[0], l.line())
	l.read()
	return l
}

func TestALogThatOnlyGrewIsReadOnlyAtItsEnd(t *testing.T) {
	l := settled(t)

	for range 3 {
		l.append(oneLog[0], l.lines(50))
		if size := l.read(); size > 4*blockSize {
			t.Errorf("%d bytes were read after an append", size)
		}
		l.checkAnswers(l.answers(), true, "an append")
	}
}

func TestALogThatAnotherProgramWroteIsReadWhole(t *testing.T) {
	l := settled(t)
	file := l.w.Abs(oneLog[0].Path)

	sameLength := func(lines []string, _ int) []string {
		lines[100] = strings.Replace(lines[100], "[2026-", "[2036-", 1)
		lines[101] = strings.Replace(lines[101], "[2026-", "[2036-", 1)
		return lines
	}
	for name, write := range map[string]func(){
		"an edit that keeps the length and the time": func() { l.edit(sameLength) },
		"an append": func() {
			out := must(os.OpenFile(file, os.O_WRONLY|os.O_APPEND, 0))
			must(out.WriteString(l.line()))
			check(out.Close())
		},
		"a copy in its place": func() {
			check(os.WriteFile(file+".new", must(os.ReadFile(file)), 0o666))
			check(os.Rename(file+".new", file))
		},
	} {
		write()
		l.append(oneLog[0], l.line())

		if size := l.read(); size < must(os.Stat(file)).Size() {
			t.Errorf("after %s, only %d bytes were read", name, size)
		}
		l.checkAnswers(l.answers(), true, name)
	}
}

func TestDamagedNotesChangeNoAnswer(t *testing.T) {
	l := settled(t)
	want := l.answers()

	for _, suffix := range []string{".sums", ".grown"} {
		file := l.summaryFile() + suffix
		whole := must(os.ReadFile(file))

		for _, at := range []int{0, 40, len(whole) - 1} {
			damaged := append([]byte{}, whole...)
			damaged[at] ^= 1
			check(os.WriteFile(file, damaged, 0o666))
			l.checkAnswers(want, false, "damage to "+suffix)
		}
		check(os.WriteFile(file, whole, 0o666))
	}
}
