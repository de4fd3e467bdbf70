package prose

import (
	"fmt"
	"strings"
	"testing"
)

// outline writes nodes as tag[details](content).
func outline(nodes []Node) string {
	var out strings.Builder
	for _, n := range nodes {
		if n.Tag == "" {
			out.WriteString(n.Text.String())
			continue
		}

		details := strings.Fields(fmt.Sprint(n.URL, " ", n.File, " ", n.At, " ", n.Align))
		for _, anchor := range n.Anchors {
			details = append(details, "#"+anchor.String())
		}
		if n.Start != nil {
			details = append(details, fmt.Sprint(*n.Start))
		}
		if n.Checked {
			details = append(details, "x")
		}

		out.WriteString(n.Tag.String())
		if len(details) > 0 {
			fmt.Fprint(&out, details)
		}
		fmt.Fprintf(&out, "(%s%s)", n.Text, outline(n.Children))
	}
	return out.String()
}

func TestRender(t *testing.T) {
	token := "ghp_" + strings.Repeat("aB3x", 9)

	for _, c := range []struct{ name, source, want string }{
		{"emphasis", "*a* **b** ~~c~~ `*d*`", "p(em(a) strong(b) del(c) code(*d*))"},
		{"escapes", `\*a\* &amp; &copy; \&amp; a < b`, "p(*a* & © &amp; a < b)"},
		{"breaks", "a\r\nb  \r\nc<br>d", "p(a\nbbr()cbr()d)"},
		{"code", "```go\n<b>\n```\n\n    indented\n", "pre(<b>\n)pre(indented\n)"},
		{"lists", "3. a\n   - b\n\n> c\n\n*****", "ol[3](li(aul(li(b))))blockquote(p(c))hr()"},
		{"items", "- [x] a <!-- ID: one -->\n- [ ] b", "ul(li(box[x]()a anchor[#one]())li(box()b))"},
		{"a table", "| a | b |\n|---|--:|\n| c | `d\\|e` |", "table(tr(th(a)th[right](b))tr(td(c)td[right](code(d|e))))"},
		{"anchors", "## Café\n<!-- ID: menu -->\ntext\n## Café", "h2[#cafe #café #menu](Café)p(text)h2[#cafe-1 #café-1](Café)"},

		{"links within", "[a](../b%20c.md#d) [e](#f) [g](/h.md)", "p(a[b c.md d](a) a[docs/plan.md f](e) a[h.md](g))"},
		{"links out", "[a](https://example.com/?x=1&amp;y) me@example.com", "p(a[https://example.com/?x=1&y](a) a[mailto:me@example.com](me@example.com))"},
		{"links that could run", "[a](JavaScript:x) [b](&#106;avascript:x) [c](data:x) [d](//example.com) <file:///x>", "p(a(a) a(b) a(c) a(d) a(file:///x))"},
		{"an image", "![chart](https://example.com/c.png)", "p(image[https://example.com/c.png](chart))"},
		{"HTML", "a <b>c</b> <!-- aside -->\n\n<script>\nx\n</script>\n\n<!-- aside --> kept", "p(a <b>c</b> )pre(<script>\nx\n</script>)pre(kept)"},

		{"secrets", token + " and **" + token + "** `" + token + "`", "p(ghp_**** and strong(ghp_****) code(ghp_****))"},
		{"an escaped secret", "# " + strings.Replace(token, "_", `\_`, 1), "h1(ghp_****)"},
	} {
		if got := outline(Render("docs/plan.md", c.source)); got != c.want {
			t.Errorf("%s:\n got %q\nwant %q", c.name, got, c.want)
		}
	}
}

func TestNestingIsBounded(t *testing.T) {
	got := outline(Render("plan.md", strings.Repeat("*", 900)+"deep"+strings.Repeat("*", 900)))
	if depth := strings.Count(got, "("); depth > deepest+1 || !strings.Contains(got, "…") {
		t.Errorf("the tree is %d deep: %.80s", depth, got)
	}
}

func TestOnlyAParagraphFullOfMarkupStopsTheFormatting(t *testing.T) {
	for _, piece := range []string{"[a](", "*a_ "} {
		source := strings.Repeat(piece, 50_000)
		if nodes := Render("plan.md", source); len(nodes) != 2 || nodes[1].Text.String() != source {
			t.Errorf("a paragraph of %q is not shown as written: %.80s", piece, outline(nodes))
		}
	}

	for tag, source := range map[string]string{
		"table": "| a |\n|---|\n" + strings.Repeat("| `b_c` |\n", mostMarks),
		"ul":    strings.Repeat("- [x] **a**\n", mostMarks),
		"pre":   "```\n" + strings.Repeat("a_b[*]\n", mostMarks) + "```",
	} {
		if nodes := Render("plan.md", source); nodes[0].Tag.String() != tag {
			t.Errorf("a long %s is not formatted: %.80s", tag, outline(nodes))
		}
	}
}
