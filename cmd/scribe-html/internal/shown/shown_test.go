package shown

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

func TestTextIsSafeHoweverItIsWritten(t *testing.T) {
	for stored, want := range map[Text]string{
		"plain <b> 第一章 שלום 👩‍💻":                       "plain <b> 第一章 שלום 👩‍💻",
		"two\r\nlines\tand a tab":                      "two\nlines\tand a tab",
		"\x1b[31m \x00 \r \u202e \u2066":               `\x1b[31m \x00 \r \u202e \u2066`,
		Text("use ghp_" + strings.Repeat("aB3x", 9)):   "use ghp_****",
		"postgres://app:" + "hunter2hunter2" + "@db/x": "postgres://app:****@db/x",
		"plans/é_akia" + "zq7lmn3vrt5ywk7p/A.md":       "plans/é_akia****/A.md",
		"docs/asia/pacific.md":                         "docs/asia/pacific.md",
		"https://app:${password}@db/x":                 "https://app:${password}@db/x",
		"postgres://app:****@db/x":                     "postgres://app:****@db/x",
	} {
		encoded, err := json.Marshal(stored)
		if err != nil {
			t.Fatal(err)
		}
		var decoded string
		if err := json.Unmarshal(encoded, &decoded); err != nil {
			t.Fatal(err)
		}

		if printed := fmt.Sprint(stored); decoded != want || printed != want {
			t.Errorf("%q is encoded as %q and printed as %q, want %q", string(stored), decoded, printed, want)
		}
	}
}
