package portable

import "testing"

func TestNames(t *testing.T) {
	for _, name := range []string{"aux", "AUX.md", "nul.tar.gz", "Com1", "lpt²", "con .txt"} {
		if other := Unreserved(name); IsValid(name) || !IsValid(other) || other != Unreserved(name) {
			t.Errorf("%q became %q", name, other)
		}
	}

	for _, name := range []string{"auxiliary", "com", "com10", "x.aux", "Résumé"} {
		if !IsValid(name) || Unreserved(name) != name {
			t.Errorf("%q is not taken as it is", name)
		}
	}

	for _, name := range []string{"a:b", "a.", "a ", "a?"} {
		if IsValid(name) {
			t.Errorf("%q is taken for valid", name)
		}
	}

	if Fold("RE\u0301SUME\u0301") != Fold("r\u00e9sum\u00e9") {
		t.Error("the two forms of a name differ")
	}
}
