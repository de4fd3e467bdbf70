package logs

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.checks", "2000")
	_ = flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

var noon = time.Date(2026, 3, 2, 12, 0, 0, 0, time.UTC)

// awkward draws text out of the pieces that mean something in a line.
func awkward() *rapid.Generator[string] {
	piece := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{
		"\n", "\r", "|", " | ", ";", "; ", "=", "]", "] [", `\`, `\n`, `\x41`, `\|`, " ", "\t", "\x00", "\xff", "\u00a0", "\u2028", "\ufeff", "#",
		"[✅] [2026-01-01 00:00:00 UTC] [Agent: a] [Project: p] x", "] [ID: ", "<<<<<<< ", "log_type=",
	}))
	return rapid.Map(rapid.SliceOfN(piece, 0, 5), func(pieces []string) string { return strings.Join(pieces, "") })
}

func checkRoundTrip(t interface{ Fatalf(string, ...any) }, e Entry) {
	sealed, err := Seal(e)
	if err != nil {
		return // A blank message or key.
	}
	if strings.ContainsAny(sealed.Line, "\n\r") {
		t.Fatalf("%q is more than one line", sealed.Line)
	}
	for _, end := range []string{"\n", "\r\n", ""} {
		got, isEntry, fault := Inspect([]byte(sealed.Line + end))
		if !isEntry || fault != "" || got.Message != e.Message || got.Agent != e.Agent || got.Project != e.Project ||
			got.Emoji != e.Emoji || got.Status != sealed.Status || !slices.Equal(got.Meta, e.Meta) || got.ID != sealed.ID {
			t.Fatalf("%+v\nreads back from %q as\n%+v (%s)", e, sealed.Line, got, fault)
		}
	}
}

func TestAnyEntryReadsBackExactlyAndAsOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := Entry{
			Time: noon, Message: awkward().Draw(t, "message"), Agent: awkward().Draw(t, "agent"), Project: awkward().Draw(t, "project"),
			Emoji: awkward().Draw(t, "emoji"), Status: rapid.SampledFrom(append(Statuses(), "")).Draw(t, "status"),
		}
		for range rapid.IntRange(0, 3).Draw(t, "keys") {
			e.Meta = append(e.Meta, Field{awkward().Draw(t, "key"), awkward().Draw(t, "value")})
		}
		checkRoundTrip(t, e)
	})
}

func FuzzEntry(f *testing.F) {
	f.Add("a | b", "ana]", "k=", "v; w")
	f.Add("[✅] [2026-01-01 00:00:00 UTC] [Agent: a] [Project: p] [ID: 0123456789abcdef01234567] x | a={\"b\"; c=d", "", "k", `\`)
	f.Fuzz(func(t *testing.T, message, agent, key, value string) {
		checkRoundTrip(t, Entry{Time: noon, Emoji: "✅", Message: message, Agent: agent, Meta: Meta{{key, value}}})
		if e, isEntry, _ := Inspect([]byte(message + "\n")); isEntry && e.ID == "" {
			t.Errorf("%q is an entry without an ID", message)
		}
	})
}

func sealed(t *testing.T, e Entry) Entry {
	t.Helper()
	e, err := Seal(e)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestOrdinaryTextStaysUnescaped(t *testing.T) {
	const message = `Fixed a|b; x=y in C:\Users\ana and [docs] 第一`
	if e := sealed(t, Entry{Time: noon, Message: message, Meta: Meta{{"url", "a=b;c"}}}); !strings.HasSuffix(e.Line, "] "+message+" | url=a=b;c") {
		t.Errorf("got %s", e.Line)
	}
}

func TestEqualEntriesGetDifferentIDs(t *testing.T) {
	e := Entry{Time: noon, Message: "same"}
	if first, second := sealed(t, e), sealed(t, e); first.ID == second.ID {
		t.Errorf("both are %s", first.ID)
	}
}

func TestALineCutAnywhereIsNoEntry(t *testing.T) {
	line := sealed(t, Entry{Time: noon, Emoji: "✅", Agent: "ana", Project: "p", Message: "some words", Meta: Meta{{"k", "v"}}}).Line
	for end := 1; end < len(line); end++ {
		if _, isEntry, fault := Inspect([]byte(line[:end])); isEntry || fault != Torn {
			t.Errorf("%q: an entry: %t, with the fault %q", line[:end], isEntry, fault)
		}
	}
}

func TestParseTime(t *testing.T) {
	for typed, want := range map[string]string{
		"2026-03-01": "03-01 00:00:00 03-01 23:59:59", "2026/3/1": "03-01 00:00:00 03-01 23:59:59", "Yesterday": "03-01 00:00:00 03-01 23:59:59",
		"2026-03-01T10:00:00+02:00": "03-01 08:00:00 03-01 08:00:00", "2026-03-01 10:00:00 utc": "03-01 10:00:00 03-01 10:00:00",
		"2h": "03-02 10:00:00 03-02 10:00:00", "7d": "02-23 12:00:00 02-23 12:00:00",
		"03/01/2026": "", "2026-02-30": "", "-2h": "", "soon": "",
	} {
		first, last, err := ParseTime(typed, noon)
		got := first.Format("01-02 15:04:05") + " " + last.Format("01-02 15:04:05")
		if (err != nil) != (want == "") || (err == nil && got != want) {
			t.Errorf("%q gives %s, %v", typed, got, err)
		}
	}
}

func TestIndexNearAgreesWithIndexByte(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := rapid.SliceOfN(rapid.SampledFrom([]byte("]\\^\xdd\x00\x01\x80\xffabcdefgh")), 0, 40).Draw(t, "s")
		if got, want := indexNear(s, ']'), slices.Index(s, ']'); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	})
}
