package cores

import (
	"runtime"
	"slices"
	"testing"
)

func TestOneProcessorIsIdleUntilTheLastUserIsDone(t *testing.T) {
	before := runtime.GOMAXPROCS(0)
	var added []int
	look := func() { added = append(added, runtime.GOMAXPROCS(0)-before) }

	small, smallDone := ForFiles(fewFiles - 1)
	look()
	first, firstDone := ForFiles(fewFiles)
	second, secondDone := ForFiles(fewFiles)
	look()
	smallDone()
	firstDone()
	look()
	secondDone()
	look()

	if !slices.Equal(added, []int{0, 1, 1, 0}) {
		t.Errorf("the processors added are %d", added)
	}
	if small != before || first != before || second != before {
		t.Errorf("%d processors give %d, %d and %d workers", before, small, first, second)
	}
}
