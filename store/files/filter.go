package files

import (
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"scribe/store"
)

// A filter chooses files by the glob and type options.
type filter struct {
	globs      [][]string // The names between the slashes of each alternative.
	negated    bool
	extensions []string
}

func newFilter(glob, fileType string) (filter, error) {
	var f filter
	if strings.ContainsAny(fileType, "*/, ") {
		return f, store.Invalid("the type %q is not a language or an extension", fileType).WithHint("give a pattern as glob")
	}
	if fileType != "" {
		f.extensions = extensionsOf(strings.ToLower(strings.TrimPrefix(fileType, ".")))
	}
	if glob == "" {
		return f, nil
	}

	glob, f.negated = strings.CutPrefix(glob, "!")
	alternatives, ok := expandBraces(strings.ReplaceAll(norm.NFC.String(glob), "[!", "[^"))
	if !ok {
		return f, store.Invalid("the glob %q has an unclosed { or too many alternatives", glob)
	}
	for _, one := range alternatives {
		names := splitGlob(one)
		for _, name := range names {
			if _, err := path.Match(name, ""); err != nil {
				return f, store.Invalid("the glob %q is malformed", glob)
			}
		}
		f.globs = append(f.globs, names)
	}
	return f, nil
}

// splitGlob reads a glob as git does: without a slash it matches at any depth,
// and with one at its end it matches what the folder holds.
func splitGlob(glob string) []string {
	if !strings.Contains(strings.TrimSuffix(glob, "/"), "/") {
		glob = "**/" + glob
	}
	if strings.HasSuffix(glob, "/") {
		glob += "**"
	}
	return strings.Split(strings.TrimPrefix(strings.TrimPrefix(glob, "./"), "/"), "/")
}

// expandBraces turns "*.{c,h}" into "*.c" and "*.h".
func expandBraces(glob string) (globs []string, ok bool) {
	const most = 256
	for todo := []string{glob}; len(todo) > 0; todo = todo[1:] {
		open := strings.LastIndexByte(todo[0], '{')
		if open < 0 || strings.HasSuffix(todo[0][:open], `\`) {
			globs = append(globs, todo[0])
			continue
		}
		choices, after, closed := strings.Cut(todo[0][open+1:], "}")
		for choice := range strings.SplitSeq(choices, ",") {
			todo = append(todo, todo[0][:open]+choice+after)
		}
		if !closed || len(todo)+len(globs) > most {
			return nil, false
		}
	}
	return globs, true
}

// accepts tries a glob on the file's path from the root, and from the searched
// folder, which is base.
func (f filter) accepts(base, name string) bool {
	if f.extensions != nil && !slices.Contains(f.extensions, strings.ToLower(strings.TrimPrefix(path.Ext(name), "."))) {
		return false
	}
	if f.globs == nil {
		return true
	}
	names := strings.Split(norm.NFC.String(name), "/")
	below := names[strings.Count(base, "/"):]
	return f.negated != slices.ContainsFunc(f.globs, func(glob []string) bool {
		return matchNames(glob, names) || (base != "" && matchNames(glob, below))
	})
}

// matchNames goes back only to the last "**", so it is never exponential.
func matchNames(glob, names []string) bool {
	g := 0
	n := 0
	retryG := -1
	retryN := 0

	for n < len(names) {
		switch {
		case g < len(glob) && glob[g] == "**":
			g++
			retryG = g
			retryN = n
		case g < len(glob) && matchName(glob[g], names[n]):
			g++
			n++
		case retryG >= 0:
			retryN++
			g = retryG
			n = retryN
		default:
			return false
		}
	}
	return g == len(glob)
}

func matchName(glob, name string) bool {
	matched, _ := path.Match(glob, name) // newFilter has checked the glob.
	return matched
}

// extensionsOf takes a type that it does not know for an extension.
func extensionsOf(fileType string) []string {
	for _, language := range []string{
		"c: c h",
		"cpp c++: cpp cc cxx hpp hh hxx h",
		"csharp cs: cs",
		"css: css scss sass less",
		"golang: go",
		"html: html htm",
		"javascript js: js jsx mjs cjs",
		"kotlin kt: kt kts",
		"markdown md: md markdown mdx",
		"perl: pl pm",
		"python py: py pyi",
		"ruby: rb",
		"rust: rs",
		"shell sh bash: sh bash zsh",
		"text: txt",
		"typescript ts: ts tsx mts cts",
		"yaml yml: yaml yml",
	} {
		names, extensions, _ := strings.Cut(language, ":")
		if slices.Contains(strings.Fields(names), fileType) {
			return strings.Fields(extensions)
		}
	}
	return []string{fileType}
}
