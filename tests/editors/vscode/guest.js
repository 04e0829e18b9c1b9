// Beside stand-ins for the Curry, Haskell and Yesod extensions, in a workspace that is not trusted.

const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const path = require("node:path");
const { eventually } = require("./workbench.js");

function options() {
  const vsix = path.join(process.env.OFFSIDE_SCRATCH, "neighbour.vsix");
  const flags = ["--no-dependencies", "--allow-missing-repository", "--skip-license", "--out", vsix];
  execFileSync("vsce", ["package", ...flags], { cwd: path.join(__dirname, "neighbour"), stdio: "pipe" });
  return {
    extensions: [vsix],
    isTrusted: false,
    settings: { "files.associations": { "*.hamlet": "yesod.hamlet", "routes.txt": "yesod.routes" } },
    files: {
      "routes.txt": "/loaf LoafR get\n",
      ".vscode/settings.json": JSON.stringify({ "offside.server.path": "/no/such/server" }),
    },
  };
}

const tests = {};

tests["an untrusted workspace cannot name the server, and all else works"] = async (code) => {
  await code.open("Customers.curry");
  await code.expectStatus("Restricted Mode");
  await code.expectLens(/2 matches/);
};

tests["blocks are coloured inside the hosts' own grammars"] = async (code) => {
  const colour = (text) => code.editor.locator(".view-line span span", { hasText: text }).first().getAttribute("class");
  for (const [file, language, tag] of [
    ["Customers.curry", "Curry", /^h2$/],
    ["Page.hs", "Haskell", /^li$/],
  ]) {
    await code.open(file);
    await eventually(async () => assert.notEqual(await colour(tag), "mtk1"));
    // Only the neighbour's grammars set this word in italics.
    await eventually(async () => assert.match(await colour(/^import$/), /mtki/));
    await code.expectStatus(language);
  }
};

tests["the Haskell extension keeps its folds and its formatter"] = async (code) => {
  await code.openAt("Page.hs", "ul .loaves");
  await code.hover("$forall");
  await code.keyboard.press("Escape");
  await code.expectFold(/forall/, /<ul .loaves>/);
  await code.goTo(2, 1);
  await code.expectFold(/import/, /module Page[^]*page ::/);
  await code.run("Format Document");
  await code.expectText(/^-- formatted by the neighbour/);
};

tests["the Yesod extension's languages are served"] = async (code) => {
  await code.openAt("order.hamlet", "ul>");
  await code.expectStatus("Yesod Hamlet");
  await code.hover("$forall");
  await code.open("routes.txt");
  await code.expectStatus("Yesod - Routes");
  await code.squiggles.first().waitFor({ state: "attached" });
};

module.exports = { options, tests };
