package tree_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"scribe/tree"
)

// numbered returns count names of each pattern, which has a %d.
func numbered(count int, patterns ...string) (names []string) {
	for _, pattern := range patterns {
		for i := range count {
			names = append(names, fmt.Sprintf(pattern, i))
		}
	}
	return names
}

func manySymbols(string) (symbols []tree.Symbol) {
	for i := range 12 {
		symbols = append(symbols, tree.Symbol{Name: fmt.Sprint("f<", i), Kind: "function", Line: 20 - i, EndLine: 20 - i})
	}
	return symbols
}

// countNamed returns how many of the files a map in the Paths format names.
func countNamed(paths string, files []string) (count int) {
	for line := range strings.SplitSeq(paths, "\n") {
		if slices.Contains(files, line) {
			count++
		}
	}
	return count
}

func TestARankGetsNothingUntilTheOneBeforeIsWhole(t *testing.T) {
	ranks := [][]string{
		numbered(12, "engine/deep/down/part%d.c", "web/view%d.tsx", "java/com/example/Shop%d.java"),
		numbered(12, "docs/page%d.md", "tests/case%d.py", "web/view%d.test.tsx", "engine/part%d_test.go"),
		numbered(12, "LICENSES/terms%d", "examples/demo%d.c", "vendor/other%d.go", "web/.setting%d", "COPYING.%d"),
	}
	scanned := scan(t, folder(t, slices.Concat(ranks...)...), tree.Options{})

	reached := 0
	for budget := 60; budget < 900; budget += 7 {
		paths := render(t, scanned, tree.View{Format: tree.Paths, Budget: budget})
		for r := 1; r < len(ranks); r++ {
			if countNamed(paths, ranks[r]) == 0 {
				continue
			}

			reached = max(reached, r)
			if countNamed(paths, ranks[r-1]) < len(ranks[r-1]) {
				t.Fatalf("a budget of %d goes to rank %d too early:\n%s", budget, r, paths)
			}
		}
	}
	if reached != len(ranks)-1 {
		t.Errorf("no budget went past rank %d", reached)
	}
}

func TestWhatASmallBudgetShows(t *testing.T) {
	for name, c := range map[string]struct {
		files   []string
		view    tree.View
		has     []string
		hasNone string
	}{
		"every folder of the root, and its front page": {
			files:   append(numbered(100, "src/a%d.go", "docs/a%d.md", "LICENSES/a%d"), "README.md", "go.mod", "CHANGES.md", "A", "B"),
			view:    tree.View{Budget: 60},
			has:     []string{"docs/ (100 files)", "LICENSES/ (100 files)", "README.md", "go.mod", "src/a0.go"},
			hasNone: "CHANGES",
		},
		"the main module before the long way into a small one": {
			files:   append(numbered(40, "shop/src/main/java/com/shop/A%d.java"), numbered(2, "extra/src/main/java/com/shop/B%d.java")...),
			view:    tree.View{Budget: 100},
			has:     []string{"shop/src/main/java/com/shop/A0.java"},
			hasNone: "B0.java",
		},
		"the parts of large folders before the files of a small one": {
			files:   append(numbered(8, "net/p%d/a.c", "net/p%d/b.c", "net/p%d/c.c", "net/p%d/d.c"), numbered(8, "virt/kvm/a%d.c")...),
			view:    tree.View{Budget: 44},
			has:     []string{"net/p7/ (4 files)"},
			hasNone: "kvm/a",
		},
		"a changed file, whatever its rank and depth": {
			files: append(numbered(100, "src/a%d.go"), numbered(50, "examples/x/y/b%d.txt")...),
			view:  tree.View{Budget: 60, Focus: &tree.Focus{Changed: []string{"gone.go", "src/a99.go", "examples/x/y/b7.txt"}}},
			has:   []string{"examples/x/y/b7.txt", "src/a99.go", "src/a0.go"},
		},
		"source beside a change that is too large": {
			files: numbered(100, "src/a%d.go", "data/b%d.csv"),
			view:  tree.View{Budget: 100, Focus: &tree.Focus{Changed: numbered(100, "data/b%d.csv")}},
			has:   []string{"data/b0.csv", "src/a0.go"},
		},
		"nothing below the depth": {
			files:   numbered(100, "src/a/b%d.go", "test/a/b%d.go"),
			view:    tree.View{Budget: 1000, Depth: 2, Focus: &tree.Focus{Changed: []string{"src/a/b1.go"}}},
			has:     []string{"src/a/ (100 files)", "test/a/ (100 files)"},
			hasNone: ".go",
		},
		"a linked folder under its own name": {
			files:   append(numbered(30, "z/a%d.go"), "alias -> z"),
			view:    tree.View{Budget: 50},
			has:     []string{"z/a0.go"},
			hasNone: "alias/a",
		},
	} {
		c.view.Format = tree.Paths
		paths := render(t, scan(t, folder(t, c.files...), tree.Options{}), c.view)
		if countNamed(paths, c.has) < len(c.has) || (c.hasNone != "" && strings.Contains(paths, c.hasNone)) {
			t.Errorf("%s: want %q and no %q in\n%s", name, c.has, c.hasNone, paths)
		}
	}
}

func TestSymbolsAreEscapedForEachFormat(t *testing.T) {
	scanned := scan(t, folder(t, "a.go", "link.go -> a.go"), tree.Options{})
	focus := &tree.Focus{Symbols: func(path string) []tree.Symbol {
		return []tree.Symbol{
			{Name: "<\"\x1b", Kind: "method", Parent: "T", Line: 5, EndLine: 6},
			{Name: path, Kind: "type", Line: 1, EndLine: 2},
		}
	}}

	for format, want := range map[tree.Format]string{
		tree.Text: `a.go: a.go, T.<"\x1b` + "\n└── link.go -> a.go\n",
		tree.XML:  `<file symbols="a.go, T.&lt;&quot;\x1b">a.go</file>`,
		tree.JSON: `{"name":"<\"\u001b","kind":"method","line":5,"end_line":6,"parent":"T"}]`,
	} {
		if got := render(t, scanned, tree.View{Format: format, Focus: focus}); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s:\n%s", format, want, got)
		}
	}
	if err := (tree.View{Format: tree.Paths, Focus: focus}).Validate(); err == nil {
		t.Error("the paths format took symbols")
	}
}

func TestABudgetKeepsTheFirstSymbolsAndReadsFewFiles(t *testing.T) {
	scanned := scan(t, folder(t, numbered(500, "src/a%d.go")...), tree.Options{})
	asked := map[string]int{}
	focus := &tree.Focus{Symbols: func(path string) []tree.Symbol {
		asked[path]++
		return manySymbols(path)
	}}

	got := render(t, scanned, tree.View{Format: tree.Text, Budget: 100, Focus: focus})
	if !strings.Contains(got, "f<4, f<3, f<2, f<1, f<0, +") || len(got) > 400 {
		t.Errorf("got\n%s", got)
	}
	if len(asked) > 30 || asked["src/a0.go"] != 1 {
		t.Errorf("the symbols were asked for: %v", asked)
	}
}
