// Package cores sets Go's scheduler up for work that is mostly short system calls.
//
// While every processor of the scheduler is in a system call, it keeps handing them
// to other threads, in case some goroutine is waiting. One idle processor stops
// that. On two cores, it saves a search of the Linux source a tenth of its time.
package cores

import (
	"runtime"
	"sync"
)

// fewFiles is too little work to be worth a change, which pauses the whole program.
const fewFiles = 2000

var (
	lock  sync.Mutex
	users int
	usual int // The number of processors without the idle one, while there are users.
)

// ForFiles returns how many goroutines should share the reading of some files.
// The caller calls done once they have ended.
func ForFiles(count int) (workers int, done func()) {
	lock.Lock()
	defer lock.Unlock()

	if users == 0 {
		usual = runtime.GOMAXPROCS(0)
	}
	if count < fewFiles {
		return usual, func() {}
	}

	users++
	runtime.GOMAXPROCS(usual + 1)
	return usual, release
}

func release() {
	lock.Lock()
	defer lock.Unlock()

	users--
	if users == 0 {
		runtime.GOMAXPROCS(usual)
	}
}
