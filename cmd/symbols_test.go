package cmd

import (
	"encoding/json"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestALongOutlineComesInPartsThatMissNothing(t *testing.T) {
	t.Parallel()
	const symbols = 1500
	r := newRepository(t)
	r.write("a.py", strings.Repeat("def handle(request):\n    pass\n", symbols))
	c := r.connect("")

	total := 0
	for line := "1"; line != "absent"; {
		reply := c.text("read_file", `{"path": "a.py", "mode": "outline", "format": "structured", "start_line": `+line+`}`, false, "")
		count, err := strconv.Atoi(lookUp(json.RawMessage(reply), "symbols.#"))
		if size := utf8.RuneCountInString(reply); err != nil || size > 35_000 {
			t.Fatalf("the reply from line %s has %d characters: %v", line, size, err)
		}

		total += count
		line = lookUp(json.RawMessage(reply), "next_line")
	}
	if total != symbols {
		t.Errorf("the parts have %d symbols of %d", total, symbols)
	}
}

func TestManyDefinitionsOfOneNameFitAReply(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.write("many.py", strings.Repeat("def handle(request):\n    pass\n", 3000))
	r.write("long.py", strings.Repeat("def handle(request):\n"+strings.Repeat("    pass\n", 5000), 2))
	c := r.connect("")

	for _, path := range []string{"many.py", "long.py"} {
		for _, format := range []string{"readable", "structured"} {
			reply := c.text("read_file", `{"path": "`+path+`", "symbol": "handle", "format": "`+format+`"}`, false, "mode=line_range")
			if size := utf8.RuneCountInString(reply); size > 35_000 || !strings.Contains(reply, "pass") {
				t.Errorf("%s as %s has %d characters: %.300s", path, format, size, reply)
			}
		}
	}
}
