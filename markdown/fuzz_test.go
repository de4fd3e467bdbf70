package markdown

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"
)

func FuzzDocument(f *testing.F) {
	for seed := range 20 {
		f.Add(document.Example(seed), "## A\n*x* [l](<u> 't') <a href='h'>\n")
	}
	f.Fuzz(func(t *testing.T, src, content string) {
		d, err := Parse([]byte(src))
		if err != nil || !utf8.ValidString(src) {
			return
		}
		d.Problems()
		d.Links()
		d.Anchors(ASCIIAnchors)
		var edits []edit
		for _, s := range d.Sections()[:min(len(d.Sections()), 4)] {
			edits = append(edits, replace(s.ID, content),
				func(d *Document) ([]byte, error) { return d.Append(s.ID, Inside, content, false) },
				func(d *Document) ([]byte, error) { return d.AddItem(Item{Label: content, Section: s.ID}, false) })
		}
		edits = append(edits,
			func(d *Document) ([]byte, error) { return d.ReplaceBlock(content, content) },
			func(d *Document) ([]byte, error) { return d.NormalizeHeadings("", "") },
			func(d *Document) ([]byte, error) {
				edited, _, err := d.UpdateItems(ItemUpdate{All: true, Checked: new(true), Proof: &content})
				return edited, err
			})
		for i, run := range edits {
			edited, err := run(d)
			if (err == nil && !strings.HasPrefix(string(edited), d.head())) || (err != nil && codeOf(err) == "") {
				t.Fatalf("edit %d gave %q, %v", i, edited, err)
			}
		}
	})
}

func FuzzInline(f *testing.F) {
	f.Add("*a* __b__ ~~c~~ `d` [e](<f> \"g\") ![h][i] <j k='l'> <m:n> <!-- o --> &amp; \\*")
	f.Fuzz(func(t *testing.T, markup string) {
		if utf8.ValidString(markup) && !strings.ContainsAny(markup, "\r\n") {
			checkIdempotent(t, "# "+markup+"\n\n[i]: u\n")
		}
	})
}

func FuzzFrontmatter(f *testing.F) {
	f.Add("a: &x [1, {b: c}] # d\nk:\n- *x\n- |\n  e\n", `["x",{"y":null}]`)
	f.Add("k:\n  y: 1\n", `{"y":"z"}`)
	f.Fuzz(func(t *testing.T, yaml, value string) {
		d, err := Parse([]byte("---\nz: 1\n" + yaml + "\n---\nbody\n"))
		if err != nil {
			return
		}
		if edited, err := set("k", value)(d); err == nil && mustParse(t, string(edited)).Body() != d.Body() {
			t.Fatalf("the body changed: %q", edited)
		}
	})
}

func FuzzPatch(f *testing.F) {
	f.Add(front3+"a\nb", "--- a\n+++ b\n@@ -4,2 +4,2 @@\n a\n-b\n\\ No newline\n+c\n")
	f.Fuzz(func(t *testing.T, src, patch string) {
		if d, err := Parse([]byte(src)); err == nil {
			if _, err := d.ApplyPatch(patch); err != nil && codeOf(err) == "" {
				t.Fatalf("an error without a code: %v", err)
			}
		}
	})
}

func FuzzMerge(f *testing.F) {
	for seed := range 10 {
		f.Add(document.Example(seed), document.Example(seed+10), document.Example(seed+20))
	}
	f.Fuzz(func(t *testing.T, base, ours, theirs string) {
		merged, conflicts := Merge([]byte(base), []byte(ours), []byte(theirs), Markers{})
		if strings.Count(string(merged), "<<<<<<< ours") < conflicts {
			t.Fatalf("%d conflicts in %q", conflicts, merged)
		}
	})
}

// BenchmarkSectionPatch is all that a section patch asks of this package.
func BenchmarkSectionPatch(b *testing.B) {
	for _, lines := range []int{100, 20_000, 200_000} {
		var plan strings.Builder
		plan.WriteString("---\ntitle: Plan\nlast_updated: 2026-01-01\n---\n")
		for i := range lines / 20 {
			fmt.Fprintf(&plan, "## Part %d\n<!-- ID: s%d -->\n%s%s\n---\n", i, i,
				strings.Repeat("Some ordinary words that describe the work in hand.\n", 10), strings.Repeat("- [ ] A step to take\n", 6))
		}
		src := []byte(plan.String())
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			for b.Loop() {
				d, _ := Parse(src)
				edited, _ := d.ReplaceSection(fmt.Sprint("s", lines/20-2), "New text.", false)
				d, _ = Parse(edited)
				edited, err := d.SetFrontmatter(StringField("last_updated", "2026-02-02"))
				if err != nil || Diff(src, edited, "a", "b") == "" {
					b.Fatal(err)
				}
			}
		})
	}
}
