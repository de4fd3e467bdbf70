package files

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"scribe/store"
)

// The modes of Read.
const (
	ScanOnly   = "scan_only"
	ChunkMode  = "chunk"
	LineRange  = "line_range"
	PageMode   = "page"
	FullStream = "full_stream"
	SearchMode = "search"
	Full       = "full" // From the first line, for as long as 12,000 tokens last.
	Outline    = "outline"
	SymbolMode = "symbol"
)

const (
	fullBytes  = 12_000 * 4
	maxContext = 50
	// maxNumber keeps the product of two options from overflowing.
	maxNumber = math.MaxInt32
)

// ReadOptions select a part of a file. An option of another mode is an error.
type ReadOptions struct {
	Path string `json:"path"`
	// Mode, if empty, is the one that the other options belong to, or ScanOnly.
	Mode string `json:"mode"`

	ChunkIndex []int `json:"chunk_index"` // chunk; [0]

	StartLine int `json:"start_line"` // line_range, search and outline; 1
	EndLine   int `json:"end_line"`   // line_range, search and outline; the last

	PageNumber int `json:"page_number"` // page; 1
	PageSize   int `json:"page_size"`   // page; 200 lines

	StartChunk int `json:"start_chunk"` // full_stream; 0
	MaxChunks  int `json:"max_chunks"`  // full_stream; as many as fit a reply

	Search          string  `json:"search"`
	SearchMode      string  `json:"search_mode"` // literal, or regex, smart or fuzzy
	CaseInsensitive bool    `json:"case_insensitive"`
	ContextLines    int     `json:"context_lines"`
	MaxMatches      int     `json:"max_matches"`     // 200
	FuzzyThreshold  float64 `json:"fuzzy_threshold"` // 0.7

	Symbol string `json:"symbol"`
	// FindSymbols is needed by the modes outline and symbol.
	FindSymbols SymbolFinder `json:"-"`
}

// An argument is an option, as far as checking it goes. It is given unless its
// value is 0.
type argument struct {
	name  string
	value int
	modes []string
}

func oneIf(given bool) int {
	if given {
		return 1
	}
	return 0
}

// arguments lists the options in the order in which they imply a mode.
func (o ReadOptions) arguments() []argument {
	search := []string{SearchMode}
	lines := []string{LineRange, SearchMode, Outline}
	return []argument{
		{"symbol", oneIf(o.Symbol != ""), []string{SymbolMode}},
		{"search", oneIf(o.Search != ""), search},
		{"search_mode", oneIf(o.SearchMode != ""), search},
		{"case_insensitive", oneIf(o.CaseInsensitive), search},
		{"context_lines", o.ContextLines, search},
		{"max_matches", o.MaxMatches, search},
		{"fuzzy_threshold", oneIf(o.FuzzyThreshold != 0), search},
		{"chunk_index", len(o.ChunkIndex), []string{ChunkMode}},
		{"start_line", o.StartLine, lines},
		{"end_line", o.EndLine, lines},
		{"page_number", o.PageNumber, []string{PageMode}},
		{"page_size", o.PageSize, []string{PageMode}},
		{"start_chunk", o.StartChunk, []string{FullStream}},
		{"max_chunks", o.MaxChunks, []string{FullStream}},
	}
}

func checkRange(name string, value, most int) error {
	switch {
	case value < 0:
		return store.Invalid("%s cannot be negative", name)
	case value > most:
		return store.Invalid("%s is %d, past the limit of %d", name, value, most)
	}
	return nil
}

func checkChoice(name, value string, known ...string) error {
	if value == "" || slices.Contains(known, value) {
		return nil
	}
	return store.Invalid("unknown %s %q", name, value).WithChoices(value, known)
}

// mode checks the options, and returns the mode that they are for.
func (o ReadOptions) mode() (string, error) {
	mode := o.Mode
	modes := []string{ScanOnly, ChunkMode, LineRange, PageMode, FullStream, SearchMode, Full, Outline, SymbolMode}
	if err := checkChoice("mode", mode, modes...); err != nil {
		return "", err
	}

	for _, a := range o.arguments() {
		if a.value == 0 {
			continue
		}
		if err := checkRange(a.name, a.value, maxNumber); err != nil {
			return "", err
		}
		mode = cmp.Or(mode, a.modes[0])
		if !slices.Contains(a.modes, mode) {
			return "", store.Invalid("%s does not apply to the mode %s", a.name, mode).
				WithHint("leave it out, or use the mode %s", strings.Join(a.modes, " or "))
		}
	}

	if o.EndLine > 0 && o.EndLine < o.StartLine {
		return "", store.Invalid("end_line %d is before start_line %d", o.EndLine, o.StartLine)
	}
	return cmp.Or(mode, ScanOnly), nil
}

func (o ReadOptions) selection() (mode string, selected selection, err error) {
	if mode, err = o.mode(); err != nil {
		return "", nil, err
	}
	lines := span{max(o.StartLine, 1), cmp.Or(o.EndLine, math.MaxInt)}
	switch mode {
	case ScanOnly:
		selected = nothing{}
	case LineRange:
		selected = &lineSelection{span: lines, room: MaxReplyBytes}
	case Full:
		selected = &lineSelection{span: lines, room: fullBytes}
	case PageMode:
		selected = newPageSelection(max(o.PageNumber, 1), cmp.Or(o.PageSize, chunkLines))
	case FullStream:
		selected = &chunkSelection{span: span{o.StartChunk, o.StartChunk + cmp.Or(o.MaxChunks, maxNumber) - 1}}
	case ChunkMode:
		selected, err = newChunkSelection(o.ChunkIndex)
	case SearchMode:
		selected, err = newMatchSelection(o, lines)
	case Outline, SymbolMode:
		selected, err = newSymbolSelection(o, lines)
	}
	return mode, selected, err
}
