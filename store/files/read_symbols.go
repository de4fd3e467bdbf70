package files

import (
	"fmt"

	"scribe/store"
)

// maxSourceBytes is the largest file whose symbols are looked for. It must be held in memory whole.
const maxSourceBytes = 64 << 20

// Symbol is a definition or a heading. Its lines count from 1, and both belong to it.
type Symbol struct {
	Name      string `json:"name"`
	Kind      string `json:"kind"`
	Line      int    `json:"line"`
	EndLine   int    `json:"end_line"`
	Signature string `json:"signature"`
	Parent    string `json:"parent,omitempty"`
}

// SymbolFinder returns, in order of line, the symbols of a file that are called
// name, or all of them if name is empty.
type SymbolFinder func(path string, text []byte, name string) ([]Symbol, error)

// A symbolSelection keeps the whole text, to give its outline or the lines of a symbol.
type symbolSelection struct {
	span // The lines on which the symbols of an outline start.
	name string
	find SymbolFinder
	text []byte
}

func newSymbolSelection(o ReadOptions, lines span) (*symbolSelection, error) {
	switch {
	case o.FindSymbols == nil:
		return nil, store.Invalid("symbols cannot be read without FindSymbols")
	case o.Mode == SymbolMode && o.Symbol == "":
		return nil, store.Invalid("the mode symbol needs the name of a symbol").WithHint("the mode outline lists them")
	}
	return &symbolSelection{span: lines, name: o.Symbol, find: o.FindSymbols}, nil
}

func (s *symbolSelection) visit(p piece) {
	if len(s.text) <= maxSourceBytes {
		s.text = append(s.text, p.text...)
	}
}

func (s *symbolSelection) report(r *Reading) error {
	path := r.Scan.RepoRelativePath
	if len(s.text) > maxSourceBytes {
		return store.Errorf("LIMIT_EXCEEDED", "%s is over %d MiB, too large to look for its symbols", path, maxSourceBytes>>20).
			WithHint("search it, or read it by lines")
	}
	if s.from > max(r.Scan.LineCount, 1) {
		return pastEnd(r, "line", s.from, r.Scan.LineCount)
	}
	found, err := s.find(path, s.text, s.name)
	if err != nil {
		return err
	}

	r.Symbols = []Symbol{}
	for _, symbol := range found {
		if s.holds(symbol.Line) {
			r.Symbols = append(r.Symbols, symbol)
		}
	}
	if s.name != "" {
		s.quote(r)
	}
	return nil
}

// quote adds the lines of each symbol, for as long as they fit a reply.
func (s *symbolSelection) quote(r *Reading) {
	var chunks []Chunk
	room := MaxReplyBytes
	rest := s.text
	line := 1

	for _, symbol := range r.Symbols {
		if symbol.EndLine < line || r.Truncated {
			continue // It lies in the one before, as a constructor does in its class.
		}

		lines := lineSelection{span: span{symbol.Line, symbol.EndLine}, room: room}
		for ; line <= symbol.EndLine && len(rest) > 0; line++ {
			end := lineEnd(rest, 0)
			lines.visit(piece{text: rest[:end], line: line})
			rest = rest[end:]
		}
		room -= len(lines.kept.text)

		chunks = append(chunks, r.chunk(&lines.kept))
		if stop := lines.stop.line; stop > 0 {
			r.Truncated = true
			r.NextLine = stop
			r.Next = fmt.Sprintf("the reply is full; read on with mode=line_range start_line=%d end_line=%d", stop, symbol.EndLine)
		}
	}

	if len(chunks) == 1 {
		r.Chunk = &chunks[0]
	} else {
		r.Chunks = chunks
	}
}
