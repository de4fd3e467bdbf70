// Calls every tool of "scribe mcp" in each revision of the protocol, and checks how the server behaves while it works.
// Run it through scripts/check-mcp.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";

const scribe = process.argv[2];
const message = "a | b; c=d\n] [ID: é 第一 \\n";

// Each has a tool, its arguments and a check of its reply.
const calls = [
  ["set_project", { name: "billing" }],
  ["append_entry", { message, status: "success", meta: { tries: 3 } }],
  ["get_project", {}, (reply) => assert.equal(reply.project.meta.log_entry_counts.progress, 1)],
  ["list_projects", {}],
  ["read_recent", { n: 1 }, (reply) => assert.equal(reply.entries[0].message, message)],
  ["query_entries", { message: "第一" }, (reply) => assert.equal(reply.entries[0].message, message)],
  ["manage_docs", { action: "replace_section", doc: "architecture", section: "problem_statement", content: "Charges fail." }],
  ["read_doc", { doc: "architecture", section: "problem_statement" }, (reply) => assert.match(reply.content, /Charges fail/)],
  ["generate_doc_templates", { project_name: "billing" }],
  ["rotate_log", { confirm: true }, (reply) => assert.equal(reply.integrity_verified, true)],
  ["get_rotation_history", {}],
  ["verify_rotation_integrity", {}],
  ["get_codebase_structure", {}],
  ["read_file", { path: "a.txt", mode: "page" }],
  ["search", { pattern: "one" }],
  ["edit_file", { path: "a.txt", old_string: "one", new_string: "two" }],
  ["next", { claim: true }],
  ["prime", {}],
  ["why", { path: "a.txt" }],
  ["where", { task: "retry failed charges", n: 3 }, (reply) => assert.equal(reply.files[0].symbols[0].name, "RetryCharge")],
  ["scribe_doctor", {}],
  ["delete_project", { name: "billing", confirm: true }],
];

function newRepository() {
  const cwd = mkdtempSync(join(dirname(scribe), "repository"));
  execFileSync("git", ["init", "--quiet"], { cwd });
  writeFileSync(join(cwd, "a.txt"), "one\n");
  writeFileSync(join(cwd, "charge.go"), "package charge\n\nfunc RetryCharge() {}\n");
  return cwd;
}

// Runs a check against a new server. Whatever the client cannot make sense of fails it.
async function withServer({ revision, cwd = newRepository(), flags = [], env = {} }, check) {
  const hasHandshake = revision !== "2026-07-28";
  const options = hasHandshake ? { supportedProtocolVersions: [revision] } : { versionNegotiation: { mode: { pin: revision } } };
  const client = new Client({ name: "check", version: "1" }, options);
  const errors = [];
  client.onerror = (error) => errors.push(error);

  const inherited = { ...process.env, CLAUDE_PROJECT_DIR: "" };
  await client.connect(new StdioClientTransport({ command: scribe, args: ["mcp", ...flags], cwd, env: { ...inherited, ...env } }));
  const call = async (name, args, callOptions) => {
    const result = await client.callTool({ name, arguments: { ...args, format: "both" } }, callOptions);
    assert.ok(!result.isError && result.structuredContent.ok && result.content[0].text, `${name}: ${JSON.stringify(result)}`);
    return result.structuredContent;
  };

  try {
    assert.equal(client.getNegotiatedProtocolVersion(), revision);
    await check({ client, call, cwd });
    assert.deepEqual(errors, []);
  } finally {
    await client.close();
  }
}

function checkEveryTool(revision) {
  return withServer({ revision }, async ({ client, call }) => {
    const { tools } = await client.listTools();
    assert.deepEqual(tools.map((tool) => tool.name).sort(), calls.map(([name]) => name).sort());
    assert.ok(JSON.stringify(tools).length <= 20_000);
    for (const { name, annotations } of tools) {
      assert.equal(annotations.openWorldHint, false, name);
      assert.equal(typeof annotations.idempotentHint, "boolean", name);
    }

    const refused = await client.callTool({ name: "append_entry", arguments: { message: "x", status: "great" } });
    assert.equal(refused.isError, true);
    await assert.rejects(client.callTool({ name: "open_bug", arguments: {} }), /append_entry with status=bug/);

    for (const [name, args, check] of calls) {
      const reply = await call(name, args);
      check?.(reply);
    }
  });
}

function checkDailyLoop(revision) {
  return withServer({ revision, flags: ["--tools", "core"] }, async ({ client, call }) => {
    const { tools } = await client.listTools();
    assert.ok(JSON.stringify(tools).length <= 8000);
    assert.equal(tools.find((tool) => tool.name === "read_doc").annotations.readOnlyHint, true);
    await assert.rejects(client.callTool({ name: "rotate_log", arguments: {} }), /core/);

    await call("set_project", { name: "billing" });
    await call("manage_docs", { action: "add_checklist_item", section: "phase_1", content: "Retry charges" });
    assert.equal((await call("next", { claim: true })).items[0].text, "Retry charges");

    const first = await call("append_entry", { message: "Poll", status: "decision", why: "Simple", about: ["charge.go"] });
    await call("append_entry", { message: "Use a queue", status: "decision", supersedes: [first.id] });
    const { decisions } = await call("query_entries", { decisions: "standing" });
    assert.deepEqual(decisions.map((decision) => decision.message), ["Use a queue"]);

    const bug = await call("append_entry", { message: "Paid twice", status: "bug" });
    assert.ok((await call("append_entry", { message: "Fixed", closes: bug.id })).closed_bug);
    await call("append_entry", { message: "Stopping", next: "Test the queue" });
    assert.match(JSON.stringify(await call("prime", {})), /Test the queue/);
  });
}

// A search waits for an embeddings server on this machine, which answers only when told to.
async function checkSlowCall(revision) {
  const { promise: released, resolve: release } = deferred();
  const embeddings = createServer(async (_, response) => {
    await released;
    response.writeHead(400).end();
  });
  await once(embeddings.listen(0, "127.0.0.1"), "listening");
  const env = { SCRIBE_EMBEDDINGS_URL: `http://127.0.0.1:${embeddings.address().port}/v1`, SCRIBE_EMBEDDINGS_MODEL: "slow" };

  try {
    await withServer({ revision, env }, async ({ client, call, cwd }) => {
      await call("set_project", { name: "billing" });
      await call("append_entry", { message: "Retry charges" });

      const { promise: progressed, resolve: onprogress } = deferred();
      const slow = call("read_doc", { query: "charges" }, { onprogress });
      const cancel = new AbortController();
      const edit = call("edit_file", { path: "a.txt", old_string: "one", new_string: "two", dry_run: false }, { signal: cancel.signal });
      assert.ok((await Promise.race([progressed, slow])).progress > 0);

      cancel.abort();
      await assert.rejects(edit);
      await (revision === "2026-07-28" ? client.listTools() : client.ping()); // The newest revision has no ping.

      release();
      await slow;
      await call("read_recent", {});
      assert.equal(readFileSync(join(cwd, "a.txt"), "utf8"), "one\n");
    });
  } finally {
    embeddings.closeAllConnections();
    embeddings.close();
  }
}

function deferred() {
  let resolve;
  const promise = new Promise((settle) => (resolve = settle));
  return { promise, resolve };
}

function checkSurroundings(revision) {
  const project = newRepository();
  const cwd = mkdtempSync(join(dirname(scribe), "unrelated"));
  const env = { CLAUDE_PROJECT_DIR: project, SCRIBE_STORAGE_BACKEND: "postgres" };
  writeFileSync(join(project, "long.txt"), "a line\n".repeat(50_000));

  return withServer({ revision, cwd, env }, async ({ call }) => {
    assert.match((await call("set_project", { name: "billing" })).warnings.join(), /scribe team push/);
    assert.ok(existsSync(join(project, ".scribe")) && !existsSync(join(cwd, ".scribe")));

    const reading = await call("read_file", { path: "long.txt", mode: "full" });
    assert.ok(JSON.stringify(reading).length <= 35_000 && reading.next_line > 1);
  });
}

for (const revision of ["2024-11-05", "2025-03-26", "2025-06-18", "2025-11-25", "2026-07-28"]) {
  for (const check of [checkEveryTool, checkDailyLoop, checkSlowCall, checkSurroundings]) {
    await check(revision);
  }
  console.log(`ok  ${revision}: ${calls.length} tools, the core tools, progress and cancellation`);
}
