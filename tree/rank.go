package tree

import (
	"math"
	"path"
	"slices"
	"strings"
)

// A rank says how early a budget is spent on a file or a folder.
type rank int

const (
	sourceRank  rank = iota
	supportRank      // documents, tests, configuration, data
	lastRank         // licences, examples, dot-files, and what others wrote or a program made
	rankCount
)

// A census counts the files of each rank that a folder holds at any depth.
type census struct {
	files [rankCount]int
	floor rank // nothing in the folder comes earlier, because of its name or a name above it
}

// rank is that of the folder's earliest file.
func (c census) rank() rank {
	for r, count := range c.files {
		if count > 0 {
			return rank(r)
		}
	}
	return lastRank
}

// ranking holds the census of each folder.
type ranking map[*folder]census

// survey takes the census of f and of the folders below it.
func (r ranking) survey(f *folder, depth int, floor rank) census {
	if depth > 0 {
		floor = max(floor, folderFloor(f, depth))
	}

	c := census{floor: floor}
	for _, leaf := range f.files {
		c.files[max(floor, fileRank(leaf.name))]++
	}
	for _, sub := range f.folders {
		for of, count := range r.survey(sub, depth+1, floor).files {
			c.files[of] += count
		}
	}

	r[f] = c
	return c
}

// of returns the rank of entry i of f.
func (r ranking) of(f *folder, i int) rank {
	sub, leaf := f.entry(i)
	if sub != nil {
		return r[sub].rank()
	}
	return max(r[f].floor, fileRank(leaf.name))
}

// worth is how much it tells to name entry i of f, while the budget is spent on the ranks
// up to one. It grows slowly with size, so that one huge folder does not crowd out the rest.
func (r ranking) worth(f *folder, i int, upTo rank) float64 {
	sub, _ := f.entry(i)
	if sub == nil {
		return 1
	}

	counts := r[sub].files
	files := 0
	for _, count := range counts[:upTo+1] {
		files += count
	}
	return math.Log2(float64(1 + files))
}

// prominence is what the name of a folder in the root says about the worth of all that it holds.
func prominence(name string) float64 {
	switch strings.ToLower(name) {
	case "src", "source", "lib", "core", "kernel", "app", "cmd", "internal", "pkg", "packages", "crates":
		return 2
	case "scripts", "tools", "ci", "contrib", "hack", "helpers":
		return 0.5
	}
	return 1
}

// folderFloor returns the rank that a folder's name gives to all that it holds.
func folderFloor(f *folder, depth int) rank {
	if f.target != "" {
		return lastRank // What a link leads to is in the map under its own name.
	}

	name := strings.ToLower(f.name)
	switch name {
	case "licenses", "licences", "examples", "samples", "demos", "vendor", "third_party", "third-party", "node_modules", "dist":
		return lastRank
	case "example", "sample", "demo":
		if depth == 1 { // Further down it is likely a package, as in com/example.
			return lastRank
		}
	case "test", "tests", "testing", "__tests__", "testdata", "spec", "e2e", "fixtures", "bench", "benches", "benchmarks",
		"benchsuite", "selftests":
		return supportRank
	case "doc", "docs", "documentation", "man":
		if depth == 1 || !holdsMostlySource(f) {
			return supportRank
		}
	}

	switch {
	case strings.HasPrefix(name, "."):
		return lastRank
	case strings.HasSuffix(name, ".tests"), strings.HasSuffix(name, "-tests"), strings.HasSuffix(name, "_tests"):
		return supportRank
	}
	return sourceRank
}

func holdsMostlySource(f *folder) bool {
	source := 0
	for _, leaf := range f.files {
		if isCode(path.Ext(leaf.name)) {
			source++
		}
	}
	return 2*source > len(f.files)
}

func fileRank(name string) rank {
	extension := path.Ext(name)
	stem := strings.TrimSuffix(name, extension)

	switch {
	case strings.HasPrefix(name, "."), strings.HasSuffix(stem, ".min"):
		return lastRank
	case isCode(extension) && !isTest(stem) && !strings.HasSuffix(stem, ".config"):
		return sourceRank
	case isCode(extension):
		return supportRank
	case isLicence(name), extension == ".lock", strings.HasSuffix(stem, "-lock"), name == "go.sum":
		return lastRank
	}
	return supportRank
}

func isCode(extension string) bool {
	switch extension {
	case ".go", ".py", ".pyi", ".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts", ".vue", ".svelte", ".rs", ".java",
		".kt", ".scala", ".groovy", ".clj", ".c", ".h", ".cc", ".cpp", ".cxx", ".hh", ".hpp", ".hxx", ".cu", ".m", ".mm", ".S",
		".cs", ".fs", ".rb", ".php", ".swift", ".dart", ".zig", ".nim", ".lua", ".pl", ".pm", ".r", ".R", ".jl", ".ex", ".exs",
		".erl", ".hs", ".ml", ".elm", ".sh", ".bash", ".ps1", ".sql", ".proto", ".tf", ".sol", ".f90", ".v", ".sv", ".vhd":
		return true
	}
	return false
}

// isTest takes a file's name without its extension.
func isTest(stem string) bool {
	endings := []string{"_test", "_spec", "_unittest", "-test", ".test", ".spec", "Test", "Tests"}
	hasEnding := slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(stem, ending) })
	return hasEnding || strings.HasPrefix(stem, "test_") || stem == "conftest"
}

func isLicence(name string) bool {
	starts := []string{"license", "licence", "unlicense", "copying", "copyright", "notice", "patents"}
	return slices.ContainsFunc(starts, func(start string) bool {
		return len(name) >= len(start) && strings.EqualFold(name[:len(start)], start)
	})
}
