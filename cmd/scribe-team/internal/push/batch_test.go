package push

import (
	"crypto/sha256"
	"slices"
	"testing"

	"scribe/store/logs"
)

func TestWhatBecomesOfALine(t *testing.T) {
	const id, pushed = "a1", "[ID: a1] as pushed"

	for name, c := range map[string]struct {
		line                        string
		isKnown, isRepeat, isBroken bool
		fresh, sound                int
		faults                      []logs.Fault
	}{
		"new":                    {line: pushed, fresh: 1, sound: 1},
		"pushed before":          {line: pushed, isKnown: true, sound: 1},
		"a later copy":           {line: pushed, isKnown: true, isRepeat: true},
		"a copy that has no ID":  {line: "of the Python Scribe", isKnown: true},
		"changed since its push": {line: "[ID: a1] changed", isKnown: true, isBroken: true, faults: []logs.Fault{""}},
		"damaged before a push":  {line: "[ID: a1] changed", isBroken: true, faults: []logs.Fault{logs.Damaged}},
	} {
		known := map[string]digest{}
		if c.isKnown {
			known[id] = sha256.Sum256([]byte(pushed))
		}
		var noted mark
		b := batch{isRepeat: func([]byte) bool { return c.isRepeat }}
		b.add(logs.Entry{ID: id, Damaged: c.isBroken}, []byte(c.line), place{mark: &noted})

		fresh, sound := b.sift(known)
		hasFault := func(f Finding, fault logs.Fault) bool { return f.ID == id && f.Fault == fault }
		if len(fresh) != c.fresh || len(sound) != c.sound || !slices.EqualFunc(noted.Findings, c.faults, hasFault) {
			t.Errorf("%s: %d fresh, %d sound, and the findings %+v", name, len(fresh), len(sound), noted.Findings)
		}
	}
}

func TestManyFaultsDoNotHideAConflict(t *testing.T) {
	at := place{mark: &mark{}}
	for range 2 * maxFindings {
		at.note("damaged", logs.Damaged)
	}
	at.note("first conflict", "")
	at.note("second conflict", "")

	if found := at.mark.Findings; len(found) != maxFindings+1 || found[maxFindings].ID != "first conflict" {
		t.Errorf("there are %d findings, and the last is %+v", len(found), found[len(found)-1])
	}
}

func TestTheFirstOfTwoEqualKeysCounts(t *testing.T) {
	got, err := metaOf(logs.Entry{Meta: logs.Meta{{Key: "area", Value: "api"}, {Key: "area", Value: "web"}}})

	if string(got) != `{"area":"api"}` || err != nil {
		t.Errorf("the metadata is %s, %v", got, err)
	}
}
