// The scenes of the manual's pictures.

const path = require("node:path");
const { withSession } = require("./session.js");

const folder = process.argv[2];

/** Time for colours, hints and animations, which nothing announces. */
const SETTLE_MS = 2500;

const settings = (theme) => ({
  "workbench.colorTheme": theme,
  "workbench.activityBar.location": "hidden",
  "window.autoDetectColorScheme": false,
  "breadcrumbs.enabled": false,
  "editor.fontFamily": "JetBrains Mono",
  "editor.fontSize": 13,
  "editor.cursorBlinking": "solid",
  "editor.lightbulb.enabled": "off",
  "editor.occurrencesHighlight": "off",
});

async function shoot(code, name) {
  await code.page.mouse.move(0, 0);
  await code.page.waitForTimeout(SETTLE_MS);
  await code.page.locator(".part.editor").screenshot({ path: path.join(folder, name) });
}

async function scenes(theme, play) {
  const view = { viewport: { width: 1160, height: 700 }, deviceScaleFactor: 1.5 };
  await withSession({ settings: settings(theme), view }, async (code) => {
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
  await code.openAt("Customers.curry", '"entry"');
  await code.expectLens(/2 matches/);
  await code.openPreview();
  await code.panel.locator("table").waitFor();
  await shoot(code, "pattern-preview.png");
  await code.reset();

  await code.openAt("order.hamlet", ">choose more");
  await code.keyboard.insertText(' dir="rtk"');
  await code.squiggles.first().waitFor({ state: "attached" });
  await code.openAt("order.hamlet", "section");
  await code.hover("$forall");
  await shoot(code, "tree-hover.png");
}

async function main() {
  await scenes("Light Modern", light);
  await scenes("Dark Modern", dark);
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
