package tool

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"scribe/cmd/internal/symbols"
	"scribe/store"
	"scribe/store/files"
)

// findSymbols is the files.SymbolFinder.
func findSymbols(path string, text []byte, name string) ([]files.Symbol, error) {
	if !symbols.Knows(path) {
		return nil, store.Errorf("UNSUPPORTED_LANGUAGE", "%s is in no language whose symbols scribe can find", path).
			WithHint("it knows Go, Python, JavaScript, TypeScript, Rust, Java, C, C++, C#, Ruby, PHP and markdown, by extension")
	}

	all := symbols.Find(path, text)
	chosen := all
	if name != "" {
		if chosen = symbols.Lookup(all, name); len(chosen) == 0 {
			return nil, symbolNotFound(path, name, all)
		}
	}

	found := make([]files.Symbol, len(chosen))
	for i, s := range chosen {
		found[i] = files.Symbol{Name: s.Name, Kind: s.Kind, Line: s.Line, EndLine: s.EndLine, Signature: s.Signature, Parent: s.Parent}
	}
	return found, nil
}

func symbolNotFound(path, name string, all []symbols.Symbol) error {
	var known []string
	for _, s := range all {
		if s.Parent != "" && s.Kind != symbols.Heading && isQualified(name) {
			known = append(known, s.Parent+"."+s.Name)
		} else {
			known = append(known, s.Name)
		}
	}

	slices.Sort(known)
	return store.Errorf("SYMBOL_NOT_FOUND", "%s defines no %q", path, name).WithChoices(name, slices.Compact(known))
}

func isQualified(name string) bool {
	return strings.ContainsAny(name, ".:#")
}

// boundSymbols cuts the list of symbols in a reply to a client. An outline says how to get the rest.
func boundSymbols(c *call, reading *files.Reading) {
	const keyBytes = 80 // what JSON adds to each

	room := c.room(maxReplyBytes)
	all := reading.Symbols
	cut := slices.IndexFunc(all, func(s files.Symbol) bool {
		return !room.take(keyBytes + len(s.Name) + len(s.Signature) + len(s.Parent))
	})
	if cut < 0 {
		return
	}

	reading.Symbols = all[:cut]
	reading.Truncated = true
	if reading.Mode != files.Outline {
		reading.Next = cmp.Or(reading.Next, fmt.Sprintf("only %d of the %d symbols are listed", cut, len(all)))
		return
	}

	// The next reply starts on a later line, even if one line has more symbols than fit.
	reading.NextLine = max(all[cut].Line, all[0].Line+1)
	reading.Next = fmt.Sprintf("%s left out; read on with mode=outline start_line=%d", Count(len(all)-cut, "symbol"), reading.NextLine)
}
