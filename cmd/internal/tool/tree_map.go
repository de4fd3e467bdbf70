package tool

import (
	"path/filepath"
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

// mainSymbols leaves out what would crowd a map: values, and whatever is defined
// inside a function. Those without a parent come first, for a budget keeps the first.
func mainSymbols(all []files.Symbol) []tree.Symbol {
	var outer, members []tree.Symbol
	var function files.Symbol
	for _, s := range all {
		isLocal := s.Parent == function.Name && s.Line <= function.EndLine
		isDeeper := s.Line > function.Line && s.Line < function.EndLine
		if isLocal || isDeeper {
			continue
		}

		switch s.Kind {
		case symbols.Constant, symbols.Variable, symbols.Property:
			continue
		case symbols.Function, symbols.Method:
			function = s
		case symbols.Heading:
			s.Parent = ""
		}

		shown := tree.Symbol{Name: s.Name, Kind: s.Kind, Parent: s.Parent, Line: s.Line, EndLine: s.EndLine}
		if s.Parent == "" {
			outer = append(outer, shown)
		} else {
			members = append(members, shown)
		}
	}
	return append(outer, members...)
}
