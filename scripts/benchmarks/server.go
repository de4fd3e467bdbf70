//go:build bench

package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

const memoryServer = "@modelcontextprotocol/server-memory@2026.8.31"

func (b *bench) server() {
	run(b.dir, "npm", "install", "--silent", "--no-save", "--prefix", b.dir, memoryServer)
	var ours, theirs []time.Duration
	for round := range 7 {
		check(os.Setenv("MEMORY_FILE_PATH", filepath.Join(b.dir, fmt.Sprint("memory", round, ".jsonl"))))
		theirs = append(theirs, writes(in(b.dir, "node_modules/.bin/mcp-server-memory"), "create_entities",
			`{"entities":[{"name":"entry %d","entityType":"log","observations":["Retry failed charges"]}]}`))
		ours = append(ours, writes(in(b.repository(fmt.Sprint("served", round), 0), "scribe", "mcp"), "append_entry",
			`{"message":"Retry failed charges %d","status":"success"}`))
	}
	b.ratio("append_entry over MCP / a write to server-memory", median(ours), median(theirs), 0.5)
}

// writes returns the mean time of 1,000 calls to a new server, one after another.
func writes(server command, tool, arguments string) time.Duration {
	cmd := exec.Command(server.words[0], server.words[1:]...)
	cmd.Dir = server.dir
	input := must(cmd.StdinPipe())
	output := bufio.NewReader(must(cmd.StdoutPipe()))
	check(cmd.Start())

	ask := func(id int, method, params string) {
		must(fmt.Fprintf(input, `{"jsonrpc":"2.0","id":%d,"method":%q,"params":%s}`+"\n", id, method, params))
		if reply := must(output.ReadString('\n')); !strings.Contains(reply, `"result"`) || strings.Contains(reply, `"isError":true`) {
			panic(reply)
		}
	}

	ask(0, "initialize", `{"protocolVersion":"2025-06-18","capabilities":{},"clientInfo":{"name":"bench","version":"1"}}`)
	must(fmt.Fprintln(input, `{"jsonrpc":"2.0","method":"notifications/initialized"}`))

	const count = 1000
	began := time.Now()
	for i := range count {
		ask(i+1, "tools/call", fmt.Sprintf(`{"name":%q,"arguments":%s}`, tool, fmt.Sprintf(arguments, i)))
	}
	took := time.Since(began)

	check(input.Close())
	check(cmd.Wait())
	return took / count
}
