package fence

import (
	"strings"
	"testing"
)

// text expands a log written as letters: an entry, our opening, a bare fence, prose and a blank line.
var text = strings.NewReplacer("e", "[x] [t] [Agent: a] [Project: p] m\n", "(", Opening, ")", "```\n", "p", "prose\n", "_", "\n").Replace

func TestHowALogEnds(t *testing.T) {
	for _, test := range []struct {
		log     string
		isWhole bool
		want    End
	}{
		{"", true, Closed},
		{"p_", true, Closed},
		{"p)e)p", true, Closed},
		{"p(ee", true, Ready},
		{"p)ee", true, Ready},
		{"p(e)", true, Closed},
		{"p(e)_(e", true, Ready},
		{"p(e)e", true, Spilled},
		{"p_ee", true, Ready},
		{"p)p)ee", true, Ready},
		{"eee", false, Ready},
		{"ee)", false, Closed},
		{"ee)e", false, Spilled},
		{"ee)_(e", false, Ready},
		{"ee(e)", false, Closed},
	} {
		if got := EndOf([]byte(text(test.log)), test.isWhole); got != test.want {
			t.Errorf("%q (whole: %v) ends as %d, not %d", test.log, test.isWhole, got, test.want)
		}
	}
}

func TestEncloseOnlyAddsFences(t *testing.T) {
	for _, test := range []struct {
		log, want string
		loose     int
	}{
		{"p_", "p_", 0},
		{"p_e_e", "p_(e_e", 2},
		{"p_epe", "p_(e)p(e", 2},
		{"p(e)e_(e", "p(e)(e_)(e", 1},
		{"p)e)p_e", "p)e)p_(e", 1},
		{"p(ee)", "p(ee)", 0},
	} {
		for _, end := range []string{"\n", "\r\n"} {
			var out strings.Builder
			loose, err := Enclose(&out, strings.NewReader(strings.ReplaceAll(text(test.log), "\n", end)))
			if want := strings.ReplaceAll(text(test.want), "\n", end); err != nil || loose != test.loose || out.String() != want {
				t.Errorf("%q gives %d, %v and:\n%s", test.log, loose, err, &out)
			}
		}
	}
}

func TestAClosedBlockOutlastsItsBackticks(t *testing.T) {
	for line, want := range map[string]string{"none": "```\n", "a `b` c": "```\n", "a ``` b ```` c": "`````\n"} {
		if _, closing := Around(LongestRun([]byte(line))); closing != want {
			t.Errorf("%q is closed by %q", line, closing)
		}
	}
}
