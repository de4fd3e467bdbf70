package passwords

import (
	"strings"
	"testing"
)

func TestMask(t *testing.T) {
	for word, want := range map[string]string{
		"postgres://ana:se@c/ret@db/scribe":          "postgres://ana:***",
		"--postgres-dsn=postgresql://ana:secret@db":  "--postgres-dsn=postgresql://ana:***",
		"postgres://ana@db/scribe?password=secret":   "postgres://ana@db/scribe?password=***",
		"host=db password = 'se cret' dbname=scribe": "host=db password = ***",
		"postgres://ana@db:5432/scribe":              "postgres://ana@db:5432/scribe",
		`C:\Users\ana@corp\scribe.db`:                `C:\Users\ana@corp\scribe.db`,
	} {
		if got := Mask(word); got != want {
			t.Errorf("%s gives %s, want %s", word, got, want)
		}
	}
}

func TestAddressesThatStartAlikeAreToldApart(t *testing.T) {
	const first, second = "postgres://ana:secret@one", "postgres://ana:secret@two"
	words := Hide([]string{strings.Clone(first), strings.Clone(second)})
	if Reveal(words[0]) != first || Reveal(words[1]) != second {
		t.Errorf("%q are revealed as %s and %s", words, Reveal(words[0]), Reveal(words[1]))
	}
}
