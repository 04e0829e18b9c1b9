// Builds the .vsix for this machine's platform, with the server bundled.
// Usage: node package.mjs [--binary PROGRAM] [--out FILE]

import { spawnSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, mkdirSync, rmSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const here = dirname(fileURLToPath(import.meta.url));
const root = join(here, "../..");
const isWindows = process.platform === "win32";

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

/** Runs a program in this folder, and returns its output. */
function run(program, args, options = {}) {
  const stdio = ["ignore", "pipe", "inherit"];
  const { error, status, stdout } = spawnSync(program, args, { cwd: here, stdio, maxBuffer: Infinity, ...options });
  if (error) fail(`cannot run ${program}: ${error.message}`);
  if (status !== 0) fail(`${program} ${args.join(" ")} failed\n${stdout}`);
  return stdout.toString();
}

function buildServer() {
  const format = "--message-format=json-render-diagnostics";
  const messages = run("cargo", ["build", "--release", "--locked", "-p", "offside", "--bin", "offside", format]);
  const built = messages.trim().split("\n").map(JSON.parse);
  return built.findLast((message) => message.executable).executable;
}

function installPackages() {
  const [lock, installed] = [join(here, "package-lock.json"), join(here, "node_modules/.package-lock.json")];
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(lock).mtimeMs) return;
  run("npm", ["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"], { shell: isWindows });
}

function options() {
  try {
    return parseArgs({ options: { binary: { type: "string" }, out: { type: "string" } } }).values;
  } catch (error) {
    return fail(`${error.message}\nusage: node package.mjs [--binary PROGRAM] [--out FILE]`);
  }
}

const { binary = buildServer(), out = join(root, "dist/offside.vsix") } = options();
if (!existsSync(binary)) fail(`${binary} does not exist`);
installPackages();
run(process.execPath, ["build.mjs"]);

const packed = join(here, "server", isWindows ? "offside.exe" : "offside");
rmSync(dirname(packed), { recursive: true, force: true });
mkdirSync(dirname(packed));
copyFileSync(binary, packed);
chmodSync(packed, 0o755);
copyFileSync(join(root, "LICENSE"), join(here, "LICENSE"));

mkdirSync(dirname(resolve(out)), { recursive: true });
const target = ["--target", `${process.platform}-${process.arch}`, "--out", resolve(out)];
const flags = ["--no-dependencies", "--allow-missing-repository", "--no-rewrite-relative-links"];
run(process.execPath, ["node_modules/@vscode/vsce/vsce", "package", ...target, ...flags]);
console.log(`Install it with: code --install-extension ${out}`);
