package search

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func indices(result Result) (found []int) {
	for _, hit := range result.Hits {
		found = append(found, hit.Index)
	}
	return found
}

func TestRankFinds(t *testing.T) {
	passages := []Passage{
		{Text: "Retried the failed charges"},
		{Text: "Renamed parseHTTPHeader"},
		{Text: "修复了数据库连接超时"},
		{Text: "更新了用户界面"},
		{Text: "Reverted 9f3c2ab7"},
		{Text: "Opened the café"},
		{Text: "Passwords are hashed before they are stored"},
		{Title: "Rollout", Text: "The plan for next week"},
		{Title: "Plan", Text: "The rollout for next week"},
		{Text: "ログインのエラーを直した"},
		{Text: "데이터베이스를 옮겼다"},
		{},
	}
	for _, c := range []struct {
		name, query string
		want        int
	}{
		{"another inflection", "retrying charge", 0},
		{"the words of an identifier", "http header", 1},
		{"an identifier in another style", "parse_http_header", 1},
		{"Chinese", "数据库", 2},
		{"one Chinese character", "库", 2},
		{"Japanese", "エラー", 9},
		{"Korean without its particle", "데이터베이스", 10},
		{"a hash", "9F3C2AB7", 4},
		{"a word without its accent", "cafe", 5},
		{"a paraphrase", "encrypt credentials", 6},
		{"a title before a body", "rollout", 7},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := indices(answer(t, c.query, passages, Options{})); len(got) == 0 || got[0] != c.want {
				t.Errorf("got %v, want %d first", got, c.want)
			}
		})
	}
}

func TestUnrelatedPassagesAreNoHits(t *testing.T) {
	passages := []Passage{{Text: "Added an index to the orders table"}, {Text: "更新了数字"}}
	for _, query := range []string{"xqzzv", "the purple giraffe", "数据库"} {
		if hits := answer(t, query, passages, Options{}).Hits; len(hits) > 0 {
			t.Errorf("%q found %v", query, hits)
		}
	}
	if hits := answer(t, "index", nil, Options{}).Hits; len(hits) > 0 {
		t.Errorf("no passages gave %v", hits)
	}
}

func TestOnePassageIsFoundByMeaning(t *testing.T) {
	if len(answer(t, "login credentials", []Passage{{Text: "Reset the password"}}, Options{}).Hits) != 1 {
		t.Error("it was not found")
	}
}

func TestMeaningIsFoundDeepInALongPassage(t *testing.T) {
	filler := strings.Repeat("The garden has roses, apples and a small pond. ", 200)
	topic := strings.Repeat("Passwords are hashed and secrets are kept in a vault. ", 20)
	got := indices(answer(t, "encrypt credentials", []Passage{{Text: filler}, {Text: filler + topic + filler}}, Options{}))
	if !slices.Equal(got, []int{1}) {
		t.Errorf("got %v", got)
	}
}

func TestEveryWordOutscoresMeaningAlone(t *testing.T) {
	long := strings.Repeat("The garden has roses, apples and a small pond. ", 200) + "password"
	hits := answer(t, "password", []Passage{{Text: "passphrase"}, {Text: long}}, Options{}).Hits
	if len(hits) != 2 || hits[0].Index != 1 || hits[0].Score < 0.63 || hits[1].Score >= 0.63 {
		t.Errorf("got %v", hits)
	}
}

func TestQueryWithoutAWordIsRefused(t *testing.T) {
	for _, query := range []string{"", " \n", "?!", "✅", "___"} {
		if _, err := Rank(query, []Passage{{Text: query}}, Options{}); err == nil {
			t.Errorf("%q was accepted", query)
		}
	}
}

func TestAnyPassageIsFoundByItsOwnText(t *testing.T) {
	text := rapid.OneOf(rapid.String(), rapid.StringMatching(`((the|error|logIn|数|é|9)[ _\n]?)*`))
	rapid.Check(t, func(t *rapid.T) {
		var passages []Passage
		for _, text := range rapid.SliceOfN(text, 1, 8).Draw(t, "texts") {
			passages = append(passages, Passage{Text: text})
		}
		result, err := Rank(passages[0].Text, passages, Options{})
		if (err == nil && !slices.Contains(indices(result), 0)) || !slices.IsSortedFunc(result.Hits, byScore) {
			t.Fatalf("got %v", result.Hits)
		}
		for _, hit := range result.Hits {
			if !(hit.Score > 0 && hit.Score <= 1) {
				t.Fatalf("got the score %v", hit.Score)
			}
		}
	})
}

func TestScoresDoNotDependOnTheNumberOfCores(t *testing.T) {
	passages := largeCorpus(t, 2000)
	// Enough distinct tokens to fill one shard's table, but not one of five.
	for i := range maxTokens + 100 {
		passages = append(passages, Passage{Text: fmt.Sprint("n", i)})
	}
	passages = append(passages, passages[:100]...)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := answer(t, "slow database queries", passages, Options{})
	runtime.GOMAXPROCS(5)
	if got := answer(t, "slow database queries", passages, Options{}); len(got.Hits) == 0 || !slices.Equal(got.Hits, want.Hits) {
		t.Error("the hits differ")
	}
}

func TestSnippet(t *testing.T) {
	filler := strings.Repeat("lorem ipsum ", 20)
	for _, c := range []struct {
		name, query, text string
		width             int
		want              string
		line              int
	}{
		{"a short text is whole", "cache", "Cleared the cache", 40, "Cleared the cache", 1},
		{"the line with most of the query", "cache miss", "cache cache\r\nthe cache missed\r\n", 40, "the cache missed", 2},
		{"a rare word before common ones", "in the cache", "in the end\n\ncaching", 40, "caching", 3},
		{"it runs on over lines", "cache", "intro\nthe cache\n  is cold", 40, "the cache is cold", 2},
		{"a synonym", "credentials", "Roses are red\nReset the password", 40, "Reset the password", 2},
		{"the middle of a long line", "cache", filler + "cache " + filler, 30, "…ipsum cache lorem ipsum…", 1},
		{"Chinese", "超时", strings.Repeat("文", 30) + "超时" + strings.Repeat("字", 30), 8, "…文文超时字字…", 1},
		{"no match", "xqzzv", "\n\nfirst words", 40, "first words", 3},
		{"no text", "cache", "", 40, "", 1},
		{"no width", "cache", "a\ncache", 0, "", 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got, line := Snippet(c.query, c.text, c.width); got != c.want || line != c.line {
				t.Errorf("got %q at line %d, want %q at line %d", got, line, c.want, c.line)
			}
		})
	}
}

func TestAnySnippetIsOneLineWithinItsWidth(t *testing.T) {
	text := rapid.OneOf(rapid.String(), rapid.StringMatching(`((the|error|数据|é)[ \t\n]{0,2}){0,40}`))
	rapid.Check(t, func(t *rapid.T) {
		query, text, width := text.Draw(t, "query"), text.Draw(t, "text"), rapid.IntRange(0, 50).Draw(t, "width")
		got, line := Snippet(query, text, width)
		if utf8.RuneCountInString(got) > width || strings.Contains(got, "\n") || line < 1 || line > strings.Count(text, "\n")+1 {
			t.Fatalf("got %q at line %d", got, line)
		}
	})
}

// largeCorpus returns entries of about 15 words, each with a number of its
// own, and a fifth as many sections of about 100 words.
func largeCorpus(t testing.TB, entries int) []Passage {
	sample, _ := loadQuerySets(t)
	short, long := sample[:193], sample[193:]
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(from []Passage) string { return from[random.IntN(len(from))].Text }
	var passages []Passage
	for i := range entries {
		passages = append(passages, Passage{Text: fmt.Sprintf("%s in build %d", pick(short), i)})
	}
	for range entries / 5 {
		passages = append(passages, Passage{Title: pick(short), Text: pick(long) + "\n\n" + pick(long)})
	}
	return passages
}

func BenchmarkRank(b *testing.B) {
	for _, entries := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(entries), func(b *testing.B) {
			passages := largeCorpus(b, entries)
			b.ReportAllocs()
			for b.Loop() {
				answer(b, "why is the database connection slow", passages, Options{})
			}
		})
	}
}
