package front

import (
	"errors"
	"testing"
)

func mustParse(t *testing.T, source string) Block {
	t.Helper()
	block, err := Parse(source)
	if err != nil {
		t.Fatalf("%q: %v", source, err)
	}
	return block
}

func TestTheEntriesAndTheTailAreTheWholeSource(t *testing.T) {
	for _, source := range []string{"", "# only\n", "# above\na: 1 # beside\n\nb:\n  - x\n# below\n", "a: |\r\n  text\r\nb: 2\r\n"} {
		block := mustParse(t, source)

		whole := ""
		for _, entry := range block.Entries {
			whole += entry.Above + entry.Text
		}
		if whole+block.Tail != source {
			t.Errorf("%q is put together as %q", source, whole+block.Tail)
		}
	}
}

func TestValuesReadAsJSON(t *testing.T) {
	for source, want := range map[string]string{
		"a: text\n":       `"text"`,
		"a: '7'\n":        `"7"`,
		"a: 2026-03-02\n": `"2026-03-02"`,
		"a: [1, true]\n":  `[1,true]`,
		"a:\n":            `null`,
	} {
		if got := mustParse(t, source).Entries[0].JSON(); got != want {
			t.Errorf("%q reads as %s, want %s", source, got, want)
		}
	}
}

func TestAChangeLeavesTheOtherKeysAsTheyAreWritten(t *testing.T) {
	const other = "# why\nother:   'kept' # beside\n"
	for _, test := range []struct {
		change Change
		want   string
	}{
		{change: Change{Key: "a", JSON: []byte(`2`)}, want: "a: 2\n" + other},
		{change: Change{Key: "a"}, want: other},
		{change: Change{Key: "absent"}, want: "a: 1\n" + other},
		{change: Change{Key: DateKey, JSON: []byte(`"2026-03-02"`)}, want: "a: 1\n" + other + "last_updated: 2026-03-02\n"},
	} {
		got, err := mustParse(t, "a: 1\n"+other).Apply([]Change{test.change}, "\n")
		if err != nil || got != test.want {
			t.Errorf("%s=%s gives %q, %v; want %q", test.change.Key, test.change.JSON, got, err, test.want)
		}
	}
}

func TestAChangeThatWouldReachAnotherKeyIsRefused(t *testing.T) {
	got, err := mustParse(t, "a: &shared 1\nb: *shared\n").Apply([]Change{{Key: "a", JSON: []byte(`2`)}}, "\n")
	if err == nil {
		t.Errorf("the change was made: %q", got)
	}
}

func TestAFaultNamesItsLine(t *testing.T) {
	_, err := Parse("a: 1\nb: c: d\n")
	if fault, ok := errors.AsType[*Error](err); !ok || fault.Line != 2 {
		t.Errorf("the error is %#v", err)
	}
}
