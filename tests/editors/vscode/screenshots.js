// The scenes of the manual's pictures.

const path = require("node:path");
const { withSession } = require("./session.js");

const folder = process.argv[2];

/** How long to wait for colours, hints and animations, which have no event to wait for. */
const SETTLE_MS = 2500;

const CARD = `card :: String -> String -> [BaseHtml]
card from to = \`\`html
  <footer>
    <open-hours><p>From {from} to <b>{to}''
`;

const settings = (theme) => ({
  "workbench.colorTheme": theme,
  "workbench.activityBar.location": "hidden",
  "window.autoDetectColorScheme": false,
  "breadcrumbs.enabled": false,
  "editor.fontFamily": "JetBrains Mono",
  "editor.fontSize": 13,
  "editor.cursorBlinking": "solid",
  "editor.hover.above": false,
  "editor.lightbulb.enabled": "off",
  "editor.occurrencesHighlight": "off",
});

async function shoot(code, name) {
  await code.page.mouse.move(0, 0);
  await code.page.waitForTimeout(SETTLE_MS);
  await code.page.locator(".part.editor").screenshot({ path: path.join(folder, name) });
}

async function scenes(theme, play, options = { files: { "Card.curry": CARD } }) {
  const view = { viewport: { width: 1160, height: 690 }, deviceScaleFactor: 1.5 };
  await withSession({ settings: settings(theme), view, ...options }, async (code) => {
    await code.run("View: Toggle Primary Side Bar Visibility");
    await play(code);
  });
}

async function light(code) {
  await code.openAt("menu.ohtml", "li>Spelt");
  await code.openPreview();
  await code.renderedPage.getByText("Harbour Bakery").waitFor();
  await code.panel.getByText("Generated HTML").click();
  await code.openAt("menu.ohtml", "li>Spelt");
  await shoot(code, "template-preview.png");
}

async function dark(code) {
  await code.page.setViewportSize({ width: 1160, height: 540 });
  await code.openAt("Customers.curry", '"entry"');
  await code.expectLens(/2 matches/);
  await code.openPreview();
  await code.panel.locator("table").waitFor();
  await shoot(code, "pattern-preview.png");
  await code.reset();

  await code.page.setViewportSize({ width: 900, height: 440 });
  await code.openAt("Card.curry", "pen-hours");
  await code.squiggles.first().waitFor({ state: "attached" });
  await code.hover(/currypp.*└─/s);
  await shoot(code, "tree-hover.png");
}

async function yesod(code) {
  await code.page.setViewportSize({ width: 1160, height: 340 });
  await code.open("config/routes");
  await code.run("View: Split Editor Right");
  await code.openAt("templates/crossing.hamlet", "CrossingR");
  await code.expectText(/Book a seat/);
  await code.expectLens(/Used in/);
  await code.hover("/crossing/#Int");
  await shoot(code, "yesod.png");
}

async function main() {
  await scenes("Light Modern", yesod, { project: "ferry" });
  await scenes("Light Modern", light);
  await scenes("Dark Modern", dark);
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
