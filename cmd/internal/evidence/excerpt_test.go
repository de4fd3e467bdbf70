package evidence

import (
	"strings"
	"testing"
)

func TestExcerpt(t *testing.T) {
	for output, want := range map[string]string{
		"":                                "",
		"a\r\nb\r\n\n":                    "a\nb",
		"\x1b[1;31mFAIL\x1b[0m x\n":       "FAIL x",
		"10%\r50%\r100%\ndone":            "100%\ndone",
		"/home/ana/shop/a.go:3: wrong":    "a.go:3: wrong",
		"bad \xff byte":                   "bad \ufffd byte",
		strings.Repeat("x\n", 99):         strings.Repeat("x\n", 29) + "x",
		strings.Repeat("é", 2000) + "end": "…" + strings.Repeat("é", 998) + "end",
	} {
		if got := Excerpt(output, "/home/ana/shop"); got != want {
			t.Errorf("%.40q: got %.40q, want %.40q", output, got, want)
		}
	}
}

func TestAnExcerptShowsNoPartOfASecret(t *testing.T) {
	const body = "Zq8vLw3Tn6XyB2cD4eF7gH9jK1mP5rS0uVaW"
	token := "ghp" + "_" + body
	key := "-----BEGIN " + "PRIVATE KEY-----\n" + strings.Repeat(body+"\n", 50) + "-----END PRIVATE KEY-----"

	for name, output := range map[string]string{
		"after a colour":       "token\x1b[1m" + token,
		"split by a colour":    token[:6] + "\x1b[0m" + token[6:],
		"across the cut":       token + " " + strings.Repeat("x", 1975),
		"longer than the tail": key,
	} {
		if got := Excerpt(output, ""); strings.Contains(got, body[14:30]) {
			t.Errorf("%s: got %.80q", name, got)
		}
	}
}

func TestLongCommandsStayApart(t *testing.T) {
	long := strings.Repeat("x", 2<<20)
	first := CommandText([]string{long, "a"})
	if len(first) > 5000 || first == CommandText([]string{long, "b"}) {
		t.Errorf("got %d bytes, ending in %s", len(first), first[len(first)-20:])
	}
}
