package tree_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"scribe/tree"
)

// shapes returns trees that a budget must spend differently on.
func shapes() map[string][]string {
	r := rand.New(rand.NewPCG(1, 0))
	shapes := map[string][]string{}
	for i := range 300 {
		path := ""
		for range r.IntN(5) {
			path += pick(r, "src/", "src/", "lib/", "a long folder name/", "é&/")
		}
		for shape, entry := range map[string]string{
			"random":   fmt.Sprint(path, "file", i),
			"ranks":    fmt.Sprint(pick(r, "", "docs/", "examples/"), path, "file", i, pick(r, ".go", "_test.go", ".md")),
			"flat":     fmt.Sprint("file", i),
			"one src":  fmt.Sprint("src/main/java/file", i),
			"folders":  fmt.Sprint("folder", i, "/file"),
			"deep":     fmt.Sprint(strings.Repeat("d/", i/10), "file", i),
			"warnings": fmt.Sprint(path, "file", i, pick(r, "", " -> nowhere")),
		} {
			shapes[shape] = append(shapes[shape], entry)
		}
	}
	return shapes
}

func TestABudgetIsNeverExceededAndMostlyUsed(t *testing.T) {
	for shape, entries := range shapes() {
		scanned := scan(t, folder(t, entries...), tree.Options{})
		for _, format := range formats {
			whole := render(t, scanned, tree.View{Format: format, ExpandLarge: true})
			for budget := 60; budget < len(whole)/2; budget += budget / 6 {
				var out strings.Builder
				cut, err := scanned.Render(&out, tree.View{Format: format, Budget: budget})
				must(t, err)
				limit := budget * tree.BytesPerToken
				switch {
				case cut != (len(whole) > limit), !cut && out.String() != whole:
					t.Errorf("%s as %s in %d: cut is %v", shape, format, budget, cut)
				case out.Len() > limit, cut && budget >= 150 && out.Len() < limit*3/4:
					t.Errorf("%s as %s: %d bytes of %d", shape, format, out.Len(), limit)
				}
				checkCounts(t, format, out.String(), scanned.FileCount())
			}
		}
	}
}

type node struct {
	Type       string
	Count      int
	Summarized bool
	Children   []node
}

func (n node) files(t *testing.T) int {
	if n.Type == "file" {
		return 1
	}
	sum := 0
	for _, child := range n.Children {
		sum += child.files(t)
	}
	if n.Type == "dir" && !n.Summarized && sum != n.Count {
		t.Errorf("a folder counts %d files and shows %d", n.Count, sum)
	}
	return n.Count
}

// checkCounts adds up the files that a map lists and those that it summarises.
func checkCounts(t *testing.T, format tree.Format, out string, want int) {
	t.Helper()
	var got int
	switch format {
	case tree.XML:
		names, summaries := parseXML(t, out)
		got = len(names)
		for _, count := range summaries {
			got += count
		}
	case tree.JSON:
		var document struct{ Root node }
		must(t, json.Unmarshal([]byte(out), &document))
		got = document.Root.files(t)
	default:
		return
	}
	if got != want {
		t.Errorf("the map accounts for %d files of %d:\n%s", got, want, out)
	}
}

// FuzzBudget takes a path from each line.
func FuzzBudget(f *testing.F) {
	f.Add("src/a.go\nsrc/b/c.go\ndocs/a.md\nLICENSE\nexamples/x/y.py\né&<.c", uint16(70))

	f.Fuzz(func(t *testing.T, list string, budget uint16) {
		root := t.TempDir()
		paths := strings.Split(list, "\n")
		for _, path := range paths {
			if filepath.IsLocal(path) && os.MkdirAll(filepath.Join(root, filepath.Dir(path)), 0o755) == nil {
				_ = os.WriteFile(filepath.Join(root, path), nil, 0o644) // Not every name can be a file's.
			}
		}

		scanned := scan(t, root, tree.Options{})
		for _, format := range []tree.Format{tree.XML, tree.JSON, tree.Text} {
			focus := &tree.Focus{Changed: paths[:len(paths)/2], Symbols: manySymbols}
			view := tree.View{Format: format, Budget: int(budget) + 1, Focus: focus}

			var out strings.Builder
			if _, err := scanned.Render(&out, view); errors.Is(err, tree.ErrBudget) {
				continue
			}
			if out.Len() > view.Budget*tree.BytesPerToken {
				t.Fatalf("%s has %d bytes for a budget of %d", format, out.Len(), view.Budget)
			}
			checkCounts(t, format, out.String(), scanned.FileCount())
		}
	})
}
