package lineage

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// versions reads the lines of one hunk.
func versions(hunk string) (before, after stream) {
	old := strings.Count("\n"+hunk, "\n-") + strings.Count("\n"+hunk, "\n ")
	now := strings.Count("\n"+hunk, "\n+") + strings.Count("\n"+hunk, "\n ")
	olds, news := parsePatch(fmt.Sprintf("--- a/f\n+++ b/f\n@@ -1,%d +1,%d @@\n%s", old, now, hunk))

	return streamOf(olds[0]), streamOf(news[0])
}

func TestWhichOldLinesALineIsMadeOf(t *testing.T) {
	const far = " a\n b\n c\n d\n e\n"

	for _, c := range []struct {
		name, hunk string
		line       int
		want       []int
	}{
		{"indented", "-x = 1\n+if a:\n+\tx = 1", 2, []int{1}},
		{"the new line above it", "-x = 1\n+if a:\n+\tx = 1", 1, nil},
		{"split", "-f(a, b)\n+f(\n+  a,\n+  b,\n+)", 3, []int{1}},
		{"joined", "-f(a,\n-  b);\n+f(a, b)", 1, []int{1, 2}},
		{"quotes", "-x = 'a'\n+x = \"a\"", 1, []int{1}},
		{"brackets that wrap", "-x = a + b\n+x = (\n+  a + b\n+)", 2, []int{1}},
		{"a string in parts", "-f('one '\n-  'two')\n+f(\"one two\")", 1, []int{1, 2}},
		{"a comment", "-// one two\n-// three four\n+// one\n+// two three\n+// four", 2, []int{1, 2}},
		{"ideographs", "-支付网关\n-超时\n+支付\n+网关超时", 2, []int{1, 2}},
		{"a line that looks like a header", "--- a comment\n+  -- a comment", 1, []int{1}},
		{"a line end", "-x = 1\r\n+x = 1", 1, []int{1}},
		{"moved", "-retries = 3\n" + far + "+retries = 3", 6, []int{1}},
		{"a common line", "-return nil\n" + far + " return nil\n+return nil", 7, nil},
		{"a line whose twin is far off", " return nil\n" + far + far + "-return nil\n" + far + "+return nil", 17, nil},
		{"copied", " retries = 3\n+retries = 3", 2, nil},
		{"another value", "-x = 1\n+x = 2", 1, nil},
		{"shortened", "-return x + 1\n+return x", 1, nil},
		{"lengthened", "-return x\n+return x + 1", 1, nil},
		{"commented out", "-run()\n+// run()", 1, nil},
		{"regrouped", "-y = a + b * c\n+y = (a + b) * c", 1, nil},
		{"a separator in a string", "-sep = ','\n+sep = ';'", 1, nil},
		{"a space in a string", "-join(\", \")\n+join(\",\")", 1, nil},
		{"lifetimes are no string", "-fn f<'a,'b>()\n+fn f<'a, 'b>()", 1, []int{1}},
		{"a tuple", "-x = (1)\n+x = (1,)", 1, nil},
		{"one argument less", "-f(a, -b)\n+f(a -b)", 1, nil},
		{"a comma after the last item", "-x = [a, b,]\n+x = [a, b]", 1, []int{1}},
		{"a break before a star", "-x = a * b\n+x = a\n+  * b", 2, []int{1}},
		{"a break before a comparison", "-x = a > b\n+x = a\n+  > b", 1, []int{1}},
		{"another operator at the start", " x = a\n-  * b\n+  > b", 2, nil},
		{"a block comment", " /**\n- * one two\n- * three\n+ * one\n+ * two three", 3, []int{2, 3}},
		{"an arrow's brackets", "-f(a, x => x)\n+f(a, (x) => x);", 1, []int{1}},
		{"a byte-order mark", "-x = 1\n+\ufeffx = 1", 1, []int{1}},
		{"UTF-16", "-\xff\xfeg\x00o\x00\n+go", 1, []int{1}},
		{"words run together", "-say(\"a b\")\n+say(\"ab\")", 1, nil},
	} {
		v := verdict{left: []Line{{Number: c.line}}}
		v.matchInFile(versions(c.hunk))

		var got []int
		for _, from := range v.sources {
			got = append(got, from.numbers...)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: line %d comes from %v, not %v", c.name, c.line, got, c.want)
		}
	}
}

func TestTheLikestLineOfAnIgnoredCommit(t *testing.T) {
	before, after := versions("-var tries = 3\n-var wait = 5\n+const wait = 5\n+const tries = 3\n same\n+brand new")

	for line, want := range map[int]int{1: 2, 2: 1, 4: 0} {
		from, found := likest(after, before, line)
		if found != (want > 0) || from.numbers[0] != want {
			t.Errorf("line %d comes from %v (%t), not %d", line, from.numbers, found, want)
		}
	}
}

func TestTheListOfIgnoredCommitsMayHoldAnything(t *testing.T) {
	got := parseIgnored("\ufeffABCDEF0123\r\n# A comment\n\nnot a hash\nabc\r0123456789 # Prettier\n")
	if want := []string{"abcdef0123", "0123456789"}; !slices.Equal(got, want) {
		t.Errorf("the hashes are %q, not %q", got, want)
	}
}

func FuzzAnyLineMatchesOnlyOldLines(f *testing.F) {
	f.Add("f('a'\n'b')", "f(\n\"a b\",\n)")
	f.Add("// \xff (", "'\n\n\"")

	f.Fuzz(func(t *testing.T, old, now string) {
		before, after := versions("-" + strings.ReplaceAll(old, "\n", "\n-") + "\n+" + strings.ReplaceAll(now, "\n", "\n+"))
		v := verdict{}
		for _, line := range after.lines {
			v.left = append(v.left, line.Line)
		}
		v.matchInFile(before, after)
		v.take(func(number int) (source, bool) { return likest(after, before, number) })

		for _, from := range v.sources {
			if slices.Min(from.numbers) < 1 || slices.Max(from.numbers) > len(before.lines) {
				t.Fatalf("there are no old lines %v", from.numbers)
			}
		}
	})
}
