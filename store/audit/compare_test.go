package audit

import (
	"fmt"
	"strings"
	"testing"
)

func TestWhatTwoVersionsDoNotShare(t *testing.T) {
	for _, test := range []struct {
		a, b, own, other string
		linesBefore      int
	}{
		{"1\n2\n", "1\n2\n", "", "", 0},
		{"1\n", "1\n2\n", "", "2\n", 0},
		{"1\n2\n", "1\n", "2\n", "", 1},
		{"1\n3\n", "1\n2\n3\n", "", "2\n", 0},
		{"1\n3\n", "1\n23\n", "3\n", "23\n", 1},
		{"1\n2", "1\n23\n", "2", "23\n", 1},
	} {
		d := differenceOf([]byte(test.a), []byte(test.b))
		if string(d.own) != test.own || string(d.other) != test.other || d.linesBefore != test.linesBefore {
			t.Errorf("%q and %q give %q, %q and %d", test.a, test.b, d.own, d.other, d.linesBefore)
		}
	}
}

func TestWhichIgnoreRulesCanBeOverridden(t *testing.T) {
	for answer, want := range map[string]string{
		".gitignore 1 docs/ .scribe/docs/a.md":                              "mendable [docs/]",
		".gitignore 1 **/docs .scribe/docs/a.md":                            "mendable [docs]",
		".gitignore 1 * .scribe/docs/a.md":                                  "mendable [*/ *.md]",
		".gitignore 1 docs/ docs/bugs/a.md":                                 "neither",
		".gitignore 1 .* .scribe .gitignore 1 .* .scribe/format":            "neither",
		".gitignore 1 /.scribe/docs/dev_plans/mine .scribe/docs/dev_plans/": "on purpose",
		".scribe/.gitignore 1 mine/ .scribe/mine/a.md":                      "",
		".gitignore 2 !*.md .scribe/a.md":                                   "",
	} {
		var got []string
		for _, e := range exclusionsIn(strings.Fields(answer)) {
			switch {
			case e.Mendable:
				got = append(got, fmt.Sprint("mendable ", e.override))
			case e.OnPurpose:
				got = append(got, "on purpose")
			default:
				got = append(got, "neither")
			}
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%q gives %q", answer, got)
		}
	}
}
