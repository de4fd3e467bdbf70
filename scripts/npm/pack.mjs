// Packs the npm tarballs of a release: a launcher, and the programs for each platform. scripts/release runs it as
//
//     node pack.mjs DIST VERSION EXTRAS GOOS/GOARCH=FOLDER...
//
// NPM_SCOPE, such as @acme, names the packages for a registry in which you own that scope.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

const [dist, version, extras, ...builds] = process.argv.slice(2);
const scope = process.env.NPM_SCOPE;
const launcherName = `${scope || "@scribe-local"}/scribe`;
const nodeNames = { windows: "win32", amd64: "x64" };

// pack makes a tarball of a manifest, some of the extras, and what fill puts in the package's folder.
function pack(file, manifest, extraNames, fill) {
  const folder = mkdtempSync(join(tmpdir(), "scribe-npm-"));
  try {
    const common = { version, license: "MIT", private: !scope };
    writeFileSync(join(folder, "package.json"), JSON.stringify({ name: manifest.name, ...common, ...manifest }, null, 2) + "\n");
    for (const name of extraNames) {
      cpSync(join(extras, name), join(folder, name), { recursive: true });
    }
    mkdirSync(join(folder, "bin"));
    fill(folder);

    const packed = execFileSync("npm", ["pack", "--loglevel=error", "--pack-destination", dist], { cwd: folder, encoding: "utf8" });
    renameSync(join(dist, packed.trim()), join(dist, file));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

// packPlatform returns the name of the package that it packs.
function packPlatform(build) {
  const [, system, architecture, programs] = build.match(/^(\w+)\/(\w+)=(.*)$/s);
  const os = nodeNames[system] ?? system;
  const cpu = nodeNames[architecture] ?? architecture;
  const manifest = {
    name: `${launcherName}-${os}-${cpu}`,
    description: `The programs of scribe for ${os} on ${cpu}`,
    os: [os],
    cpu: [cpu],
    preferUnplugged: true, // Yarn would otherwise keep the programs in a zip file.
  };

  pack(`scribe_${version}_npm_${system}_${architecture}.tgz`, manifest, ["LICENSE", "NOTICES"], (folder) => {
    cpSync(programs, join(folder, "bin"), { recursive: true });
  });
  return manifest.name;
}

// commands returns each command's name, and the program that it runs.
function commands() {
  const programs = readdirSync(builds[0].replace(/^.*?=/, "")).map((file) => basename(file, ".exe"));
  const links = readFileSync(new URL("../links.txt", import.meta.url), "utf8").split("\n").filter((line) => /^\w/.test(line));
  return [...programs.map((program) => [program, program]), ...links.map((line) => line.split(/\s+/))];
}

// dependOn makes npm fetch the right platform's package by its name, if the scope is yours. Otherwise a stranger
// could publish under those names, so npm must not even look them up. It ignores a peer that has only metadata,
// and the stricter package managers let the launcher use such a peer.
function dependOn(names) {
  const each = (value) => Object.fromEntries(names.map((name) => [name, value]));
  if (scope) {
    return { optionalDependencies: each(version) };
  }
  return { peerDependenciesMeta: each({ optional: true }) };
}

function packLauncher(platformNames) {
  const manifest = {
    name: launcherName,
    description: "The record of engineering work, kept in the repository: a command line and an MCP server",
    bin: Object.fromEntries(commands().map(([name]) => [name, `bin/${name}.js`])),
    engines: { node: ">=18" },
    ...dependOn(platformNames),
  };

  pack(`scribe_${version}_npm.tgz`, manifest, ["LICENSE", "README.md", "docs", "plugins"], (folder) => {
    cpSync(new URL("launch.js", import.meta.url), join(folder, "launch.js"));

    // Each command has a file of its own, since on Windows a script cannot see the name that it was called by.
    for (const [name, program] of commands()) {
      const script = `#!/usr/bin/env node\nrequire("../launch.js")("${program}", "${name}");\n`;
      writeFileSync(join(folder, "bin", `${name}.js`), script, { mode: 0o755 });
    }
  });
}

packLauncher(builds.map(packPlatform));
