package checklist

import (
	"regexp"
	"strings"
	"testing"

	"scribe/markdown"
)

// outcome returns an edit's text with "NEW" for each new ID, or its error's code.
func outcome(edited []byte, err error) string {
	if err != nil {
		return codeOf(err)
	}

	return regexp.MustCompile(`item_\w+`).ReplaceAllString(string(edited), "NEW")
}

func TestANewItemNeedsOthers(t *testing.T) {
	const added = "- [ ] Do a again <!-- ID: NEW -->\n"

	for _, c := range []struct{ source, needs, want string }{
		{list("a b"), "b a b", list("a b") + added + "  <!-- NEW needs: b, a -->\n"},
		{list("a"), "Do", list("a") + added + "  <!-- NEW needs: a -->\n"},
		{"- [ ] T1 x  \r\n", "T1", "- [ ] T1 x <!-- ID: NEW -->  \r\n- [ ] Do a again <!-- ID: NEW -->\r\n  <!-- NEW needs: NEW -->\r\n"},
		{list("a"), "nothing", "CHECKLIST_ITEM_NOT_FOUND"},
		{list("a a"), "a", "CHECKLIST_ITEM_AMBIGUOUS"},
	} {
		edited, _, err := Add(parse(t, c.source), markdown.Item{Label: "Do a again"}, strings.Fields(c.needs), false)
		if got := outcome(edited, err); got != c.want {
			t.Errorf("%q with the needs %s gives %q", c.source, c.needs, got)
		}
	}
}

func TestChangingWhatAnItemNeeds(t *testing.T) {
	const note = "  <!-- b needs: a -->\n"
	const wrapped = "- [ ] Do\n      b\n  <!-- ID: b -->\n"

	for _, c := range []struct{ name, source, add, drop, want string }{
		{"a first need", list("a b c"), "a", "", list("a b:a c")},
		{"one more", list("a b:a c"), "c", "", list("a b:a,c c")},
		{"the same again", list("a b:a"), "a", "", list("a b:a")},
		{"the last goes", list("a b:gone"), "", "gone", list("a b")},
		{"one that it has not", list("a b"), "", "a", "CHECKLIST_ITEM_NOT_FOUND"},
		{"itself", list("b"), "b", "", "CHECKLIST_CYCLE"},
		{"a long cycle, through a tick", list("a:c b xc:b"), "a", "", "CHECKLIST_CYCLE"},
		{"under an ID with its own line", wrapped + list("a"), "a", "", wrapped + note + list("a")},
		{"above a sub-item", list("b") + "  " + list("a"), "a", "", list("b:a") + "  " + list("a")},
		{"in a quote", list("a") + "\n> " + list("b"), "a", "", list("a") + "\n> " + list("b") + "> " + note},
		{"with no last line end", strings.TrimSpace(list("a b")), "a", "", strings.TrimSpace(list("a b:a"))},
	} {
		edited, _, err := ChangeNeeds(parse(t, c.source), "b", strings.Fields(c.add), strings.Fields(c.drop))
		if got := outcome(edited, err); got != c.want {
			t.Errorf("%s gives %q", c.name, got)
		}
	}
}

func TestRemovingAnItem(t *testing.T) {
	nested := list("b") + "  A note.\n\n  ```\n  - [ ] code\n  ```\n  " + list("s")

	for _, c := range []struct{ name, source, want, dependents string }{
		{"with its own needs", list("a b:a c"), list("a c"), ""},
		{"that others need", list("a b c:a,b d:b"), list("a c:a d"), "c d"},
		{"with all that is nested", list("a") + nested + list("c:s"), list("a c"), "c"},
		{"a sub-item", list("a") + "  " + list("b") + "  " + list("c"), list("a") + "  " + list("c"), ""},
		{"in a loose list", list("a") + "\n" + list("b") + "\n" + list("c"), list("a") + "\n" + list("c"), ""},
		{"before prose", list("a b") + "\nProse.\n", list("a") + "\nProse.\n", ""},
		{"before other kinds of item", list("b") + "- - x\n-\n", "- - x\n-\n", ""},
		{"in a quote", "> " + list("b") + ">   note\n> " + list("c"), "> " + list("c"), ""},
		{"where the next would be lost", "Text\n1. [ ] b\n2. [ ] c\n", "CHECKLIST_ITEM_INVALID", ""},
		{"that is not there", list("a"), "CHECKLIST_ITEM_NOT_FOUND", ""},
	} {
		edited, removal, err := Remove(parse(t, c.source), "b")
		if got := outcome(edited, err); got != c.want || strings.Join(removal.Dependents, " ") != c.dependents {
			t.Errorf("%s gives %q and %+v", c.name, got, removal)
		}
	}

	if _, removal, _ := Remove(parse(t, list("a")+nested), "b"); removal.Text != nested || len(removal.Items) != 2 {
		t.Errorf("the removal is %+v", removal)
	}
}
