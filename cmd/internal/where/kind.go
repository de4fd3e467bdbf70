package where

import (
	"path"
	"strings"
)

// Kind is the part that a file plays in a repository.
type Kind string

// The kinds of file.
const (
	Source    Kind = "source"
	Example   Kind = "example"
	Test      Kind = "test"
	Document  Kind = "document"
	Other     Kind = "other" // Settings, data and build files.
	Vendored  Kind = "vendored"
	Generated Kind = "generated"
)

// kindOf tells a file's kind by its path.
func kindOf(file string) Kind {
	folder, name := path.Split(file)
	extension := strings.ToLower(path.Ext(name))
	place := kindOfFolder(folder)

	switch {
	case place == Vendored:
		return Vendored
	case hasGeneratedName(name):
		return Generated
	case place == Test:
		return Test
	case isProse(extension):
		return Document
	case !isCode(extension):
		return Other
	case hasTestName(strings.TrimSuffix(name, path.Ext(name))):
		return Test
	}
	return place
}

func kindOfFolder(folder string) Kind {
	kind := Source
	for part := range strings.SplitSeq(strings.ToLower(folder), "/") {
		switch part {
		case "vendor", "vendored", "_vendor", "third_party", "third-party", "thirdparty", "3rdparty", "node_modules", "site-packages":
			return Vendored
		case "test", "tests", "__tests__", "spec", "testdata", "fixtures", "__fixtures__", "__mocks__", "__snapshots__", "e2e", "selftests":
			kind = Test
		case "examples", "samples", "demos":
			if kind == Source {
				kind = Example
			}
		}

		isTestProject := strings.HasSuffix(part, ".tests") || strings.HasSuffix(part, "-tests") || strings.HasSuffix(part, ".test")
		if isTestProject {
			kind = Test
		}
	}
	return kind
}

func hasTestName(stem string) bool {
	if stem == "conftest" || stem == "tests" || strings.HasPrefix(stem, "test_") {
		return true
	}
	return hasAnySuffix(stem, "_test", "_tests", "_unittest", ".test", ".spec", "_spec", "Test", "Tests")
}

func hasGeneratedName(name string) bool {
	return hasAnySuffix(name, ".lock", "-lock.json", "-lock.yaml", "go.sum", ".min.js", ".min.css", ".js.map", ".pb.go", "_pb2.py")
}

func hasAnySuffix(text string, suffixes ...string) bool {
	for _, suffix := range suffixes {
		if strings.HasSuffix(text, suffix) {
			return true
		}
	}
	return false
}

func isProse(extension string) bool {
	switch extension {
	case ".md", ".markdown", ".mdx", ".rst", ".adoc", ".txt":
		return true
	}
	return false
}

func isCode(extension string) bool {
	switch extension {
	case ".go", ".py", ".pyx", ".rs", ".rb", ".php", ".java", ".kt", ".scala", ".groovy", ".clj", ".cs", ".fs", ".vb",
		".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts", ".vue", ".svelte", ".astro", ".dart", ".elm",
		".c", ".h", ".cc", ".cpp", ".cxx", ".hh", ".hpp", ".hxx", ".cu", ".m", ".mm", ".swift", ".zig", ".nim", ".s",
		".ex", ".exs", ".erl", ".hs", ".ml", ".lua", ".pl", ".pm", ".r", ".jl", ".el", ".sol", ".tf",
		".sh", ".bash", ".zsh", ".ps1", ".sql", ".proto":
		return true
	}
	return false
}
