package files

import (
	"fmt"
	"strings"
	"testing"
)

func TestAMatchIsFoundWhereverTheWindowsMeet(t *testing.T) {
	for _, needle := range []string{"needle", strings.Repeat("long", windowSize/10), strings.Repeat("long", windowSize/3)} {
		files := map[string]string{"none": strings.Repeat("\n", 3*windowSize) + needle[1:]}
		for _, edge := range []int{windowSize, 2*windowSize - len(needle), 2 * windowSize} {
			for _, back := range []int{0, 1, len(needle) - 1, len(needle), len(needle) + 1} {
				offset := max(edge-back, 0)
				files[fmt.Sprint("last", offset)] = strings.Repeat("\n", offset) + needle
				files[fmt.Sprint("inner", offset)] = strings.Repeat("\n", offset) + needle + strings.Repeat("\n", windowSize)
			}
		}

		found := searchOK(t, workspace(t, files), SearchOptions{Pattern: needle, OutputMode: Count})
		if found.TotalMatches != len(files)-1 || found.FilesSearched != len(files) {
			t.Errorf("a needle of %d bytes is in %d of %d files", len(needle), found.TotalMatches, found.FilesSearched)
		}
	}
}
