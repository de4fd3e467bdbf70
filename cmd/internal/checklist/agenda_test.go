package checklist

import (
	"fmt"
	"strings"
	"testing"
)

// list writes items from words such as "a", "xb" (ticked) and "c:a,b" (needs a and b).
func list(words string) string {
	var out strings.Builder
	for word := range strings.FieldsSeq(words) {
		word, isTicked := strings.CutPrefix(word, "x")
		id, needs, _ := strings.Cut(word, ":")
		box := " "
		if isTicked {
			box = "x"
		}

		fmt.Fprintf(&out, "- [%s] Do %s <!-- ID: %s -->\n", box, id, id)
		if needs != "" {
			fmt.Fprintf(&out, "  <!-- %s needs: %s -->\n", id, strings.ReplaceAll(needs, ",", ", "))
		}
	}

	return out.String()
}

func idsOf(items []Item) string {
	var ids []string
	for _, it := range items {
		ids = append(ids, it.ID)
	}

	return strings.Join(ids, " ")
}

func TestWhichItemsAreReady(t *testing.T) {
	for _, c := range []struct{ name, source, ready, problem string }{
		{"a chain", list("a b:a c:b"), "a", ""},
		{"a need that is met", list("xa b:a c:a,b"), "b", ""},
		{"a diamond is no cycle", list("d:b,c b:a c:a a"), "a", ""},
		{"nesting is no edge", list("a") + "  " + list("b"), "a b", ""},
		{"a cycle", list("a:b b:a c:a"), "a b", "breaks it: a, b"},
		{"a cycle that waits for more", list("a:b,c b:a c"), "b c", "breaks it: a, b"},
		{"a cycle of one", list("a:a"), "a", "breaks it: a"},
		{"a cycle that a tick broke", list("xa:b b:a"), "b", ""},
		{"a need of nothing", list("a:gone b:a"), "a", "a needs gone, which is no item"},
		{"a note of nothing", list("a") + "<!-- gone needs: a -->\n", "a", "line 2 says what gone needs"},
		{"a note that was moved", "<!-- b needs: a -->\n\n" + list("a b"), "a", ""},
	} {
		agenda := AgendaOf(parse(t, c.source), nil)
		problems := strings.Join(agenda.Problems, "\n")

		isReported := strings.Contains(problems, c.problem) && (problems == "") == (c.problem == "")
		if got := idsOf(agenda.where(Item.IsReady)); got != c.ready || !isReported {
			t.Errorf("%s: ready are %q, and the problems %q", c.name, got, problems)
		}
	}
}

func TestWhichItemsAreOnlyTheTemplates(t *testing.T) {
	for source, want := range map[string]bool{
		"- [ ] The change is reviewed <!-- ID: phase_2_task_1 -->":           true,
		"* [ ] The change is\n      reviewed\n  <!-- ID: phase_2_task_1 -->": true,
		"- [ ] TBD (proof: TBD)": true,
		`- [ ] Phase plan current (proof: A\_B.md)- \[ ] Verification enabled`:             true,
		"- [ ] Phase plan current (proof: a)- [ ] Ship it":                                 false,
		"- [ ] TBD (proof: a) and the parser":                                              false,
		"- [ ] The change is reviewed by Ana <!-- ID: phase_2_task_1 -->":                  false,
		"- [x] The change is reviewed":                                                     false,
		"- [ ] The change is reviewed | proof=asked":                                       false,
		"- [ ] The change is reviewed <!-- ID: item_abc -->":                               false,
		"- [ ] The change is reviewed <!-- ID: a -->\n" + list("b:a"):                      false,
		"- [ ] The change is reviewed <!-- ID: a -->\n  <!-- a needs: b -->\n" + list("b"): false,
	} {
		if got := AgendaOf(parse(t, source), stockTemplate()).Items[0].Template; got != want {
			t.Errorf("%q is the template's: %t", source, got)
		}
	}
}
