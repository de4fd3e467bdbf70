package files

import (
	"crypto/sha256"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"scribe/store"
	"scribe/store/text"
)

func numbered(from, to int) string {
	var b strings.Builder
	for n := from; n <= to; n++ {
		fmt.Fprintf(&b, "line %d\n", n)
	}
	return b.String()
}

func readOK(t failer, w *store.Workspace, opts ReadOptions) *Reading {
	t.Helper()
	r, err := Read(w, opts)
	must(t, err)
	return r
}

func contentOf(r *Reading) string {
	if r.Chunk != nil {
		return r.Chunk.Content
	}
	var content string
	for _, c := range r.Chunks {
		content += c.Content
	}
	return content
}

func TestScanDescribesTheFile(t *testing.T) {
	w := workspace(t, nil)
	for _, c := range []struct {
		raw, hashed, want string
	}{
		{"", "", "0 0 unknown utf-8"},
		{"a", "a", "1 1 unknown utf-8"},
		{"a\nb\n", "a\nb\n", "2 1 LF utf-8"},
		{"a\r\nb", "a\nb", "2 1 CRLF utf-8"},
		{"a\r\nb\n", "a\nb\n", "2 1 mixed utf-8"},
		{numbered(1, 401), numbered(1, 401), "401 3 LF utf-8"},
		{encoded(t, utf8BOM, "é\n"), "é\n", "1 1 LF utf-8"},
		{encoded(t, utf16LE, "é\r\n"), "é\n", "1 1 CRLF utf-16le"},
		{encoded(t, utf16BE, "📦\n"), "📦\n", "1 1 LF utf-16be"},
		{"caf\xe9 \x80\n", "café €\n", "1 1 LF windows-1252"},
		{"\x7fELF\x00\r\n", "\x7fELF\x00\r\n", "0 0 unknown binary"},
		{"\xff\xfe\x00\x00a\x00\x00\x00", "\xff\xfe\x00\x00a\x00\x00\x00", "0 0 unknown binary"},
	} {
		write(t, w, "f", c.raw)
		s := readOK(t, w, ReadOptions{Path: "f"}).Scan
		got := fmt.Sprint(s.LineCount, s.ChunkCount, " ", s.NewlineType, " ", s.Encoding)
		if got != c.want || s.SHA256 != fmt.Sprintf("%x", sha256.Sum256([]byte(c.hashed))) ||
			s.ByteSize != int64(len(c.raw)) || s.AbsolutePath != w.Abs("f") {
			t.Errorf("%.20q: got %+v, want %s", c.raw, s, c.want)
		}
	}
}

func TestEachModeReturnsItsPart(t *testing.T) {
	w := workspace(t, map[string]string{"f": numbered(1, 450)})
	for _, c := range []struct {
		opts       ReadOptions
		want, next string
	}{
		{ReadOptions{}, "", ""},
		{ReadOptions{Mode: ChunkMode}, numbered(1, 200), ""},
		{ReadOptions{ChunkIndex: []int{2, 0, 2}}, numbered(1, 200) + numbered(401, 450), ""},
		{ReadOptions{Mode: LineRange, StartLine: 3, EndLine: 4}, numbered(3, 4), ""},
		{ReadOptions{StartLine: 449, EndLine: 900}, numbered(449, 450), ""},
		{ReadOptions{PageNumber: 2, PageSize: 10}, numbered(11, 20), "read on with page_number=3"},
		{ReadOptions{PageNumber: 3}, numbered(401, 450), ""},
		{ReadOptions{StartChunk: 1, MaxChunks: 1}, numbered(201, 400), "read on with start_chunk=2"},
		{ReadOptions{Mode: FullStream}, numbered(1, 450), ""},
		{ReadOptions{Mode: Full}, numbered(1, 450), ""},
	} {
		c.opts.Path = "f"
		if r := readOK(t, w, c.opts); contentOf(r) != c.want || r.Next != c.next || r.Truncated {
			t.Errorf("%+v: got %.60q, next %q", c.opts, contentOf(r), r.Next)
		}
	}
}

func TestReadRefusesWithTheCause(t *testing.T) {
	w := workspace(t, map[string]string{
		"f": "a\nb\n", "d/readme": "", "bin": "a\x00\x00\x00", "odd": encoded(t, utf16LE, "ab") + "c",
	})
	for want, opts := range map[string]ReadOptions{
		"the path is empty":                          {},
		"d/redme does not exist":                     {Path: "d/redme"},
		"d is a folder":                              {Path: "d"},
		"bin is a binary file":                       {Path: "bin", Mode: Full},
		"its UTF-16 is broken":                       {Path: "odd"},
		`unknown mode "pages"`:                       {Path: "f", Mode: "pages"},
		"start_line does not apply to the mode page": {Path: "f", Mode: PageMode, StartLine: 1},
		"page_size does not apply":                   {Path: "f", Search: "a", PageSize: 1},
		"start_line cannot be negative":              {Path: "f", StartLine: -1},
		"chunk_index cannot be negative":             {Path: "f", ChunkIndex: []int{0, -1}},
		"end_line 1 is before start_line 2":          {Path: "f", StartLine: 2, EndLine: 1},
		"there is no line 3: f has 2":                {Path: "f", StartLine: 3},
		"there is no page 2":                         {Path: "f", PageNumber: 2},
		"there is no chunk 1":                        {Path: "f", ChunkIndex: []int{0, 1}},
		"needs the text":                             {Path: "f", Mode: SearchMode},
		"missing closing )":                          {Path: "f", Search: "(", SearchMode: "regex"},
		"only to the search_mode fuzzy":              {Path: "f", Search: "a", FuzzyThreshold: 0.5},
		"past the limit of 50":                       {Path: "f", Search: "a", ContextLines: 51},
	} {
		if _, err := Read(w, opts); code(err) == "" || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFrontmatterComesWithBothLineNumbers(t *testing.T) {
	doc := "---\r\nz: [a, b]\r\na: 1\r\n---\r\n# T\r\ntext\r\n"
	w := workspace(t, map[string]string{
		"a.md": encoded(t, utf16LE, doc), "a.yaml": doc, "bad.md": "---\na: [\n---\nx\n", "rule.md": "---\nprose\n---\n",
		"long.md": "---\na: 1\n" + strings.Repeat("text\n", 10_000),
	})
	r := readOK(t, w, ReadOptions{Path: "a.md", StartLine: 6})
	want := `{"has_frontmatter":true,"frontmatter":{"z":["a","b"],"a":1},` +
		`"frontmatter_raw":"---\r\nz: [a, b]\r\na: 1\r\n---\r\n","frontmatter_line_count":4,"frontmatter_byte_count":27}`
	if got := asJSON(t, r.Frontmatter); got != want || r.Chunk.LineStart != 6 || r.Chunk.BodyLineStart != 2 {
		t.Errorf("got %s and %+v", got, r.Chunk)
	}
	for name, damaged := range map[string]bool{"a.yaml": false, "rule.md": false, "bad.md": true, "long.md": true} {
		if f := readOK(t, w, ReadOptions{Path: name}).Frontmatter; f.Present != damaged || (f.Problem != "") != damaged {
			t.Errorf("%s: got %+v", name, f)
		}
	}
}

func TestACutReplySaysWhereToGoOn(t *testing.T) {
	long := strings.Repeat("é", chunkBytes) + "\n"
	w := workspace(t, map[string]string{"many": numbered(1, 30_000), "long": "a\n" + long + "b\n"})
	for mode, room := range map[string]int{Full: fullBytes, LineRange: MaxReplyBytes} {
		r := readOK(t, w, ReadOptions{Path: "many", Mode: mode})
		if got := contentOf(r); !r.Truncated || got != numbered(1, r.NextLine-1) || len(got) > room || len(got) < room-20 {
			t.Errorf("%s: %d bytes, next %q", mode, len(got), r.Next)
		}
	}
	if r := readOK(t, w, ReadOptions{Path: "long", Mode: LineRange}); contentOf(r) != "a\n" || r.NextLine != 2 {
		t.Errorf("before a long line: %.20q, next %q", contentOf(r), r.Next)
	}
	r := readOK(t, w, ReadOptions{Path: "long", StartLine: 2})
	got := contentOf(r)
	for r.NextChunk != nil {
		r = readOK(t, w, ReadOptions{Path: "long", StartChunk: *r.NextChunk})
		got += contentOf(r)
	}
	if got != long+"b\n" {
		t.Errorf("a long line came back as %d bytes", len(got))
	}
}

// The runs are long enough for characters and line ends to meet the edges of blocks and chunks.
func TestStreamingAgreesWithDecodingWhole(t *testing.T) {
	w := workspace(t, nil)
	units := []string{"a", "\r", "\r\n", "a line of some length, and its end\n", "é", "ÿþ", "€", "📦"}
	rapid.Check(t, func(t *rapid.T) {
		content := "start"
		for range rapid.IntRange(0, 3).Draw(t, "runs") {
			unit := rapid.SampledFrom(units).Draw(t, "unit")
			size := rapid.SampledFrom([]int{4, 5, chunkBytes - 6, blockSize - 5}).Draw(t, "size")
			content += strings.Repeat(unit, size/len(unit))
		}
		raw, err := rapid.SampledFrom([]text.Form{{}, utf8BOM, utf16LE, utf16BE, cp1252}).Draw(t, "form").Encode([]byte(content))
		if err != nil {
			raw = []byte("stray \xe9" + content)
		}
		want, form, err := text.Decode(raw)
		must(t, err)
		write(t, w, "f", string(raw))
		got := ""
		for next := new(0); next != nil; {
			r := readOK(t, w, ReadOptions{Path: "f", Mode: FullStream, StartChunk: *next})
			part := contentOf(r)
			if len(part) > MaxReplyBytes || (utf8.Valid(want) && !utf8.ValidString(part)) {
				t.Fatalf("a reply of %d bytes is too long or parts a character", len(part))
			}
			if *next == 0 && (r.Scan.SHA256 != text.Hash(want) || r.Scan.Encoding != string(form.Encoding)) {
				t.Fatalf("got %+v, want %s", r.Scan, form.Encoding)
			}
			got, next = got+part, r.NextChunk
		}
		if got != string(want) {
			t.Fatalf("got %d bytes, want %d", len(got), len(want))
		}
	})
}

func TestMemoryDoesNotGrowWithTheFile(t *testing.T) {
	w := workspace(t, map[string]string{
		"lines": strings.Repeat("a short line of some text\n", 1<<19), "line": strings.Repeat("x", 16<<20),
	})
	for _, opts := range []ReadOptions{
		{Path: "lines", PageNumber: 2000}, {Path: "lines", Search: "text", ContextLines: 2},
		{Path: "line", Mode: PageMode}, {Path: "line", Search: "y"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		readOK(t, w, opts)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > 3<<20 {
			t.Errorf("%+v allocated %d bytes", opts, used)
		}
	}
}

func TestSearchingOneFile(t *testing.T) {
	w := workspace(t, map[string]string{"f": "one\r\na.c\r\nabc\r\nSemantic\r\nlast"})
	for _, c := range []struct {
		opts ReadOptions
		want string
	}{
		{ReadOptions{Search: "a.c"}, `[{"line_number":2,"line":"a.c"}]`},
		{ReadOptions{Search: "semantic"}, `[]`},
		{ReadOptions{Search: "semantic", CaseInsensitive: true}, `[{"line_number":4,"line":"Semantic"}]`},
		{ReadOptions{Search: "semantik", SearchMode: "fuzzy"}, `[{"line_number":4,"line":"Semantic"}]`},
		{ReadOptions{Search: "semantik", SearchMode: "fuzzy", FuzzyThreshold: 0.9}, `[]`},
		{ReadOptions{Search: "^a.c$", SearchMode: "regex", StartLine: 3}, `[{"line_number":3,"line":"abc"}]`},
		{ReadOptions{Search: "^a.c$", SearchMode: "smart", MaxMatches: 1}, `[{"line_number":2,"line":"a.c"}]`},
		{ReadOptions{Search: "(", SearchMode: "smart"}, `[]`},
		{ReadOptions{Search: "a.c", ContextLines: 2},
			`[{"line_number":2,"line":"a.c","context_before":["one"],"context_after":["abc","Semantic"]}]`},
	} {
		c.opts.Path = "f"
		if got := asJSON(t, readOK(t, w, c.opts).Matches); got != c.want {
			t.Errorf("%+v: got %s", c.opts, got)
		}
	}
}

func TestEveryMatchInAFileCanBeReached(t *testing.T) {
	w := workspace(t, map[string]string{"f": strings.Repeat(strings.Repeat("x", 900)+"\n", 60)})
	seen, replies := 0, 0
	for next := 1; next > 0; replies++ {
		r := readOK(t, w, ReadOptions{Path: "f", Search: "x", ContextLines: 5, StartLine: next})
		if size := len(asJSON(t, r.Matches)); size > MaxReplyBytes*101/100 || *r.TotalMatches != 60-seen {
			t.Fatalf("a reply has %d bytes and counts %d", size, *r.TotalMatches)
		}
		seen, next = seen+len(r.Matches), r.NextLine
	}
	if seen != 60 || replies < 2 {
		t.Errorf("saw %d matches in %d replies", seen, replies)
	}
}

func TestAMatchAcrossTheChunksOfALongLineIsFound(t *testing.T) {
	w := workspace(t, map[string]string{"f": "a" + strings.Repeat("x", chunkBytes-4) + "needle" + strings.Repeat("x", 2*chunkBytes) + "z\n"})
	for pattern, want := range map[string]int{"needle": 1, "x": 1, "^a": 1, "z$": 1, "^x": 0, "x$": 0} {
		r := readOK(t, w, ReadOptions{Path: "f", Search: pattern, SearchMode: "regex"})
		if len(r.Matches) != want || (pattern == "needle" && !strings.Contains(r.Matches[0].Line, "xneedlex")) {
			t.Errorf("%s: got %d matches, want %d", pattern, len(r.Matches), want)
		}
	}
}
