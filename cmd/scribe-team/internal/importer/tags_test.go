package importer

import (
	"slices"
	"testing"
)

func TestTagsInEveryFormOfTheColumn(t *testing.T) {
	for column, want := range map[string][]string{
		``:                            nil,
		`{}`:                          nil,
		`a, b c,a,`:                   {"a", "b c"},
		`["a", "b, c", null]`:         {"a", "b, c"},
		`{a,"b c"}`:                   {"a", "b c"},
		`{"a,b","\"q\" \\",NULL,第一章}`: {"a,b", `"q" \`, "第一章"},
		`{"NULL",""}`:                 {"NULL"},
		`{{a,b},{c,d}}`:               {"a", "b", "c", "d"},
		`[0:1]={a,b}`:                 {"a", "b"},
		`{a},{b}`:                     {"{a}", "{b}"},
		`{a, b`:                       {"{a", "b"},
	} {
		if got := readTags(column); !slices.Equal(got, want) {
			t.Errorf("%s reads as %q", column, got)
		}
	}
}
