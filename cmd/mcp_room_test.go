package cmd

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"
)

// crowdedRepository has too much of everything for one reply.
func crowdedRepository(t *testing.T) (repository, client) {
	r := newRepository(t)
	for i := range 600 {
		r.write(fmt.Sprintf("d%d/%s%d", i%50, strings.Repeat("name", 20), i), "")
	}
	var items strings.Builder
	for i := range 300 {
		fmt.Fprintf(&items, "## %s %d\n- [ ] %[1]s <!-- ID: i%[2]d -->\n", strings.Repeat("word ", 40), i)
	}
	r.write(projectDir+"ITEMS.md", items.String())
	r.write(projectDir+"BIG.md", strings.Repeat("\"\t\"\n", 40_000))
	r.write(projectDir+"LINKS.md", strings.Repeat("[a](missing.md)\n\n", 190))
	r.write("short.txt", strings.Repeat("a\n", 60_000))
	r.write("wide.txt", strings.Repeat(strings.Repeat("w", 499)+"\n", 500))
	r.write("line.txt", strings.Repeat("é", 50_000))

	c := r.connect("")
	entry := `{"status": "decision", "message": "` + strings.Repeat(`z\"`, 1500) + `"}`
	c.text("append_entry", `{"items": [`+strings.Repeat(entry+",", 59)+entry+`]}`, false, "")
	return r, c
}

func TestTheSizeOfAReplyIsBoundedInEveryFormat(t *testing.T) {
	t.Parallel()
	_, c := crowdedRepository(t)

	for _, call := range [][3]string{
		{"get_codebase_structure", `"depth": 0`, "budget"},
		{"manage_docs", `"action": "show", "doc": "big"`, "start_line="},
		{"read_doc", `"doc": "big"`, "start_line="},
		{"read_doc", `"doc": "items", "action": "list_checklist_items"`, ""},
		{"read_doc", `"doc": "items", "action": "list_sections"`, ""},
		{"read_doc", `"doc": "links", "action": "validate_crosslinks"`, ""},
		{"get_project", `"agent": "a"`, ""},
		{"read_doc", `"action": "project_health"`, ""},
		{"read_recent", `"agent": "a"`, "page_size="},
		{"query_entries", `"message": "z"`, "page_size="},
		{"query_entries", `"decisions": "all"`, "page_size="},
		{"read_file", `"path": "short.txt", "mode": "full"`, "start_line="},
		{"read_file", `"path": "short.txt", "mode": "full_stream"`, "start_chunk="},
		{"read_file", `"path": "wide.txt", "mode": "page"`, "start_line="},
		{"read_file", `"path": "wide.txt", "mode": "chunk"`, "start_line="},
		{"read_file", `"path": "wide.txt", "start_line": 3`, "start_line="},
		{"read_file", `"path": "wide.txt", "search": "w"`, "start_line="},
		{"read_file", `"path": "line.txt", "start_line": 1`, "end_line=1"},
		{"search", `"pattern": "www", "context_lines": 20`, "page_size"},
		{"edit_file", `"path": "wide.txt", "old_string": "w\n", "new_string": "\n", "replace_all": true`, "cut short"},
		{"manage_docs", `"action": "replace_range", "doc": "big", "metadata": {"start_line": 1}, "dry_run": true, "content": "", ` +
			`"end_line": 30000, "max_chars": 35000`, "cut short"},
	} {
		for _, format := range []string{"readable", "structured"} {
			text := c.text(call[0], `{"format": "`+format+`", `+call[1]+`}`, false, call[2])
			if size := utf8.RuneCountInString(text); size > 35_000 {
				t.Errorf("%s %s gave %d characters as %s", call[0], call[1], size, format)
			}
		}
	}

	for _, call := range [][2]string{
		{"read_recent", `{"n": 20}`},
		{"read_recent", `{"max_chars": 90000}`},
		{"read_file", `{"path": "wide.txt", "end_line": 200}`},
		{"read_file", `{"path": "wide.txt", "start_chunk": 0, "mode": "full_stream"}`},
	} {
		if text := c.text(call[0], call[1], false, ""); len(text) < 50_000 {
			t.Errorf("%s %s asks for more, and got %d bytes", call[0], call[1], len(text))
		}
	}
	c.text("read_recent", `{"max_chars": 100}`, true, "can only raise")
}

func TestReadingOnFromACutReplyMissesNothing(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	var whole, got strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&whole, "%d %s\r\n", i, strings.Repeat("é\t", i%40))
	}
	r.write("a.txt", whole.String())
	c := r.connect("")

	for line := "1"; line != "absent"; {
		reply := json.RawMessage(c.text("read_file", `{"path": "a.txt", "format": "structured", "start_line": `+line+`}`, false, ""))
		got.WriteString(lookUp(reply, "chunk.content"))
		if last := fmt.Sprint(strings.Count(got.String(), "\n")); lookUp(reply, "chunk.line_end") != last {
			t.Fatalf("the reply from line %s does not say that it ends at %s", line, last)
		}
		line = lookUp(reply, "next_line")
	}
	if got.String() != whole.String() {
		t.Errorf("the parts have %d bytes of %d", got.Len(), whole.Len())
	}
}

func TestAnEntryLargerThanAReplyIsCutUntilItIsAskedFor(t *testing.T) {
	t.Parallel()
	c := newRepository(t).connect("")
	message := strings.Repeat("z", 200_000)
	c.text("append_entry", `{"message": "`+message+`"}`, false, "")

	if text := c.text("read_recent", `{"format": "structured"}`, false, "page_size=1"); len(text) > 35_000 {
		t.Errorf("the reply has %d bytes", len(text))
	}
	c.text("read_recent", `{"format": "structured", "page_size": 1}`, false, `"message":"`+message+`"`)
}
