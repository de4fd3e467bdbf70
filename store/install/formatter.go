package install

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"scribe/store/install/internal/splice"
)

// site is a folder from which formatters may be run: the workspace, or one above it in the work tree.
type site struct {
	dir string
	// tools holds the words of the files that install and run tools here.
	tools []string
}

func readSite(dir string) site {
	files := []string{
		"package.json", "pyproject.toml", ".pre-commit-config.yaml", ".husky/pre-commit",
		"lefthook.yml", ".lefthook.yml", "lefthook.yaml", ".lefthook.yaml",
		".lintstagedrc*", "lint-staged.config.*",
	}

	at := site{dir: dir}
	for _, pattern := range files {
		at.tools = append(at.tools, strings.FieldsFunc(at.read(at.first(pattern)), isNoPartOfAName)...)
	}
	return at
}

func isNoPartOfAName(r rune) bool {
	return !strings.ContainsRune("abcdefghijklmnopqrstuvwxyz0123456789-", r)
}

// first returns the file that matches the earliest pattern, or "". Only a name in the folder itself may have a wildcard.
func (at site) first(patterns ...string) string {
	for _, pattern := range patterns {
		if _, err := os.Lstat(at.path(pattern)); err == nil {
			return pattern
		}
		if matches, _ := fs.Glob(os.DirFS(at.dir), pattern); len(matches) > 0 {
			return matches[0]
		}
	}
	return ""
}

func (at site) path(name string) string {
	return filepath.Join(at.dir, filepath.FromSlash(name))
}

// read returns nothing for a file that cannot be read.
func (at site) read(name string) string {
	c, _, _ := readFile(at.path(name))
	return c.data
}

// runs reports whether a tool of one of these names is installed or run here.
func (at site) runs(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(at.tools, name) })
}

// planFormatters keeps each formatter in use away from the files of entries.
func (s *Setup) planFormatters() {
	// Without its patterns a formatter cannot be set up, but it can be found.
	patterns, err := findLogPatterns(s.w)
	if err != nil {
		patterns = &logPatterns{}
	}

	for dir := s.w.Root(); ; dir = filepath.Dir(dir) {
		at := readSite(dir)
		for _, f := range knownFormatters() {
			rules, inUse := f.rules(at, patterns)
			if !inUse {
				continue
			}

			p := part{name: f.name + " ignore rules", file: at.path(rules.file), entry: rules.entry, note: f.note}
			switch {
			case err != nil:
				s.leave(p, Manual, "the logs cannot be listed: "+err.Error())
			case rules.entry == nil:
				s.planByHand(p, rules, at.ignoresByHand(rules, patterns))
			default:
				s.planRules(p, at)
			}
		}

		if _, isBelowTop := below(s.top, filepath.Dir(dir)); !isBelowTop || dir == filepath.Dir(dir) {
			return
		}
	}
}

// planRules plans rules that install can write. Those above the workspace may serve another one too.
func (s *Setup) planRules(p part, at site) {
	p.above = at.dir != s.w.Root()
	isShared := p.above || at.dir == s.top
	if s.remove && isShared && s.neighbour != "" {
		s.leaveToNeighbour(p)
		return
	}
	s.planPart(p)
}

// planByHand plans rules that only a person can write.
func (s *Setup) planByHand(p part, rules ignoreRules, areThere bool) {
	step := Step{Name: p.name, File: s.display(p.file)}
	switch {
	case s.remove && areThere:
		step.State = Skipped
		step.Reason = "the rules are your own, and are left as they are"
	case s.remove:
		step.State = Absent
	case areThere:
		step.State = Present
	default:
		step.State = Manual
		step.Reason = rules.reason
		step.Line = rules.line
	}
	s.Steps = append(s.Steps, step)
}

// ignoresByHand reports whether a configuration names every log, in whatever syntax.
func (at site) ignoresByHand(rules ignoreRules, patterns *logPatterns) bool {
	return slices.ContainsFunc([]string{rules.file, ".pre-commit-config.yaml"}, func(name string) bool {
		config := at.read(name)
		return !slices.ContainsFunc(patterns.stems, func(stem string) bool { return !strings.Contains(config, stem) })
	})
}

// ignoreRules is how one formatter is told to leave files alone.
type ignoreRules struct {
	file  string
	entry splice.Entry // Nil if a person must add line, for the reason given.

	reason, line string
}
