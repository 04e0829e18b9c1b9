// One VS Code with fresh state, served on loopback and shown in headless Chromium.

const { execFileSync, spawn } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { chromium } = require("playwright-core");
const { Workbench } = require("./workbench.js");

const QUIET = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.editor.enablePreview": false,
  "workbench.editor.restoreViewState": false,
  "security.workspace.trust.startupPrompt": "never",
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "files.autoSave": "off",
  "remote.autoForwardPorts": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
};

const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

const START_TIMEOUT_MS = 120_000;

function addressOf(server) {
  return new Promise((resolve, reject) => {
    let printed = "";
    server.stdout.on("data", (chunk) => {
      const found = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec((printed += chunk));
      if (found) resolve(found[1]);
    });
    server.on("exit", (status) => reject(new Error(`code-server exited with ${status}: ${printed}`)));
    setTimeout(() => reject(new Error(`code-server did not start: ${printed}`)), START_TIMEOUT_MS).unref();
  });
}

/** Runs `work` on a workbench that has the .vsix installed and a copy of `project` open. */
async function withSession(options, work) {
  const { project = "bakery", settings = {}, files = {}, extensions = [], isTrusted = true, view = {} } = options;
  const state = fs.mkdtempSync(path.join(process.env.OFFSIDE_SCRATCH, "session-"));
  const folder = path.join(state, project);
  const write = (file, text) => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  };
  fs.cpSync(path.join(__dirname, "..", project), folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) write(path.join(folder, name), text);
  write(path.join(state, "user/User/settings.json"), JSON.stringify({ ...QUIET, ...settings }));
  write(path.join(state, "config.yaml"), "bind-addr: 127.0.0.1:0\nauth: none\ncert: false\n");

  const homes = { XDG_DATA_HOME: state, XDG_CONFIG_HOME: state, XDG_CACHE_HOME: state };
  const env = { ...process.env, ...homes, EXTENSIONS_GALLERY: "{}" };
  const command = [
    path.join(process.env.CODE_SERVER, "out/node/entry.js"),
    ...["--config", `${state}/config.yaml`, "--user-data-dir", `${state}/user`],
    ...["--extensions-dir", `${state}/extensions`, ...(isTrusted ? ["--disable-workspace-trust"] : [])],
    ...["--disable-telemetry", "--disable-update-check", "--disable-proxy", "--disable-getting-started-override"],
  ];
  const installs = [process.env.OFFSIDE_VSIX, ...extensions].flatMap((vsix) => ["--install-extension", vsix]);
  execFileSync(process.execPath, [...command, ...installs], { env, stdio: "pipe" });

  const server = spawn(process.execPath, command, { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  const stop = () => server.exitCode === null && process.kill(-server.pid, "SIGKILL");
  process.once("exit", stop);
  let browser;
  try {
    const address = await addressOf(server);
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: CHROMIUM_FLAGS });
    const permissions = ["clipboard-read", "clipboard-write"];
    const page = await browser.newPage({
      viewport: { width: 1400, height: 900 },
      locale: "en-US",
      permissions,
      ...view,
    });
    await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`, { timeout: START_TIMEOUT_MS });
    await page.locator(".explorer-item").first().waitFor({ timeout: START_TIMEOUT_MS });
    await work(new Workbench(page, folder));
  } finally {
    await browser?.close();
    process.off("exit", stop);
    stop();
  }
}

for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

module.exports = { withSession };
