package files

import (
	"strings"
	"testing"
)

// finding returns a SymbolFinder that knows a symbol for each pair of lines.
func finding(lines ...int) SymbolFinder {
	return func(string, []byte, string) (found []Symbol, err error) {
		for i := 0; i < len(lines); i += 2 {
			found = append(found, Symbol{Name: "f", Line: lines[i], EndLine: lines[i+1]})
		}
		return found, nil
	}
}

func TestASymbolsLinesAreQuotedOnce(t *testing.T) {
	w := workspace(t, map[string]string{"f": encoded(t, utf16LE, "1\r\n2\r\n3\r\n4\r\n5")})
	for _, c := range []struct {
		lines []int
		want  string
	}{
		{[]int{2, 3}, `"chunk":{"line_start":2,"line_end":3,"content":"2\r\n3\r\n"}`},
		{[]int{1, 3, 2, 2}, `"chunk":{"line_start":1,"line_end":3,"content":"1\r\n2\r\n3\r\n"}`},
		{[]int{1, 1, 5, 5}, `"chunks":[{"line_start":1,"line_end":1,"content":"1\r\n"},{"line_start":5,"line_end":5,"content":"5"}]`},
		{[]int{1, 2, 2, 3}, `"content":"1\r\n2\r\n"},{"line_start":3,"line_end":3,"content":"3\r\n"}]`},
	} {
		reading, err := Read(w, ReadOptions{Path: "f", Symbol: "f", FindSymbols: finding(c.lines...)})
		must(t, err)
		if got := asJSON(t, reading); !strings.Contains(got, c.want) {
			t.Errorf("%v: got %s", c.lines, got)
		}
	}
}

func TestASymbolTooLongForAReplySaysWhereToReadOn(t *testing.T) {
	w := workspace(t, map[string]string{"f": strings.Repeat(strings.Repeat("x", 99)+"\n", 3000)})
	reading, err := Read(w, ReadOptions{Path: "f", Symbol: "f", FindSymbols: finding(2, 2900)})
	must(t, err)

	if !reading.Truncated || reading.NextLine != reading.Chunk.LineEnd+1 || !strings.Contains(reading.Next, "end_line=2900") {
		t.Errorf("lines %d to %d, and then %d: %s", reading.Chunk.LineStart, reading.Chunk.LineEnd, reading.NextLine, reading.Next)
	}
}

func TestAnOutlineHasTheSymbolsThatStartOnItsLines(t *testing.T) {
	w := workspace(t, map[string]string{"f": "1\n2\n3\n4\n"})
	reading, err := Read(w, ReadOptions{Path: "f", Mode: Outline, StartLine: 2, EndLine: 3, FindSymbols: finding(1, 4, 3, 4, 4, 4)})
	must(t, err)

	if len(reading.Symbols) != 1 || reading.Symbols[0].Line != 3 || reading.Chunk != nil {
		t.Errorf("got %s", asJSON(t, reading))
	}
}
