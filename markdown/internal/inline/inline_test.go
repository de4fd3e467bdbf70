package inline

import (
	"slices"
	"testing"
)

func TestTextIsWhatAReaderSees(t *testing.T) {
	for source, want := range map[string]string{
		"*a* __b__ `*c*`":        "a b *c*",
		"snake_case_name, 2 * 3": "snake_case_name, 2 * 3",
		`\*a\* &amp; &#65;`:      "*a* & A",
		"[a](b.md)![c](d.png)":   "a",
		"<b>a</b>":               "a",
		"[known] [unknown]":      "known [unknown]",
	} {
		if got := Parse(source, Labels{"known": true}).Text(); got != want {
			t.Errorf("%q reads as %q, want %q", source, got, want)
		}
	}
}

func TestALinkGivesThePlaceOfItsTarget(t *testing.T) {
	for source, want := range map[string][]string{
		`é [a](b.md#c "title")`:    {"b.md#c"},
		"[a](b(1).md) ![c](d.png)": {"b(1).md", "d.png"},
		`<a href="b.md">a</a>`:     {"b.md"},
		"`[a](b.md)`":              nil,
		`\[a](b.md)`:               nil,
		"[a](b.md":                 nil,
	} {
		var got []string
		for _, link := range Parse(source, nil).Links {
			got = append(got, source[link.Target.Start:link.Target.End])
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q links to %q, want %q", source, got, want)
		}
	}
}

func TestALabelKeepsEmphasisAndHoldsNoLink(t *testing.T) {
	if got, want := Parse("*a* `b` [c](d.md) ]", nil).Label(), "*a* `b` c \\]"; got != want {
		t.Errorf("the label is %q, want %q", got, want)
	}
}

func TestDefinitions(t *testing.T) {
	const line = `[The Plan]: plan.md "title"`
	label, target, ok := Definition(line)
	if !ok || line[target.Start:target.End] != "plan.md" {
		t.Fatalf("the target is %v, %v", target, ok)
	}
	if got := Parse("[the  PLAN]", Labels{label: true}).Text(); got != "the  PLAN" {
		t.Errorf("a reference in another case reads as %q", got)
	}

	for _, other := range []string{"[^1]: note", "[a] b", "[a]: b c"} {
		if _, _, ok := Definition(other); ok {
			t.Errorf("%q is taken for a definition", other)
		}
	}
}
