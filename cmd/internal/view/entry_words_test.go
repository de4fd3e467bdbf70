package view

import (
	"strings"
	"testing"

	"scribe/store/logs"
)

func TestAListWordsOnlyScribesOwnMetadata(t *testing.T) {
	for stored, want := range map[string]string{
		`kind=decision supersedes=0123456789abcdef,fedcba9876543210 about=["a.go"]`:    "decision; replaces 01234567 and fedcba98; about a.go",
		`about=["a","b","c","d","e","f","g"] model=m`:                                  "about a, b, c, d, e and 2 more files; model=m",
		`next=Docs next_branch=main bug_id=B-7`:                                        "next: Docs; bug_id=B-7",
		`kind=run command=make exit_code=2 duration=1.5s order=1 output=no`:            "took 1.5s; output=no",
		`kind=run command=make next=tuesday about=billing supersedes=plan reasoning=x`: "",
	} {
		var meta logs.Meta
		for pair := range strings.FieldsSeq(stored) {
			key, value, _ := strings.Cut(pair, "=")
			meta = append(meta, logs.Field{Key: key, Value: value})
		}
		if want == "" {
			want = strings.ReplaceAll(stored, " ", "; ")
		}

		if got := strings.Join(phrasesOf(meta), "; "); got != want {
			t.Errorf("%s gives %q, not %q", stored, got, want)
		}
	}
}
