package markdown

import (
	"regexp"
	"slices"
	"testing"
)

func TestAPatchKeepsWhatTheRestOfTheDocumentNeeds(t *testing.T) {
	patch := func(id, content string) edit {
		return func(d *Document) ([]byte, error) { return d.ReplaceSection(id, content, false) }
	}
	const (
		log   = "## [2.0]\nNew[^n].\n\n## [1.0]\n"
		links = "[2.0]: https://x/2\n[1.0]: https://x/1\n"
		note  = "[^n]: See [the plan][P],\nwrapped.\n\n    And more.\n"
		begin = "<!-- scribe:begin (it rewrites this) -->\n"
		end   = "<!-- scribe:end -->\n"
		folds = "<details>\n<summary>More</summary>\n"
	)

	runEdits(t, []editCase{
		{"links in use", log + "old\n\n" + links + "[gone]: g\n", patch("10", "new"), log + "new\n\n" + links},
		{"a footnote and its link", log + "old\n\n" + note + "\n[p]: p.md\n", patch("10", "new"), log + "new\n\n" + note + "\n[p]: p.md\n"},
		{"a link that the new text uses", "## A\nold\n\n[x]: x\n", patch("a", "[x]"), "## A\n[x]\n\n[x]: x\n"},
		{"a link that it defines anew", "## [A]\nold\n\n[a]: x\n", patch("a", "new\n\n[a]: y"), "## [A]\nnew\n\n[a]: y\n"},
		{"a wrapped link", "## [A]\nold\n\n[a]:\n  https://x\n", patch("a", "new"), "## [A]\nnew\n\n[a]:\n  https://x\n"},
		{"the next block's marker", "## A\nold\n\n" + begin + "## B\n" + end, patch("a", "new"), "## A\nnew\n\n" + begin + "## B\n" + end},
		{"its own block's marker", begin + "## B\nold\n" + end, patch("b", "new"), begin + "## B\nnew\n\n" + end},
		{"a marker that it brings", begin + "## B\nold\n" + end, patch("b", "new\n"+end), begin + "## B\nnew\n" + end},
		{"scribe's whole block", "# A\nold\n" + begin + "## B\n" + end, patch("a", "new"), "# A\nnew\n\n" + begin + "## B\n" + end},
		{"a whole pair", "## A\n" + folds + "\nold\n\n</details>\n", patch("a", "new"), "## A\nnew\n"},
		{
			"half of a fold", "## A\nold\n\n" + folds + "\n## B\n</details>\n", patch("a", "new"),
			"## A\nnew\n\n" + folds + "\n## B\n</details>\n",
		},
		{
			"a marker above the text", "## A\n<!-- x -->\nold\n\n## B\n<!-- /x -->\n", patch("a", "new"),
			"## A\n<!-- x -->\n\nnew\n\n## B\n<!-- /x -->\n",
		},
		{
			"an append stays out of the next block", "## A\nold\n\n" + begin + "## B\n" + end,
			func(d *Document) ([]byte, error) { return d.Append("a", After, "new", false) },
			"## A\nold\n\nnew\n\n" + begin + "## B\n" + end,
		},
	})
}

func TestUnpairedMarkers(t *testing.T) {
	for src, want := range map[string][]string{
		"<!-- BEGIN_TF_DOCS -->\n<!-- END_TF_DOCS -->\n<!-- a remark -->\n": nil,
		"<!-- toc -->\n<!-- tocstop -->\n```\n</details>\n```\n":            nil,
		"<!-- x:start -->\n\n</details>\n":                                  {"<!-- x:start -->", "</details>"},
	} {
		if got := mustParse(t, src).UnpairedMarkers(); !slices.Equal(got, want) {
			t.Errorf("%q has %q, not %q", src, got, want)
		}
	}
}

func TestFrontmatterThatIsNotYAMLStaysFirstAndWhole(t *testing.T) {
	for _, head := range []string{"+++\n# a comment\nk = 1\n+++\n", "---toml\n# a comment\n---\n", ";;;\n\"k\": 1\n;;;\n"} {
		runEdits(t, []editCase{
			{"toc", head + "# T\n", func(d *Document) ([]byte, error) { return d.GenerateTOC("") }, head + toc("- [T](#t)\n") + "\n# T\n"},
			{"normalize", head + "# T\n", func(d *Document) ([]byte, error) { return d.NormalizeHeadings("", "") }, head + "# 1 T\n"},
			{"set", head, func(d *Document) ([]byte, error) { return d.SetFrontmatter(StringField("k", "v")) }, "!FRONTMATTER_EDIT_REFUSED"},
		})
	}
}

func TestTablesOfContentsAmongOtherTools(t *testing.T) {
	in := func(file string) edit {
		return func(d *Document) ([]byte, error) { return d.GenerateTOCIn(file, "") }
	}
	const (
		headings = "# _A_ b\n## C\n"
		mdx      = "{/* TOC:start */}\n\n- [A](#own)\n\n{/* TOC:end */}\n"
	)
	formatted := toc("\n* [*A*\n  b](#a-b)\n    * [C](#c)\n\n") + headings

	runEdits(t, []editCase{
		{"only reformatted", formatted, in("a.md"), formatted},
		{"stale", toc("\n- [_A_ b](#a-b)\n\n") + headings, in("a.md"), toc("\n- [_A_ b](#a-b)\n  - [C](#c)\n\n") + headings},
		{"wrongly nested", toc("- [_A_ b](#a-b)\n- [C](#c)\n") + headings, in("a.md"), toc("- [_A_ b](#a-b)\n  - [C](#c)\n") + headings},
		{"MDX", "# A {#own}\n", in("a.mdx"), mdx + "\n# A {#own}\n"},
		{"MDX again", mdx + "\n# A {#own}\n", in("a.mdx"), mdx + "\n# A {#own}\n"},
		{"MDX with HTML's markers", toc("") + "\n# A {#own}\n", in("a.mdx"), mdx + "\n# A {#own}\n"},
		{"markdown-toc", "# T\n<!-- toc -->\n<!-- tocstop -->\n", in("a.md"), "!TOC_EXISTS"},
		{"doctoc", "<!-- START doctoc generated TOC please keep -->\n# T\n", in("a.md"), "!TOC_EXISTS"},
		{"GitLab", "# T\n\n[[_TOC_]]\n", in("a.md"), "!TOC_EXISTS"},
		{"a mere mention", "# T\n<!-- omit in toc -->\n", in("a.md"), toc("- [T](#t)\n") + "\n# T\n<!-- omit in toc -->\n"},
	})
}

func TestANoteIsNoHeading(t *testing.T) {
	d := mustParse(t, "# T\n\n#TODO ask Ana\n\n#FIXME(bo): later\n\n#urgent call\n\n##Title\n")
	if got := d.UnspacedHeadings(); !slices.Equal(got, []string{"#urgent call", "##Title"}) {
		t.Errorf("got %q", got)
	}
}

func TestABoxWithAnyMarkIsAnOpenItem(t *testing.T) {
	for _, box := range []string{"[✗] ", "[\u00a0] ", "[] ", "[  ] ", "[ x] ", "[✔️] ", "[o] ", "[??] ", "[\t] ", "[ ]\u00a0", "[ ]", "[х] "} {
		d := mustParse(t, "- "+box+"b\n")
		if items := d.Items(); len(items) != 1 || items[0].Checked {
			t.Errorf("%q gives %+v", box, items)
			continue
		}

		edited, items, err := d.UpdateItems(ItemUpdate{Checked: new(true)})
		if err != nil || !items[0].Checked || string(edited[:5]) != "- [x]" {
			t.Errorf("ticking %q gives %q, %v", box, edited, err)
		}
	}

	for _, text := range []string{"[1] Knuth", "[API] change", "[P] tasks run in parallel", "[x](x.md)", "[a][b]", "[[x]] page", "[a]b"} {
		if items := mustParse(t, "- "+text+"\n").Items(); items != nil {
			t.Errorf("%q gives %+v", text, items)
		}
	}
}

func TestAWrappedItemKeepsItsProof(t *testing.T) {
	const long = "- [x] The architecture guide and the phase plan describe it all"
	for src, want := range map[string]string{
		"- [x] a |\n      proof=p q <!-- ID: i -->\n":               "p q",
		"- [x] a\n      | proof=p\n      q\n      <!-- ID: i -->\n": "p q",
		"- [x] a | proof=p |\n      by=me\n":                        "p",
		long + " | proof=p\n      q\n":                              "p q",
		"- [x] a | proof=p\n      a note\n":                         "p",
	} {
		d := mustParse(t, src)
		if got := d.Items()[0].Proof; got != want {
			t.Errorf("%q has the proof %q, not %q", src, got, want)
		}

		_, items, err := d.UpdateItems(ItemUpdate{Proof: new("new")})
		if err != nil || items[0].Proof != "new" || items[0].Label != d.Items()[0].Label {
			t.Errorf("%q became %+v, %v", src, items, err)
		}
	}
}

func TestEitherUnicodeFormFindsTheOther(t *testing.T) {
	for stored, typed := range map[string]string{"Caf\u00e9": "Cafe\u0301", "Cafe\u0301": "Caf\u00e9"} {
		find := func(e TextEdit) edit {
			return func(d *Document) ([]byte, error) {
				edited, _, err := d.ReplaceText(e)
				return edited, err
			}
		}
		tick := func(u ItemUpdate) edit {
			u.Checked = new(true)
			return func(d *Document) ([]byte, error) {
				edited, _, err := d.UpdateItems(u)
				return edited, err
			}
		}
		item := " " + stored + " <!-- ID: " + stored + " -->\n"

		runEdits(t, []editCase{
			{"text", "a " + stored + ".\n", find(TextEdit{Find: typed + ".", Replace: "$1"}), "a $1\n"},
			{"both forms", typed + " " + stored + "\n", find(TextEdit{Find: typed, Replace: "x", All: true}), "x x\n"},
			{"a pattern", stored + "\n", find(TextEdit{Find: "^(" + typed + ")+$", Replace: "x", Mode: "regex"}), "x\n"},
			{"a block", stored + "\n", func(d *Document) ([]byte, error) { return d.ReplaceBlock(typed, "x") }, "x\n"},
			{"a section", "# " + stored + "\n", func(d *Document) ([]byte, error) { return d.ReplaceSection(typed, "x", false) }, "# " + stored + "\nx\n"},
			{"an item's ID", "- [ ]" + item, tick(ItemUpdate{Target: typed}), "- [x]" + item},
			{"an item's text", "- [ ]" + item, tick(ItemUpdate{Label: typed}), "- [x]" + item},
		})
	}

	for _, pattern := range []string{`[]é]`, `[[:alpha:]é]`, `\Qé\E`, `a\.b`, "(\u0301)"} {
		if got := InAnyUnicodeForm(pattern); got != pattern {
			t.Errorf("%q became %q", pattern, got)
		}
	}
	if !regexp.MustCompile(InAnyUnicodeForm("^한\\.$")).MatchString("\u1112\u1161\u11ab.") {
		t.Error("a Hangul syllable does not match its letters")
	}
}

func TestMathHasNoLinksAndHeadingsMayNameTheirAnchors(t *testing.T) {
	d := mustParse(t, "$x[n](t)$ and $$\ny[n](u)\n$$ cost $5, see [a](a.md) or $6, and [$z$](b.md)\n\n## Data {#pii}\n## B {: #two .wide}\n")

	var targets []string
	for _, link := range d.Links() {
		targets = append(targets, link.Target)
	}
	if !slices.Equal(targets, []string{"a.md", "b.md"}) {
		t.Errorf("the links are %q", targets)
	}

	if anchors := d.Anchors(""); !anchors["pii"] || !anchors["two"] || !anchors["data-pii"] {
		t.Errorf("the anchors are %v", anchors)
	}
}
