package tool

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"scribe/cmd/internal/symbols"
	"scribe/store"
	"scribe/store/files"
	"scribe/store/git"
	"scribe/store/text"
	"scribe/tree"
)

// briefMap draws the repository within a budget of tokens, without secrets. It is
// empty where the repository cannot be mapped, since it is only a part of its reply.
func briefMap(c *call, budget int) string {
	settings, _ := c.settings.Tree() // The defaults will do.
	view := tree.View{Format: tree.Text, Budget: budget, Focus: &tree.Focus{}}
	scanned, err := scanFor(c, view, c.workspace.Root(), tree.Options{Defaults: settings.DefaultIgnores, Ignore: settings.Ignore})
	if err != nil {
		return ""
	}

	var drawing strings.Builder
	_, _ = scanned.Render(&drawing, view)
	return text.MaskSecrets(drawing.String())
}

// scanFor scans a folder, and meanwhile asks git what the view needs: the
// tracked files for a map that is to be read, and for a budget the changed ones,
// which go in its Focus. The plain XML, JSON and paths follow the ignore rules alone.
func scanFor(c *call, view tree.View, dir string, options tree.Options) (*tree.Tree, error) {
	isForReading := view.Format == tree.Text || view.Budget > 0 || view.Focus.Symbols != nil
	resolved, err := filepath.EvalSymlinks(dir)
	repo := git.At(resolved)
	if err != nil || !isForReading || !repo.Exists() {
		return tree.Scan(dir, options)
	}

	var asked sync.WaitGroup
	tracked := sync.OnceValues(repo.TrackedFiles)
	asked.Go(func() { _, _ = tracked() })
	if view.Budget > 0 {
		asked.Go(func() { view.Focus.Changed, _ = repo.ChangedOnBranch() }) // Without them the map is still true.
	}

	options.Tracked = func() []string {
		paths, err := tracked()
		if err != nil {
			c.warn("tracked files that match an ignore pattern are not shown, since git's index cannot be read: %v", err)
		}
		return paths
	}
	defer asked.Wait()
	return tree.Scan(dir, options)
}

// symbolsBelow returns the function that gives a map the symbols of the files below dir.
func symbolsBelow(c *call, dir string) func(path string) []tree.Symbol {
	const mostWarnings = 10
	warnings := 0

	return func(path string) []tree.Symbol {
		if !symbols.Knows(path) {
			return nil
		}

		options := files.ReadOptions{Path: filepath.Join(dir, path), Mode: files.Outline, FindSymbols: findSymbols}
		reading, err := files.Read(c.workspace, options)
		if err == nil {
			return mainSymbols(reading.Symbols)
		}

		isNoSource := store.CodeOf(err) == "SANDBOX_VIOLATION" || store.CodeOf(err) == "BINARY_FILE"
		if !isNoSource && warnings < mostWarnings {
			warnings++
			c.warn("a file is shown without its symbols: %v", err)
		}
		return nil
	}
}

// mainSymbols returns what a map lists for a file, most important first. A name that is defined twice is there once.
func mainSymbols(all []files.Symbol) []tree.Symbol {
	type fullName struct{ parent, name string }
	isListed := map[fullName]bool{}
	isModule := map[string]bool{}

	var listed []tree.Symbol
	for _, s := range withoutLocals(all) {
		isModule[s.Name] = isModule[s.Name] || s.Kind == symbols.Module
		if s.Kind == symbols.Heading || (isModule[s.Parent] && s.Kind != symbols.Method) {
			s.Parent = "" // It would stand before nearly every name.
		}

		isValue := s.Kind == symbols.Constant || s.Kind == symbols.Variable || s.Kind == symbols.Property
		if name := (fullName{s.Parent, s.Name}); !isValue && !isListed[name] {
			isListed[name] = true
			listed = append(listed, tree.Symbol{Name: s.Name, Kind: s.Kind, Parent: s.Parent, Line: s.Line, EndLine: s.EndLine})
		}
	}

	slices.SortStableFunc(listed, func(a, b tree.Symbol) int {
		return cmp.Or(cmp.Compare(obscurity(a), obscurity(b)), cmp.Compare(b.EndLine-b.Line, a.EndLine-a.Line))
	})
	return listed
}

// obscurity is least for the symbols that say most about their file.
func obscurity(s tree.Symbol) int {
	switch {
	case s.Kind == symbols.Module, strings.HasPrefix(s.Name, "_"), strings.HasPrefix(s.Name, "#"):
		return 2
	case s.Parent != "":
		return 1
	}
	return 0
}

// withoutLocals leaves out what is defined inside a function.
func withoutLocals(all []files.Symbol) (kept []files.Symbol) {
	var function files.Symbol
	for _, s := range all {
		isChild := s.Parent == function.Name && s.Line <= function.EndLine
		isDeeper := s.Line > function.Line && s.Line < function.EndLine
		if isChild || isDeeper {
			continue
		}

		if s.Kind == symbols.Function || s.Kind == symbols.Method {
			function = s
		}
		kept = append(kept, s)
	}
	return kept
}
