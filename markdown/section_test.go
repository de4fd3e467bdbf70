package markdown

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

const (
	headA = "## A\n<!-- ID: a -->\n"
	headB = "## B\n<!-- ID: b -->\n"
)

func replace(id, content string) edit {
	return func(d *Document) ([]byte, error) { return d.ReplaceSection(id, content, false) }
}

func TestReplaceSection(t *testing.T) {
	const fenced = "### Sub\n\n  ````\n  ## Fake\n  <!-- ID: fake -->\n  ```\n  ````\n"
	cases := []editCase{
		{"the rule and next heading stay", headA + "old\n\n---\n" + headB + "b\n", replace("a", "new"), headA + "new\n\n---\n" + headB + "b\n"},
		{"a rule right under the text stays", headA + "old\n---\n" + headB, replace("a", "new"), headA + "new\n---\n" + headB},
		{"text does not become a heading", headA + "- old\n---\n" + headB, replace("a", "new"), headA + "new\n\n---\n" + headB},
		{"a last rule stays", headA + "old\n\n---\n", replace("a", "new"), headA + "new\n\n---\n"},
		{"a rule is not doubled", headA + "old\n\n---\n" + headB, replace("a", "new\n\n---\n"), headA + "new\n\n---\n" + headB},
		{"a glued heading stays", headA + "old\n\n---" + headB + "b\n", replace("a", "new"), headA + "new\n\n---" + headB + "b\n"},
		{"a glued heading is renamed", "---" + headA + "old\n", replace("a", "## Z\n<!-- ID: a -->\nnew"), "---## Z\n<!-- ID: a -->\nnew\n"},
		{"a repeated heading is dropped", headA + "old\n", replace("a", "## A\n\nnew"), headA + "new\n"},
		{"even without its number", "## 1. Aim\n<!-- ID: a -->\nold\n", replace("a", "## Aim\nnew"), "## 1. Aim\n<!-- ID: a -->\nnew\n"},
		{"a repeated anchor is dropped", headA + "old\n", replace("a", "<!-- ID: a -->\nnew"), headA + "new\n"},
		{"text glued to the anchor", "## A\n<!-- ID: a -->old\n\n" + headB, replace("a", "new"), headA + "new\n\n" + headB},
		{"an anchor without a heading", headA + "a\n<!-- ID: b -->\nold\n", replace("b", "new"), headA + "a\n<!-- ID: b -->\nnew\n"},
		{"a heading below the anchor", "<!-- ID: a -->\n## A\nold\n<!-- ID: b -->\n## B\n", replace("a", "new"), "<!-- ID: a -->\n## A\nnew\n<!-- ID: b -->\n## B\n"},
		{"a heading on both sides", headA + "## A\nold\n\n" + headB, replace("a", "new"), headA + "new\n\n" + headB},
		{"an anchor on the heading", "## A <!-- ID: a -->\nold\n## B\n", replace("a", "new"), "## A <!-- ID: a -->\nnew\n## B\n"},
		{"a sibling heading ends it", headA + "old\n\n## Notes\nkeep\n", replace("a", "new"), headA + "new\n\n## Notes\nkeep\n"},
		{"emptying does not adopt a sibling", headA + "old\n## Notes\nkeep\n", replace("a", ""), headA + "\n## Notes\nkeep\n"},
		{"a heading under HTML stays", headA + "<details>\n</details>\n" + headB, replace("a", "new"), headA + "new\n" + headB},
		{"so does one with its anchor", headA + "<div>\n## B <!-- ID: b -->\n", replace("a", "new"), headA + "new\n## B <!-- ID: b -->\n"},
		{"HTML does not take the next heading", headA + "old\n" + headB, replace("a", "<div>x</div>"), headA + "<div>x</div>\n\n" + headB},
		{"by slug", "# T\n\n## My plan\n\nold\n### Sub\nx\n\n## Next\n", replace("my-plan", "new"), "# T\n\n## My plan\n\nnew\n\n## Next\n"},
		{"by heading", "## 2.1 My plan\nold\n", replace("my_plan", "new"), "## 2.1 My plan\nnew\n"},
		{"a title stops at an anchor", "# T\nold\n\n" + headA, replace("t", "new"), "# T\nnew\n\n" + headA},
		{"a fenced anchor goes with the text", headA + fenced + "\n" + headB, replace("a", "new"), headA + "new\n\n" + headB},
		{"a fenced anchor is content", headA + "old\n\n" + headB, replace("a", fenced), headA + fenced + "\n" + headB},
		{"a fenced anchor is no section", headA + fenced, replace("fake", "x"), "!SECTION_ANCHOR_MISSING"},
		{"an item's ID is no section", headA + "- [ ] x <!-- ID: i -->\n", replace("i", "x"), "!SECTION_ANCHOR_MISSING"},
		{"content is no template", headA + "old\n", replace("a", `{{ x }} {% y %} \n`), headA + "{{ x }} {% y %} \\n\n"},
		{"the title is kept", "---\ntitle: Mine\n---\n" + headA + "old\n", replace("a", "new"), "---\ntitle: Mine\n---\n" + headA + "new\n"},
		{"kept lines keep mixed ends", headA + "x\r\ny\nz\n", replace("a", "x\nw\nz"), headA + "x\r\nw\nz\n"},
		{"content may add a section", headA + "old\n", replace("a", "new\n\n"+headB+"b"), headA + "new\n\n" + headB + "b\n"},
		{"a rule on line 1 is no frontmatter", "---\n" + headA + "old\n\n---\n", replace("a", "new"), "---\n" + headA + "new\n\n---\n"},
		{"a duplicate anchor", headA + headA, replace("a", "x"), "!SECTION_ANCHOR_AMBIGUOUS"},
		{"content repeats an ID", headA + "old\n" + headB, replace("a", "x\n<!-- ID: b -->"), "!DUPLICATE_SECTION_ID"},
		{"content leaves a fence open", headA + "old\n", replace("a", "```\nx"), "!UNCLOSED_FENCE"},
		{"content leaves a comment open", headA + "old\n", replace("a", "<!-- x"), "!UNCLOSED_COMMENT"},
		{"an open fence hides the end", headA + "```\n" + headB, replace("a", "x"), "!UNCLOSED_FENCE"},
		{"an open fence borrows a closer", headA + "```\n" + headB + "```go\nx\n```\n", replace("a", "x"), "!UNCLOSED_FENCE"},
		{"an open comment borrows an anchor", headA + "<!-- x\n" + headB, replace("a", "x"), "!UNCLOSED_COMMENT"},
		{"damage further down is no matter", headA + "old\n" + headB + "```\n", replace("a", "new"), headA + "new\n" + headB + "```\n"},
		{"a conflict inside", headA + "<<<<<<< x\n1\n=======\n2\n>>>>>>> y\n", replace("a", "x"), "!CONFLICT_MARKERS"},
		{"a missing section is added", headA + "a\n", func(d *Document) ([]byte, error) {
			return d.ReplaceSection("b", "## B\nnew", true)
		}, headA + "a\n\n" + headB + "new\n"},
		{"but not under a broken ID", headA, func(d *Document) ([]byte, error) {
			return d.ReplaceSection("b --> c", "new", true)
		}, "!ID_INVALID"},
	}
	runEdits(t, cases)
	for _, c := range cases {
		if c.want[0] != '!' {
			runEdits(t, []editCase{{"again: " + c.name, c.want, c.edit, c.want}})
		}
	}
}

func TestSectionsGiveBothLineNumbers(t *testing.T) {
	d := mustParse(t, bom+"---\nk: v\n---\n# The *plan*\n\n"+headA+"text\n### Sub\nx\n\n---## B\n<!-- ID: b -->\n## a\n")
	var got []string
	for _, s := range d.Sections() {
		got = append(got, fmt.Sprintf("%s %q h%d %t %d/%d %d-%d", s.ID, s.Heading, s.Level, s.Anchored, s.Line, s.FileLine, s.StartLine, s.EndLine))
	}
	want := []string{
		`the-plan "The plan" h1 false 1/4 1-1`, `a "A" h2 true 4/7 3-7`, `sub "Sub" h3 false 6/9 6-7`,
		`b "B" h2 true 10/13 9-11`, `a-1 "a" h2 false 11/14 11-11`,
	}
	if !slices.Equal(got, want) || d.Title() != "The plan" || d.BodyOffset() != 3 || d.LineCount() != 11 {
		t.Errorf("got %q, title %q, offset %d, %d lines", got, d.Title(), d.BodyOffset(), d.LineCount())
	}
	if s, err := d.Section("a"); err != nil || s.Text != headA+"text\n### Sub\nx\n" || s.Content != "text\n### Sub\nx\n" {
		t.Errorf("Section(a) = %+v, %v", s, err)
	}
}

func TestAppend(t *testing.T) {
	add := func(id string, position Position, content string) edit {
		return func(d *Document) ([]byte, error) { return d.Append(id, position, content, false) }
	}
	const plan = headA + "one\n\n---\n" + headB + "- x\n"
	runEdits(t, []editCase{
		{"after ends the section", plan, add("a", After, "two"), headA + "one\n\ntwo\n\n---\n" + headB + "- x\n"},
		{"inside", plan, add("a", Inside, "zero"), headA + "zero\n\none\n\n---\n" + headB + "- x\n"},
		{"before", plan, add("a", Before, "intro"), "intro\n\n" + plan},
		{"a list goes on", plan, add("b", "", "- y"), plan + "- y\n"},
		{"a table goes on", "|a|\n|-|\n|1|\n", add("", "", "|2|"), "|a|\n|-|\n|1|\n|2|\n"},
		{"a heading gets room", plan, add("", "", "## C"), plan + "\n## C\n"},
		{"an empty section", headA + headB, add("a", After, "x"), headA + "x\n\n" + headB},
		{"inside glued text", "<!-- ID: a -->one\n", add("a", Inside, "zero"), "<!-- ID: a -->\nzero\n\none\n"},
		{"an empty file", "", add("", "", "x"), "x\n"},
		{"only frontmatter", "---\na: 1\n---\n", add("", "", "x"), "---\na: 1\n---\nx\n"},
		{"nothing", plan, add("a", After, " \n"), plan},
		{"a bad position", plan, add("a", "under", "x"), "!APPEND_POSITION_INVALID"},
		{"a missing section", plan, add("c", After, "x"), "!SECTION_ANCHOR_MISSING"},
		{"a repeated ID", plan, add("", "", headA), "!DUPLICATE_SECTION_ID"},
		{"into an open fence", "```\nx\n", add("", "", "y"), "!UNCLOSED_FENCE"},
	})
}

func TestProblemsNameTheirFileLine(t *testing.T) {
	for src, want := range map[string]string{
		"---\na: 1\na: 2\n---\n":                              "FRONTMATTER_PARSE_ERROR:3",
		"---\na: 1\nb: c: d\n---\n":                           "FRONTMATTER_PARSE_ERROR:3",
		"---\na: 1\n\n# T\n":                                  "FRONTMATTER_PARSE_ERROR:1",
		"---\na: 1\n<<<<<<< x\n=======\n>>>>>>> y\n---\n":     "CONFLICT_MARKERS:3",
		"---\na: 1\n---\nx\n```\n":                            "UNCLOSED_FENCE:5",
		"x\n<<<<<<< a\n1\n=======\n2\n>>>>>>> b\n<!-- open\n": "CONFLICT_MARKERS:2 UNCLOSED_COMMENT:7",
		headA + headA:                                         "DUPLICATE_SECTION_ID:4",
		"```\n<<<<<<< a\n=======\n>>>>>>> b\n```\n":           "",
		"---\nprose\n---\n":                                   "",
	} {
		var got []string
		for _, p := range mustParse(t, src).Problems() {
			got = append(got, fmt.Sprintf("%s:%d", p.Code, p.Line))
			if !strings.Contains(p.Message, fmt.Sprint("file line ", p.Line)) {
				t.Errorf("%q does not name line %d", p.Message, p.Line)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %q, want %q", src, got, want)
		}
	}
}

func TestNestingIsLimited(t *testing.T) {
	mustParse(t, strings.Repeat("> ", 100)+"x")
	if _, err := Parse([]byte("x\n" + strings.Repeat("- ", 101) + "x")); codeOf(err) != "NESTING_TOO_DEEP" {
		t.Errorf("got %v", err)
	}
}

func TestHashesHoldOnAnyCheckout(t *testing.T) {
	const abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
	if got := mustParse(t, bom+"abc").BodyHash(); got != abc {
		t.Errorf("Hash = %s", got)
	}
	body := strings.Repeat("ab\n", 20000) + "\r"
	for _, pad := range []string{"", "x", "xx", "xxx"} {
		d := mustParse(t, bom+strings.ReplaceAll("---\na: 1\n---\n"+pad+body, "\n", "\r\n"))
		if d.BodyHash() != hashLF(pad+body) {
			t.Errorf("the body hash depends on line ends at offset %d", len(pad))
		}
	}
}
