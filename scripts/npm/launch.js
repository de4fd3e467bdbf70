// Runs one of scribe's programs from the package for this platform. The standard streams, signals and exit code are the program's own.
"use strict";

const { spawn } = require("node:child_process");
const { constants } = require("node:os");
const { delimiter, dirname, join } = require("node:path");
const launcher = require("./package.json");

const isWindows = process.platform === "win32";

function fail(code, message, hint) {
  console.error(`scribe: ${message}\nhint: ${hint}`);
  process.exit(code);
}

// programFolder returns the folder that holds the programs for this platform.
function programFolder() {
  const name = `${launcher.name}-${process.platform}-${process.arch}`;
  const hint = `install ${name} ${launcher.version} together with ${launcher.name}, and without --omit=optional`;

  let manifest;
  try {
    manifest = require.resolve(`${name}/package.json`);
  } catch {
    fail(127, `the package with the programs for ${process.platform} on ${process.arch} is not installed`, hint);
  }

  const { version } = require(manifest);
  if (version !== launcher.version) {
    fail(127, `the programs are of version ${version}, and their launcher is of ${launcher.version}`, hint);
  }
  return join(dirname(manifest), "bin");
}

function passSignals(child) {
  // Windows sends Ctrl-C to the program too, and kill would end it before it could tidy up.
  if (isWindows) {
    process.on("SIGINT", () => {});
    process.on("SIGBREAK", () => {});
    return;
  }

  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGALRM"]) {
    process.on(signal, () => child.kill(signal));
  }
}

// endLike ends this process as the program ended, since a shell tells a signal from an exit code.
function endLike(code, signal) {
  if (signal === null) {
    process.exit(code);
  }

  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  process.exit(128 + constants.signals[signal]); // Node.js ignores some signals, such as SIGPIPE.
}

// launch runs a program under a name, by which it may tell what to do.
module.exports = function launch(program, name) {
  const folder = programFolder();
  const file = join(folder, isWindows ? `${program}.exe` : program);

  // So "scribe team" and git's hooks find the programs of this version, with no second launcher between.
  process.env.PATH = process.env.PATH ? folder + delimiter + process.env.PATH : folder;

  const child = spawn(file, process.argv.slice(2), { argv0: name, stdio: "inherit" });
  child.on("error", (error) => fail(126, `cannot run ${file}: ${error.code}`, "install the packages again"));
  child.on("exit", endLike);
  passSignals(child);
};
