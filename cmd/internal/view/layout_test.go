package view

import (
	"slices"
	"strings"
	"testing"
)

func TestTable(t *testing.T) {
	long := marked(strings.Repeat("well-known 支付 ", 40) + "end")
	for name, c := range map[string]struct {
		rows [][]marked
		want string
	}{
		"wide text":       {[][]marked{{"支付", "a"}, {"⚠️", "b"}}, "支付  a\n⚠️    b\n"},
		"an empty column": {[][]marked{{"a", "", "b"}, {"cc", "", "d"}}, "a   b\ncc  d\n"},
		"a short row":     {[][]marked{{"a", "b", "c"}, {"d", "runs on"}}, "a  b  c\nd  runs on\n"},
		"one column":      {[][]marked{{"a"}, {"bb"}}, "a\nbb\n"},
		"empty rows":      {[][]marked{{}, {"a", "b"}, {}}, "\na  b\n\n"},
		"a long cell":     {[][]marked{{long, "a"}}, string(long) + "  a\n"},
	} {
		p := &page{Style: Style{Width: 40}}
		p.table("", c.rows)
		if got := p.String(); got != c.want {
			t.Errorf("%s is %q, not %q", name, got, c.want)
		}
	}
}

func TestWrappingAndTablesLoseNothing(t *testing.T) {
	pieces := []string{"a", "-", " ", "支", "👩‍👩‍👧", "🇯🇵", "⚠️", "1️⃣", "e\u0301", "\u200b", "\u00a0", "กำ", "\u0600", "\ufffd"}
	p := &page{Style: Style{Width: 40}}

	for _, first := range pieces {
		for _, second := range pieces {
			text := "x" + strings.Repeat(first+second, 150) + "x"
			var joined string
			for _, line := range p.wrap(text, 13) {
				joined += string(line)
			}
			if strings.ReplaceAll(joined, " ", "") != strings.ReplaceAll(text, " ", "") {
				t.Errorf("%q and %q were wrapped to %q", first, second, joined)
			}

			table := new(page)
			table.table("", slices.Repeat([][]marked{{marked(text), "end"}}, 2))
			if got := table.String(); got != strings.Repeat(text+"  end\n", 2) {
				t.Errorf("%q and %q in a table are %q", first, second, got)
			}
		}
	}
}

func TestAStyleKeepsTabs(t *testing.T) {
	p := &page{Style: Style{Color: true}}
	if got := p.painted(green, "+\ta "); got != "\x1b[32m+\ta \x1b[0m" {
		t.Errorf("the line is %q", got)
	}
}

func TestProgress(t *testing.T) {
	want := "reading \x1b[32m██████\x1b[0m\x1b[2m░░░░░░░░░░░░░░░░░░\x1b[0m 25%"
	if got := Progress("reading", 1, 4, Style{Color: true}); got != want {
		t.Errorf("the line is %q", got)
	}
}
