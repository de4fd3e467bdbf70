package block

import (
	"slices"
	"strings"
	"testing"
)

func TestEachLineGetsItsKind(t *testing.T) {
	for text, want := range map[string][]Kind{
		"a\nb\n\nc":             {Text, Wrapped, Blank, Text},
		"a\r\n===\r\n---":       {Title, Underline, Rule},
		"> a\nb":                {Text, Lazy},
		"```\n# a\n```\n# b":    {Fenced, Fenced, Fenced, Title},
		"````\n```\n# a":        {Fenced, Fenced, Fenced},
		"    # a\nb\n    c":     {Indented, Text, Wrapped},
		"<!--\n# a\n-->\n# b":   {Comment, Raw, Raw, Title},
		"<div>\n# a\n\n# b":     {HTML, HTML, Blank, Title},
		"[a]: b.md\nc\n[d]: e":  {Definition, Text, Wrapped},
		"- ```\n  # a\n# after": {Fenced, Fenced, Title},
	} {
		var got []Kind
		for _, line := range Scan(text).Lines {
			got = append(got, line.Kind)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q has the kinds %v, want %v", text, got, want)
		}
	}
}

func TestHeadings(t *testing.T) {
	for text, want := range map[string][]Heading{
		"## a *b* ##":    {{Line: 0, End: 1, Level: 2, Text: "a *b*"}},
		"a\nb\n---":      {{Line: 0, End: 3, Level: 2, Text: "a b"}},
		"---## a":        {{Line: 0, End: 1, Level: 2, Text: "a", Glued: true}},
		"#a":             nil,
		"####### a":      nil,
		"| a |\n|-|\n--": nil,

		"<<<<<<< ours\na\n=======\nb\n>>>>>>> theirs": nil,
	} {
		if got := Scan(text).Headings; !slices.Equal(got, want) {
			t.Errorf("%q has the headings %+v, want %+v", text, got, want)
		}
	}
}

func TestALooseScanNeedsNoSpaceAfterTheMarks(t *testing.T) {
	want := []Heading{{Line: 0, End: 1, Level: 2, Text: "Title"}}
	if got := ScanLoose("##Title").Headings; !slices.Equal(got, want) {
		t.Errorf("the headings are %+v", got)
	}
}

func TestContentStartsAfterTheMarkers(t *testing.T) {
	got := Scan("a\n> - b").Lines[1]
	if want := (Line{Start: 2, Content: 6, Kind: Text, Depth: 2, Item: true}); got != want {
		t.Errorf("the line is %+v, want %+v", got, want)
	}
}

func TestTheScanEndsAtALineThatNestsTooDeep(t *testing.T) {
	for depth, want := range map[int]int{MaxDepth: 0, MaxDepth + 1: 2} {
		if got := Scan("a\n" + strings.Repeat(">", depth) + " b").TooDeep; got != want {
			t.Errorf("at a depth of %d, TooDeep is %d, want %d", depth, got, want)
		}
	}
}
