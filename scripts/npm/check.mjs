// Checks the launcher that npm has installed in a folder. Run it through scripts/check-npm.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";

const cwd = process.argv[2];
const bin = join(cwd, "node_modules", ".bin");
const message = "a | b; \"c\" $HOME\né 第一";
const limit = { timeout: 120_000 };

function scribe(args, input) {
  return spawnSync(join(bin, "scribe"), args, { cwd, input, encoding: "utf8" });
}

function lastMessage() {
  return JSON.parse(scribe(["log", "recent", "-n", "1", "--json"]).stdout).entries[0].message;
}

execFileSync("git", ["init", "--quiet"], { cwd });
assert.equal(scribe(["init", "billing"]).status, 0);

for (const [command, ...args] of [["npx", "--offline", "--no-install", "scribe", "mcp"], [join(bin, "scribe-server")]]) {
  test(`npm's client drives ${[command, ...args].join(" ")}`, limit, async () => {
    const client = new Client({ name: "check", version: "1" });
    await client.connect(new StdioClientTransport({ command, args, cwd, env: process.env }));
    try {
      const { tools } = await client.listTools();
      assert.ok(tools.some((tool) => tool.name === "append_entry"));

      const result = await client.callTool({ name: "append_entry", arguments: { message: command + message } });
      assert.ok(!result.isError, JSON.stringify(result));
    } finally {
      await client.close();
    }
    assert.equal(lastMessage(), command + message);
  });
}

test("arguments and the standard input reach the program", () => {
  assert.equal(scribe(["log", "append", `argument ${message}`]).status, 0);
  assert.equal(lastMessage(), `argument ${message}`);

  assert.equal(scribe(["log", "append", "-"], `input ${message}`).status, 0);
  assert.equal(lastMessage(), `input ${message}`);
});

test("exit codes and errors come back", () => {
  assert.equal(scribe(["doc", "show", "absent"]).status, 1);
  assert.equal(scribe(["run", "--", "sh", "-c", "exit 42"]).status, 42);

  const wrong = scribe(["log", "--absent"]);
  assert.equal(wrong.status, 2);
  assert.match(wrong.stderr, /absent/);
});

test("a signal reaches the program, which chooses the exit code", limit, async () => {
  const script = "trap 'kill $!; exit 7' TERM; sleep 60 & echo ready; wait";
  const launcher = spawn(join(bin, "scribe"), ["run", "--", "sh", "-c", script], { cwd, stdio: ["ignore", "pipe", "ignore"] });
  await once(launcher.stdout, "data");

  launcher.kill("SIGTERM");
  assert.deepEqual(await once(launcher, "exit"), [7, null]);
});

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  test(`${signal} ends the server, and then the launcher`, limit, async () => {
    const launcher = spawn(join(bin, "scribe-server"), { cwd, stdio: ["pipe", "pipe", "inherit"] });
    launcher.stdin.write('{"jsonrpc": "2.0", "id": 1, "method": "ping"}\n');
    await once(launcher.stdout, "data");

    launcher.kill(signal);
    assert.deepEqual(await once(launcher, "close"), [null, signal]);
  });
}

test("without the platform's package, the launcher says what to install", () => {
  const modules = join(cwd, "node_modules");
  const scope = readdirSync(modules).find((name) => name.startsWith("@"));
  const name = `${scope}/scribe-${process.platform}-${process.arch}`;
  rmSync(join(modules, name), { recursive: true });

  const result = scribe(["--version"]);
  assert.equal(result.status, 127);
  assert.ok(result.stderr.includes(`hint: install ${name}`), result.stderr);
});
