//go:build bench

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// editHook holds the hook, which runs after every edit of an agent, to the cost of an append.
func (b *bench) editHook() {
	dir := b.repository("edited", 0)
	file := filepath.Join(dir, "main.go")
	check(os.WriteFile(file, []byte("package main\n"), 0o666))

	// A client sends the text of the edit along, here 200 lines.
	text := strings.Repeat("\tfmt.Println(\"a line of the edit\")\n", 200)
	event := filepath.Join(b.dir, "event.json")
	payload := fmt.Sprintf(`{"cwd": %q, "tool_name": "Write", "tool_input": {"file_path": %q, "content": %q}}`, dir, file, text)
	check(os.WriteFile(event, []byte(payload), 0o666))

	// Both start through a shell, as a client's hook does. They are of two agents, so the append has no note to take.
	hook := in(dir, "sh", "-c", `exec scribe hook edit --agent claude < "$0"`, event)
	appending := in(dir, "sh", "-c", `exec scribe log append "$1" --agent ana < "$0"`, event, "{n}")
	t := b.race(200, hook, appending)

	// The hook is silent even if it does nothing.
	if !strings.Contains(run(dir, "scribe", "log", "append", "Edited", "--agent", "claude"), "main.go") {
		panic("the hook noted no file")
	}
	b.ratio("hook edit / log append", t[0], t[1], 1)
}
