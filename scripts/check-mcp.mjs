// Calls every tool of "scribe mcp" in each revision of the protocol. Run it through scripts/check-mcp.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";

const scribe = process.argv[2];
const message = "a | b; c=d\n] [ID: é 第一 \\n";

const calls = [
  ["set_project", { name: "billing" }],
  ["append_entry", { message, status: "success", meta: { tries: 3 } }],
  ["get_project", {}],
  ["list_projects", {}],
  ["read_recent", { n: 1 }],
  ["query_entries", { message: "第一" }],
  ["manage_docs", { action: "replace_section", doc: "architecture", section: "problem_statement", content: "Charges fail." }],
  ["generate_doc_templates", { project_name: "billing" }],
  ["rotate_log", { confirm: true }],
  ["get_rotation_history", {}],
  ["verify_rotation_integrity", {}],
  ["get_codebase_structure", {}],
  ["read_file", { path: "a.txt", mode: "page" }],
  ["search", { pattern: "one" }],
  ["edit_file", { path: "a.txt", old_string: "one", new_string: "two" }],
  ["next", { claim: true }],
  ["prime", {}],
  ["why", { path: "a.txt" }],
  ["scribe_doctor", {}],
  ["delete_project", { name: "billing", confirm: true }],
];

async function check(revision) {
  const cwd = mkdtempSync(join(dirname(scribe), "repository"));
  execFileSync("git", ["init", "--quiet"], { cwd });
  writeFileSync(join(cwd, "a.txt"), "one\n");
  const options = revision === "2026-07-28" ? { versionNegotiation: { mode: { pin: revision } } } : { supportedProtocolVersions: [revision] };
  const client = new Client({ name: "check", version: "1" }, options);
  await client.connect(new StdioClientTransport({ command: scribe, args: ["mcp"], cwd, env: process.env }));
  try {
    assert.equal(client.getNegotiatedProtocolVersion(), revision);
    const { tools } = await client.listTools();
    assert.deepEqual(tools.map((tool) => tool.name).sort(), calls.map(([name]) => name).sort());
    const refused = await client.callTool({ name: "append_entry", arguments: { message: "x", status: "great" } });
    assert.equal(refused.isError, true);
    for (const [name, args] of calls) {
      const result = await client.callTool({ name, arguments: { ...args, format: "both" } });
      assert.ok(!result.isError && result.structuredContent.ok && result.content[0].text, `${name}: ${JSON.stringify(result)}`);
      if (name === "read_recent" || name === "query_entries") {
        assert.equal(result.structuredContent.entries[0].message, message);
      }
    }
  } finally {
    await client.close();
  }
  console.log(`ok  ${revision}: ${calls.length} tools`);
}

for (const revision of ["2024-11-05", "2025-03-26", "2025-06-18", "2025-11-25", "2026-07-28"]) {
  await check(revision);
}
