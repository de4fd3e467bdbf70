package tree

import (
	"fmt"
	"slices"
	"strings"

	"scribe/tree/internal/ignore"
)

// Options say what a scan leaves out beyond what git ignores. The zero value hides [DefaultIgnores] and
// the top-level folders whose names start with a dot, and follows links.
type Options struct {
	// Defaults, unless nil, replaces DefaultIgnores.
	Defaults []string
	// Ignore holds more gitignore patterns, relative to the scanned folder. One such as "!build" or
	// "!.github" shows what a default or the dot-folder rule hides, but never what git ignores.
	Ignore []string
	// NoDefaults drops the default patterns and the dot-folder rule. Ignore still applies, and .git is
	// never listed.
	NoDefaults bool
	// NoFollow lists every link as a leaf, without looking at where it leads.
	NoFollow bool
	// Tracked, unless nil, gives the files that git tracks, relative to the scanned folder. They are
	// listed even if git's rules or the default patterns match them; Ignore and the dot-folder rule still
	// hide them. It is called at most once, as late as possible, on the goroutine that called Scan.
	Tracked func() []string
}

// DefaultIgnores returns the built-in patterns.
func DefaultIgnores() []string {
	return []string{
		".git", ".vscode", ".idea", ".DS_Store", "Thumbs.db",
		"__pycache__", "*.pyc", "*.pyo", "*.pyd", "*.egg-info", ".pytest_cache", ".coverage", ".tox",
		".venv", "venv", "env", "ENV", "node_modules",
		"dist", "build", "*.so", "*.dylib", "*.dll",
	}
}

// rules compiles the patterns for a folder whose path is base bytes long.
func (o Options) rules(base int) (*ignore.Rules, error) {
	const topLevelDotFolders = "/.*/"
	patterns := o.Ignore
	if !o.NoDefaults {
		if o.Defaults == nil {
			o.Defaults = DefaultIgnores()
		}
		patterns = slices.Concat([]string{topLevelDotFolders}, o.Defaults, o.Ignore)
	}

	for _, pattern := range patterns {
		if err := ignore.Check(pattern); err != nil {
			return nil, fmt.Errorf("invalid ignore pattern %q: %w", pattern, err)
		}
	}

	var none *ignore.Rules
	rules, _ := none.Push(strings.Join(patterns, "\n"), base, false) // Each line has passed.
	return rules, nil
}

// withoutDefaults returns the options with only the patterns that hide a tracked file too.
func (o Options) withoutDefaults() Options {
	o.Defaults = []string{}
	return o
}
