package cmd

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/modelcontextprotocol/go-sdk/mcp"

	"scribe/cmd/internal/tool"
)

// client is the official Go SDK, talking to "scribe mcp".
type client struct {
	*testing.T
	*mcp.ClientSession
}

func (r repository) connect(revision string, flags ...string) client {
	r.Helper()
	transport := &mcp.CommandTransport{Command: r.command("scribe-server", flags...)}
	session, err := mcp.NewClient(&mcp.Implementation{Name: "test", Version: "1"}, nil).
		Connect(r.Context(), transport, &mcp.ClientSessionOptions{ProtocolVersion: revision})
	if err != nil {
		r.Fatal(err)
	}
	r.Cleanup(func() { _ = session.Close() })
	return client{r.T, session}
}

func (c client) result(name, arguments string) *mcp.CallToolResult {
	c.Helper()
	result, err := c.CallTool(c.Context(), &mcp.CallToolParams{Name: name, Arguments: json.RawMessage(arguments)})
	if err != nil {
		c.Fatal(err)
	}
	return result
}

// text calls a tool, whose reply must have want and must fail or not as told.
func (c client) text(name, arguments string, isError bool, want string) string {
	c.Helper()
	result := c.result(name, arguments)
	text := result.Content[0].(*mcp.TextContent).Text
	if result.IsError != isError || !strings.Contains(text, want) {
		c.Errorf("%s %.200s gave (error: %t) %.500s\nwant %s", name, arguments, result.IsError, text, want)
	}
	return text
}

func TestEveryRevisionWorksWithTheGoSDK(t *testing.T) {
	for _, revision := range []string{"2024-11-05", "2025-03-26", "2025-06-18", "2025-11-25", "2026-07-28"} {
		t.Run(revision, func(t *testing.T) {
			t.Parallel()
			c := newRepository(t).connect(revision)
			if got := c.InitializeResult().ProtocolVersion; got != revision {
				t.Errorf("the revision is %s", got)
			}
			if list, err := c.ListTools(t.Context(), nil); err != nil || len(list.Tools) != len(new(tool.Session).Tools()) {
				t.Errorf("the list is not whole: %v", err)
			}
			c.text("append_entry", `{"message": "x", "status": "great"}`, true, `unknown status "great"`)
			c.text("append_entry", `{"message": "{\"a\": 1}", "meta": "{\"n\": 1}"}`, false, "meta: decoded from a JSON string")
			c.text("read_recent", `{"format": "structured"}`, false, `"message":"{\"a\": 1}","meta":{"n":"1"}`)
		})
	}
}

func TestTheFourFormats(t *testing.T) {
	t.Parallel()
	c := newRepository(t).connect("")
	c.text("append_entry", `{"message": "hello"}`, false, "billing")
	readable := c.text("read_recent", `{}`, false, "Scribe: hello")
	structured := c.text("read_recent", `{"format": "structured"}`, false, `"raw_line"`)
	compact := c.text("read_recent", `{"format": "compact"}`, false, `"message":"hello"`)
	if len(compact) >= len(structured) || !json.Valid([]byte(compact)) {
		t.Errorf("compact is %s", compact)
	}
	both := c.result("read_recent", `{"format": "both"}`)
	data, _ := json.Marshal(both.StructuredContent)
	if both.Content[0].(*mcp.TextContent).Text != readable || lookUp(data, "entries.0.message") != "hello" {
		t.Errorf("both is %v and %s", both.Content[0], data)
	}
	if c.result("read_recent", `{"format": "structured"}`).StructuredContent != nil {
		t.Error("only both has structuredContent")
	}
	c.text("read_recent", `{"n": "x", "format": "structured"}`, true, `"code":"INVALID_ARGUMENT"`)
}

func TestColourOverMCPIsOnlyForDisplayToolsAndOnlyIfSet(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	c := r.connect("")
	colored := func(name, arguments string) bool {
		return strings.Contains(c.text(name, arguments, false, ""), "\x1b[")
	}
	if colored("append_entry", `{"message": "a"}`) || colored("read_recent", `{}`) {
		t.Error("there is colour by default")
	}
	r.write(".scribe/config/scribe.yaml", "use_ansi_colors: true\n")
	if colored("append_entry", `{"message": "a"}`) || !colored("read_recent", `{}`) {
		t.Error("the setting should colour read_recent alone")
	}
}

func TestSchemasAreFlatAndSmall(t *testing.T) {
	t.Parallel()
	reply := newRepository(t).exchange(`{"jsonrpc": "2.0", "id": 1, "method": "tools/list"}`)[0]
	if len(reply) > 20_000 {
		t.Errorf("tools/list has %d bytes", len(reply))
	}
	for _, banned := range []string{`"anyOf"`, `"oneOf"`, `"$ref"`, `"type":[`} {
		if strings.Contains(reply, banned) {
			t.Errorf("a schema has %s", banned)
		}
	}
	arrays := strings.Count(reply, `"type":"array"`)
	if arrays == 0 || arrays != strings.Count(reply, `"items":{"type"`)-1 { // One is append_entry's own argument.
		t.Error("an array lacks its items")
	}
}

// exchange sends lines to a new server, and returns its replies.
func (r repository) exchange(lines ...string) []string {
	r.Helper()
	cmd := r.command("scribe", "mcp")
	cmd.Stdin = strings.NewReader(strings.Join(lines, "\n"))
	out, err := cmd.Output()
	if err != nil {
		r.Fatal(err)
	}
	return strings.Split(strings.TrimSuffix(string(out), "\n"), "\n")
}

func TestTheServerAnswersBadInputAndCarriesOn(t *testing.T) {
	t.Parallel()
	call := func(arguments string) string {
		return `{"jsonrpc":"2.0","method":"tools/call","params":{"name":"append_entry","arguments":` + arguments + `},"id":7}`
	}
	const meta = `"params":{"_meta":{"io.modelcontextprotocol/protocolVersion":`
	cases := []struct{ send, path, want string }{
		{`{"jsonrpc":`, "error.code", "-32700"},
		{`[]`, "error.code", "-32600"},
		{`{"id":1}`, "error.code", "-32600"},
		{`{"jsonrpc":"2.0","id":"a","method":"resources/list"}`, "error.code", "-32601"},
		{`{"jsonrpc":"2.0","id":1,"method":"tools/call","params":{"name":"nope"}}`, "error.code", "-32602"},
		{`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"1999-01-01"}}`, "result.protocolVersion", "2025-11-25"},
		{`{"jsonrpc":"2.0","id":1,"method":"tools/list",` + meta + `"2099-01-01"}}}`, "error.data.requested", "2099-01-01"},
		{`{"jsonrpc":"2.0","id":1,"method":"tools/list",` + meta + `"2026-07-28"}}}`, "error.code", "-32602"},
		{`{"jsonrpc":"2.0","id":1,"method":"server/discover"}`, "result.cacheScope", "public"},
		{`[{"jsonrpc":"2.0","method":"notifications/initialized"},{"jsonrpc":"2.0","id":2,"method":"ping"}]`, "0.id", "2"},
		{call(`{"message":"` + strings.Repeat("x", 17<<20) + `"}`), "id", "7"},
		{call(`{"message":"` + strings.Repeat("x", 15<<20) + `"}`), "result.isError", "true"},
		{call(`{"message":"x","meta":{"a":` + strings.Repeat("[", 200) + strings.Repeat("]", 200) + `}}`), "result.isError", "true"},
		{call(`{"message":"x","meta":{"a":` + strings.Repeat("[", 20_000) + strings.Repeat("]", 20_000) + `}}`), "id", "7"},
		{call(`{"message":"half \ud83d"}`), "result.isError", "true"},
		{call("{\"message\":\"caf\xe9\"}"), "result.isError", "true"},
		{call(`{"message":"` + strings.Repeat("y", 100<<10) + `"}`), "result.isError", "absent"},
	}
	var lines []string
	for _, c := range cases {
		lines = append(lines, c.send, "", `{"jsonrpc":"2.0","method":"notifications/cancelled"}`)
	}
	r := newRepository(t)
	replies := r.exchange(lines...)
	if len(replies) != len(cases) {
		t.Fatalf("%d requests got %d replies", len(cases), len(replies))
	}
	for i, c := range cases {
		if got := lookUp([]byte(replies[i]), c.path); got != c.want {
			t.Errorf("%.100s\nhas %s = %s in %.300s", c.send, c.path, got, replies[i])
		}
	}
	if got := r.messages(); len(got) != 1 || got[strings.Repeat("y", 100<<10)] != 1 {
		t.Errorf("the log has %d entries, and should have the last alone", len(got))
	}
}

func TestAgentsKeepTheirOwnProjectAndWorktree(t *testing.T) {
	t.Parallel()
	r, linked, stranger := newRepository(t), filepath.Join(t.TempDir(), "linked"), newRepository(t)
	r.must("git", "worktree", "add", "--quiet", linked)
	c := r.connect("")
	c.text("set_project", fmt.Sprintf(`{"name": "shop", "agent": "ana", "root": %q}`, linked), false, "Created")
	c.text("set_project", `{"name": "billing", "agent": "bo"}`, false, "Using")
	c.text("append_entry", `{"message": "in the worktree", "agent": "ana"}`, false, "shop")
	c.text("query_entries", `{"agent": "bo"}`, false, "0 entries of billing")
	if status := r.must("git", "status", "--porcelain"); status != "" {
		t.Errorf("the server's own checkout changed:\n%s", status)
	}
	elsewhere := fmt.Sprintf(`{"repo_root": %q}`, stranger.dir)
	c.text("get_project", elsewhere, true, "SANDBOX_VIOLATION")
	r.connect("", "--allow-root", stranger.dir).text("get_project", elsewhere, false, "billing")

	// Started outside any repository, a server takes the first that it is given.
	outside := repository{t, t.TempDir()}.connect("")
	outside.text("get_project", elsewhere, false, "billing")
	outside.text("get_project", `{}`, false, "billing")
	outside.text("get_project", fmt.Sprintf(`{"repo_root": %q}`, r.dir), true, "SANDBOX_VIOLATION")
}

func TestTwoServersAndAShellWriteAtOnce(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	var group sync.WaitGroup
	for i, c := range []client{r.connect(""), r.connect("")} {
		group.Go(func() {
			for n := range 30 {
				c.text("append_entry", fmt.Sprintf(`{"message": "%d.%d"}`, i, n), false, "")
			}
		})
	}
	for n := range 10 {
		r.must("scribe", "log", "append", fmt.Sprint("shell.", n))
	}
	group.Wait()
	if got := len(r.messages()); got != 70 {
		t.Errorf("the log has %d of 70 entries", got)
	}
}

func TestAReadOnlyServerWritesNothing(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	if err := os.RemoveAll(filepath.Join(r.dir, ".scribe", "state")); err != nil {
		t.Fatal(err)
	}
	c := r.connect("", "--read-only")
	for offered, err := range c.Tools(t.Context(), nil) {
		if err != nil || !offered.Annotations.ReadOnlyHint {
			t.Errorf("it offers %v, %v", offered, err)
		}
	}
	write := &mcp.CallToolParams{Name: "append_entry", Arguments: json.RawMessage(`{"message": "x"}`)}
	if _, err := c.CallTool(t.Context(), write); err == nil {
		t.Error("it appends")
	}
	c.text("read_recent", `{}`, false, "billing")
	c.text("read_doc", `{"doc": "architecture"}`, false, "Problem Statement")
	c.text("read_doc", `{"query": "rollback"}`, false, "")
	c.text("read_doc", `{"action": "project_health"}`, false, "billing")
	c.text("read_file", `{"path": ".scribe/format"}`, false, "sha256")
	if status := r.must("git", "status", "--porcelain", "--ignored"); status != "" {
		t.Errorf("it wrote:\n%s", status)
	}
}
