package checklist

import (
	"testing"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
)

func parse(t *testing.T, source string) *markdown.Document {
	t.Helper()

	d, err := markdown.Parse([]byte(source))
	if err != nil {
		t.Fatal(err)
	}

	return d
}

func codeOf(err error) string {
	return store.CodeOf(docs.Explain(docs.Doc{}, err))
}

func TestAStartOfItsTextSelectsAnItem(t *testing.T) {
	list := parse(t, "- [ ] T1 One\n- [ ] T10 Ten\n- [ ] **T20** Ship it\n- [ ] 3.1 Write\n- [ ] Caf\u00e9 opens\n")

	for target, want := range map[string]string{
		"T1":         "T1 One",
		"t20 sh":     "**T20** Ship it",
		"Cafe\u0301": "Caf\u00e9 opens",
		"T":          "CHECKLIST_ITEM_AMBIGUOUS",
		"T2":         "CHECKLIST_SECTION_NOT_FOUND",
		"3":          "CHECKLIST_SECTION_NOT_FOUND",
		"Ship":       "CHECKLIST_SECTION_NOT_FOUND",
	} {
		_, items, err := Update(list, markdown.ItemUpdate{Target: target, Checked: new(true)}, false)
		got := codeOf(err)
		for _, it := range items {
			got += it.Label
		}
		if got != want {
			t.Errorf("%q gives %s, not %s", target, got, want)
		}
	}
}
