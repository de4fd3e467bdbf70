package markdown

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
	"pgregory.net/rapid"

	"scribe/markdown/internal/block"
)

func joined(pieces ...string) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 14), func(parts []string) string {
		return strings.Join(parts, "")
	})
}

// document draws a file of any form from the shapes that edits must tell apart.
var document = rapid.Custom(func(t *rapid.T) string {
	src := rapid.SampledFrom([]string{"", front3}).Draw(t, "front") + joined(
		"\n", "\n", "text\n", "more\r\n", "---\n", "===\n", "# T\n", "## 2. Sub\n", "### *Deep* #\n", "#Tight\n", "## 2026 x\n",
		headA, headB, "---## C\n<!-- ID: c -->\n", "<!-- ID: d -->\n", "<!-- ID: e -->glued\n", "## F <!-- ID: f -->\n",
		"- [ ] item\n", "  - [x] sub\n", "> quote\n", "    code\n", "```\n# x\n```\n", "<div>\n", "[l](#t)\n", "[r]: #sub\n", toc(""),
	).Draw(t, "body")
	switch rapid.IntRange(0, 5).Draw(t, "form") {
	case 0:
		return bom + src
	case 1:
		return layout{eol: "\r\n"}.native(src)
	case 2:
		return trimEOL(src)
	}
	return src
})

func TestReplaceSectionTouchesOnlyItsSection(t *testing.T) {
	content := joined("new\n", "\n", "- [ ] x\n", "###### Sub\n", "```\n<!-- ID: a -->\n```\n", "<div>\n\n", "> q\n")
	rapid.Check(t, func(t *rapid.T) {
		src := document.Draw(t, "src")
		d := mustParse(t, src)
		if len(d.Sections()) == 0 || len(d.Problems()) > 0 {
			return
		}
		s, text := rapid.SampledFrom(d.Sections()).Draw(t, "section"), "start\n"+content.Draw(t, "content")
		if d.kind(s.Line-1) == block.HTML && strings.Contains(text, "```") {
			return // right under a tag, a fence is not one
		}
		edited, err := d.ReplaceSection(s.ID, text, false)
		if err != nil {
			t.Fatal(err)
		}
		end := len(d.head()) + d.start(s.EndLine)
		if !strings.HasPrefix(string(edited), src[:end-len(s.Content)]) || !strings.HasSuffix(string(edited), src[end:]) {
			t.Fatalf("bytes outside the section changed: %q", edited)
		}
		after := mustParse(t, string(edited))
		if got, want := anchoredIDs(after), anchoredIDs(d); !slices.Equal(got, want) {
			t.Fatalf("sections %q became %q in %q", want, got, edited)
		}
		if again, err := after.ReplaceSection(s.ID, text, false); s.Anchored && string(again) != string(edited) {
			t.Fatalf("a second run turned %q into %q, %v", edited, again, err)
		}
	})
}

func TestOtherEditsChangeNoByteOutsideTheirPlace(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		src := document.Draw(t, "src")
		d := mustParse(t, src)
		// keeps checks all but the body lines first to last, and the line end before them.
		keeps := func(name string, first, last int, edited []byte, err error) {
			above, below := src[:len(d.head())+d.start(first-1)], d.body[d.start(last):]
			if err == nil && (!strings.HasPrefix(string(edited), trimEOL(above)) || !strings.HasSuffix(string(edited), below)) {
				t.Fatalf("%s at lines %d to %d gave %q", name, first, last, edited)
			}
		}
		for line := 1; line <= d.LineCount(); line++ {
			edited, err := d.ReplaceRange(line, line, "new\nlines")
			keeps("ReplaceRange", line, line, edited, err)
			edited, _, err = d.ReplaceText(TextEdit{Find: "e", Replace: "x\ny", Scope: fmt.Sprint("line:", line), All: true})
			keeps("ReplaceText", line, line, edited, err)
		}
		for i, it := range d.Items() {
			edited, _, err := d.UpdateItems(ItemUpdate{Index: i + 1, Checked: new(true), Proof: new("p")})
			keeps("UpdateItems", it.Line, it.EndLine, edited, err)
		}
		for _, s := range d.Sections() {
			for _, position := range []Position{Before, Inside, After} {
				edited, err := d.Append(s.ID, position, "new", false)
				keeps("Append "+string(position), s.StartLine, s.EndLine, edited, err)
			}
			edited, err := d.AddItem(Item{ID: "n", Label: "new", Section: s.ID}, false)
			keeps("AddItem", s.StartLine, s.EndLine, edited, err)
		}
		if edited, err := d.SetFrontmatter(StringField("new", "v")); err == nil && mustParse(t, string(edited)).Body() != d.Body() {
			t.Fatalf("SetFrontmatter gave %q", edited)
		}
	})
}

func anchoredIDs(d *Document) []string {
	var ids []string
	for _, s := range d.Sections() {
		if s.Anchored {
			ids = append(ids, s.ID)
		}
	}
	return ids
}

func TestReplacingASectionWithItselfChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		src := document.Draw(t, "src")
		d := mustParse(t, src)
		for _, s := range d.Sections() {
			for _, content := range []string{s.Content, s.Text} {
				if edited, err := d.ReplaceSection(s.ID, content, false); err == nil && string(edited) != src {
					t.Fatalf("replacing %s with %q gave %q", s.ID, content, edited)
				}
			}
		}
	})
}

func checkIdempotent(t failer, src string) {
	for name, run := range map[string]edit{
		"toc":       func(d *Document) ([]byte, error) { return d.GenerateTOC(ASCIIAnchors) },
		"normalize": func(d *Document) ([]byte, error) { return d.NormalizeHeadings(GitHubAnchors, "") },
	} {
		once, err := run(mustParse(t, src))
		if err != nil {
			continue
		}
		if twice, err := run(mustParse(t, string(once))); string(twice) != string(once) {
			t.Fatalf("%s turned %q into %q and then %q, %v", name, src, once, twice, err)
		}
	}
}

func TestTOCAndNormalizeAreIdempotent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { checkIdempotent(t, document.Draw(t, "src")) })
}

func TestADiffAppliesAsAPatch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		before, after := document.Draw(t, "before"), document.Draw(t, "after")
		if rapid.Bool().Draw(t, "far apart") {
			shared, end := strings.Repeat("same\n", rapid.IntRange(0, 12).Draw(t, "gap")), document.Draw(t, "end")
			before, after = front3+shared+before+end, "---\nk: w\nn: 1\n---\n"+shared+after+end
		}
		if before == after {
			return
		}
		got, err := mustParse(t, before).ApplyPatch(Diff([]byte(before), []byte(after), "before", "after"))
		if err != nil && len(mustParse(t, after).Problems()) > 0 {
			return
		}
		if err != nil || hashLF(strings.TrimPrefix(string(got), bom)) != hashLF(strings.TrimPrefix(after, bom)) {
			t.Fatalf("got %q, %v", got, err)
		}
	})
}

func TestGitAppliesADiff(t *testing.T) {
	var long, shuffled strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&long, "line %d\n\n", i)
		fmt.Fprintf(&shuffled, "line %d\n\n", i*(1+i%3)%2000)
	}
	pairs := [][2]string{{long.String(), shuffled.String()}}
	pairs = append(pairs, [2]string{bom + long.String(), bom + front3 + strings.Replace(long.String(), "line 900\n", "", 1)})
	for seed := range 12 {
		pairs = append(pairs, [2]string{document.Example(seed), document.Example(seed + 100)})
	}
	file := filepath.Join(t.TempDir(), "my plan.md")
	for _, pair := range pairs {
		if err := os.WriteFile(file, []byte(pair[0]), 0o600); err != nil {
			t.Fatal(err)
		}
		git := exec.Command("git", "-c", "core.autocrlf=false", "apply", "--allow-empty", "--whitespace=nowarn")
		git.Dir = filepath.Dir(file)
		git.Stdin = strings.NewReader(Diff([]byte(pair[0]), []byte(pair[1]), "a/my plan.md", "b/my plan.md"))
		out, err := git.CombinedOutput()
		if got, _ := os.ReadFile(file); err != nil || string(got) != pair[1] {
			t.Fatalf("%.200q to %.200q: got %.200q, %v: %s", pair[0], pair[1], got, err, out)
		}
	}
}

func goldmarkNodes(src string, visit func(ast.Node)) {
	_ = ast.Walk(goldmark.DefaultParser().Parse(text.NewReader([]byte(src))), func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		if entering {
			visit(n)
		}
		return ast.WalkContinue, nil
	})
}

func TestHeadingsAgreeWithGoldmark(t *testing.T) {
	prefix := rapid.SampledFrom([]string{"", "", "", "", " ", "  ", "   ", "    ", "\t", "> ", ">", "- ", "1. ", "2) ", "> - ", "-   ", "  - "})
	rest := rapid.SampledFrom([]string{
		"", "text", "text", "# h", "## h #", "####### h", "#h", "---", "===", "***", "```", "````", "~~~", "``` a`b",
		"<!-- c", "-->", "<!-- ID: a -->", "<div>", "<b>", "<b> x", "<pre>", "</pre> x", "<?", "?>",
	})
	rapid.Check(t, func(t *rapid.T) {
		src := "\n"
		for range rapid.IntRange(1, 10).Draw(t, "lines") {
			src += prefix.Draw(t, "prefix") + rest.Draw(t, "rest") + "\n"
		}
		var got, want []string
		for _, h := range mustParse(t, src).outline.Headings {
			got = append(got, fmt.Sprintf("h%d on %d", h.Level, h.Line))
		}
		goldmarkNodes(src, func(n ast.Node) {
			if h, ok := n.(*ast.Heading); ok {
				want = append(want, fmt.Sprintf("h%d on %d", h.Level, strings.Count(src[:h.Lines().At(0).Start], "\n")))
			}
		})
		if !slices.Equal(got, want) {
			t.Fatalf("%q: got %q, want %q", src, got, want)
		}
	})
}

func TestInlineMarkupAgreesWithGoldmark(t *testing.T) {
	markup := joined("a", "b ", " c", "*", "**", "_", "__", "`", "``", "[", "]", "](u)", "](<v w> 't')", "(", ")", "<i>", ".")
	rapid.Check(t, func(t *rapid.T) {
		src := "# x " + markup.Draw(t, "markup") + "\n"
		var title string
		var got, want []string
		goldmarkNodes(src, func(n ast.Node) {
			switch n := n.(type) {
			case *ast.Text:
				title += string(n.Value([]byte(src)))
			case *ast.Link:
				want = append(want, string(n.Destination))
			}
		})
		d := mustParse(t, src)
		for _, l := range d.Links() {
			got = append(got, l.Target)
		}
		if d.Title() != strings.TrimSpace(title) || !slices.Equal(got, want) {
			t.Fatalf("%q: got %q %q, want %q %q", src, d.Title(), got, title, want)
		}
	})
}
