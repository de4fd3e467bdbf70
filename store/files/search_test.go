package files

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"scribe/store"
)

func searchOK(t failer, w *store.Workspace, opts SearchOptions) *Found {
	t.Helper()
	found, err := Search(w, opts)
	must(t, err)
	return found
}

func TestSearchChoosesFiles(t *testing.T) {
	w := workspace(t, map[string]string{
		".gitignore": "*.log\n", "a.log": "hit", ".hidden/a": "hit", "build/a.c": "hit", "src/a.go": "hit",
		"src/a_test.go": "hit", "src/deep/b.h": "hit", "src/c.log": "hit", "blob": "hit\x00", "big": "hit" + strings.Repeat(" ", 2000),
	})
	link(t, w, "alias", "src")
	for _, c := range []struct {
		opts SearchOptions
		want string
	}{
		{SearchOptions{}, ".hidden/a big build/a.c src/a.go src/a_test.go src/deep/b.h"},
		{SearchOptions{Path: "build"}, "build/a.c"},
		{SearchOptions{Path: "alias/deep"}, "src/deep/b.h"},
		{SearchOptions{Path: "src/c.log"}, "src/c.log"},
		{SearchOptions{Glob: "*.{c,h}"}, "build/a.c src/deep/b.h"},
		{SearchOptions{Glob: "src/*"}, "src/a.go src/a_test.go"},
		{SearchOptions{Glob: "src/**/*.[!c]"}, "src/deep/b.h"},
		{SearchOptions{Glob: "deep/"}, "src/deep/b.h"},
		{SearchOptions{Glob: "deep/*", Path: "build"}, ""},
		{SearchOptions{Glob: "./*.h", Path: "src/deep"}, "src/deep/b.h"},
		{SearchOptions{Glob: "!*_test.go", Type: "go"}, "src/a.go"},
		{SearchOptions{Type: "c"}, "build/a.c src/deep/b.h"},
		{SearchOptions{Glob: "/b*", SkipBinary: new(false), MaxFileSizeMB: 0.001}, "blob"},
	} {
		c.opts.Pattern, c.opts.OutputMode = "hit", FilesWithMatches
		if got := strings.Join(searchOK(t, w, c.opts).Files, " "); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.opts, got, c.want)
		}
	}
	found := searchOK(t, w, SearchOptions{Pattern: "hit", MaxFileSizeMB: 0.001})
	if found.FilesSearched != 6 || found.FilesSkipped != 2 || found.Skipped != (Skipped{Binary: 1, TooLarge: 1}) {
		t.Errorf("got %+v", found)
	}
}

func TestSearchQuotesMatches(t *testing.T) {
	w := workspace(t, map[string]string{"f": "one\r\ntwo (x)\r\nthree\r\nÉté"})
	for _, c := range []struct {
		opts SearchOptions
		want string
	}{
		{SearchOptions{Pattern: "(x)"}, `"line_number":2,"line":"two (x)"`},
		{SearchOptions{Pattern: `^t.*\)$`, Regex: true, LineNumbers: new(false)}, `"line":"two (x)"`},
		{SearchOptions{Pattern: "éTÉ", CaseInsensitive: true}, `"line_number":4,"line":"Été"`},
		{SearchOptions{Pattern: "one\ntwo", Multiline: true}, `"line_number":1,"line":"one\ntwo (x)"`},
		{SearchOptions{Pattern: "^two.*ee$", Multiline: true, Regex: true}, `"line_number":2,"line":"two (x)\nthree"`},
		{SearchOptions{Pattern: "three", ContextLines: 5},
			`"line_number":3,"line":"three","context_before":["one","two (x)"],"context_after":["Été"]`},
		{SearchOptions{Pattern: "three", ContextLines: 1, AfterContext: new(0)},
			`"line_number":3,"line":"three","context_before":["two (x)"]`},
	} {
		if got := asJSON(t, searchOK(t, w, c.opts).Matches); got != `[{"file":"f",`+c.want+`}]` {
			t.Errorf("%+v: got %s", c.opts, got)
		}
	}
}

func TestSearchDecodes(t *testing.T) {
	const line = "un café"
	w := workspace(t, map[string]string{
		"a": encoded(t, utf16LE, line), "b": encoded(t, utf16BE, line), "c": encoded(t, cp1252, line), "d": encoded(t, utf8BOM, line),
	})
	for _, pattern := range []string{"^un", "café"} {
		found := searchOK(t, w, SearchOptions{Pattern: pattern, Regex: true})
		if len(found.Matches) != 4 || slices.ContainsFunc(found.Matches, func(m Match) bool { return m.Line != line }) {
			t.Errorf("%s: got %+v", pattern, found.Matches)
		}
	}
}

func manyFiles(t *testing.T) *store.Workspace {
	files := map[string]string{}
	for i := range 150 {
		files[fmt.Sprintf("d%d/f%03d", i/50, i)] = strings.Repeat("hit\n", 60)
	}
	return workspace(t, files)
}

func TestLimitsAreNamedOnlyWhenTheyHideSomething(t *testing.T) {
	w := manyFiles(t)
	for _, c := range []struct {
		opts SearchOptions
		want string
	}{
		{SearchOptions{}, "200 4 max_matches_per_file"},
		{SearchOptions{MaxMatchesPerFile: 60}, "200 4 max_total_matches"},
		{SearchOptions{OutputMode: Count}, "6000 100 max_files"},
		{SearchOptions{OutputMode: Count, MaxFiles: 150, MaxTotalMatches: 9000, MaxMatchesPerFile: 60}, "9000 150 "},
		{SearchOptions{OutputMode: Count, MaxFiles: 150, MaxTotalMatches: 8999}, "8999 150 max_total_matches"},
	} {
		c.opts.Pattern = "hit"
		f := searchOK(t, w, c.opts)
		got := fmt.Sprint(f.TotalMatches, f.FilesWithMatches, " ", f.TruncationReason)
		if got != c.want || f.Truncated != (f.TruncationReason != "") || !strings.Contains(f.Next, f.TruncationReason) {
			t.Errorf("%+v: got %s, next %q", c.opts, got, f.Next)
		}
		if again := searchOK(t, w, c.opts); asJSON(t, again) != asJSON(t, f) {
			t.Errorf("%+v: two runs differ", c.opts)
		}
	}
}

func TestPagesHoldEachMatchOnceInOrder(t *testing.T) {
	w := manyFiles(t)
	seen := 0
	for page, more := 1, true; more; page++ {
		found := searchOK(t, w, SearchOptions{Pattern: "hit", Page: page, PageSize: 33})
		for _, m := range found.Matches {
			if m.File != fmt.Sprintf("d0/f%03d", seen/50) || m.LineNumber != seen%50+1 {
				t.Fatalf("match %d is %+v", seen, m)
			}
			seen++
		}
		more = found.Pagination.HasNext
	}
	if seen != 200 {
		t.Errorf("saw %d matches", seen)
	}
}

func TestAPageOfLongLinesIsBounded(t *testing.T) {
	w := workspace(t, map[string]string{"f": strings.Repeat(strings.Repeat("é", 2000)+"hit"+strings.Repeat("é", 2000)+"\n", 50)})
	found := searchOK(t, w, SearchOptions{Pattern: "hit", PageSize: 100, ContextLines: 50})
	reply := asJSON(t, found)
	if len(reply) > MaxReplyBytes*101/100 || found.TruncationReason != "reply_size" ||
		strings.Count(reply, "éhité") != 50 || strings.Contains(reply, `\ufffd`) {
		t.Errorf("%d bytes, cut for %q", len(reply), found.TruncationReason)
	}
}

func TestSearchRefusesWithTheCause(t *testing.T) {
	w := workspace(t, nil)
	for want, opts := range map[string]SearchOptions{
		"the pattern is empty":         {},
		"has a line break":             {Pattern: "a\nb"},
		"missing closing ]":            {Pattern: "[", Regex: true},
		"x does not exist":             {Pattern: "a", Path: "x"},
		"unknown output_mode":          {Pattern: "a", OutputMode: "files"},
		"context lines do not apply":   {Pattern: "a", OutputMode: Count, ContextLines: 1},
		"page_size is 101":             {Pattern: "a", PageSize: 101},
		"there is no page 2":           {Pattern: "a", Page: 2},
		"max_files cannot be negative": {Pattern: "a", MaxFiles: -1},
		"max_file_size_mb must be":     {Pattern: "a", MaxFileSizeMB: -1},
		"unclosed {":                   {Pattern: "a", Glob: "*.{c"},
		"is malformed":                 {Pattern: "a", Glob: "[a"},
		"not a language":               {Pattern: "a", Type: "*.go"},
	} {
		if _, err := Search(w, opts); code(err) == "" || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// agreesWithRegexp checks that no needle makes a search miss a line.
func agreesWithRegexp(t failer, source, content string, ignoreCase bool) {
	p, err := query{text: source, regex: true, ignoreCase: ignoreCase}.compile()
	if err != nil {
		return
	}
	if ignoreCase {
		source = "(?i)" + source
	}
	re := regexp.MustCompile(source)
	var got, want []string
	for line := range strings.Lines(content) {
		if re.Match(trimEnd([]byte(line))) {
			want = append(want, line)
		}
	}
	for h := range p.hits([]byte(content)) {
		got = append(got, content[h.start:h.end])
	}
	if !slices.Equal(got, want) || (len(want) > 0 && !p.mayMatch([]byte(content))) {
		t.Fatalf("%q in %q: got %q, want %q", source, content, got, want)
	}
}

func joined(parts ...string) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(parts), 0, 12), func(s []string) string { return strings.Join(s, "") })
}

func TestNeedlesNeverHideAMatch(t *testing.T) {
	sources := joined("a", "b", "K", "s", "é", "|", "?", "*", "+", "{0,2}", "(ab|k)", "(a|)", ".", "^", "$", `\b`, "[aA]")
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			content := joined("a", "A", "b", "k", "\u212a", "ſ", "É", "é", "\n", "\r\n", "\xff").Draw(t, "content")
			agreesWithRegexp(t, sources.Draw(t, "source"), content, rapid.Bool().Draw(t, "fold"))
		}
	})
}

func FuzzPattern(f *testing.F) {
	f.Add(`(foo|ba+r)\d{0,2}$`, "foo1\r\nbaar\n", true)
	f.Fuzz(func(t *testing.T, source, content string, ignoreCase bool) {
		agreesWithRegexp(t, source, content, ignoreCase)
	})
}
