// The live preview.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const http = require("node:http");
const { once } = require("node:events");

const tests = {};

for (const { file, word, before, after, generated } of [
  { file: "menu.ohtml", word: "Spelt", before: /Harbour Bakery/, after: /Fresh Spelt/, generated: ".markup" },
  {
    file: "order.hamlet",
    word: "Order for",
    before: /Rye\nSpelt/,
    after: /Fresh Order for Nele/,
    generated: ".markup",
  },
  { file: "Customers.curry", word: "Call", before: /Call \{phone\}/, after: /Fresh Call/, generated: ".code" },
]) {
  tests[`a template's preview follows an edit: ${file}`] = async (code) => {
    await code.openAt(file, word);
    await code.openPreview();
    await code.expectIn(code.renderedPage.locator("body"), before);
    await code.keyboard.type("Fresh ");
    await code.expectIn(code.renderedPage.locator("body"), after);
    await code.expectIn(code.panel.locator(".tree .current"), /Fresh/);
    await code.expectIn(code.panel.locator(generated), /Fresh/);
  };
}

tests["a click in the tree or the page goes to the source"] = async (code) => {
  await code.openAt("menu.ohtml", "<main>");
  await code.openPreview();
  await code.panel.locator(".tree .row", { hasText: /^h1$/ }).click();
  await code.expectCursor(9, 3);
  await code.renderedPage.getByText("4.80").click();
  await code.expectCursor(15, 25);
  await code.expectIn(code.renderedPage.locator("[data-offside-current]"), /^4.80$/);
};

tests["a pattern's preview opens from its lens, and follows an edit to the nearest miss"] = async (code) => {
  await code.open("Customers.curry");
  await code.editor.locator(".codelens-decoration a", { hasText: "2 matches" }).click();
  await code.expectIn(code.panel.locator("table"), /Nele Voss[^]*\("Tobias Adler", "555-0102"\)/);
  await code.expectIn(code.panel.locator("mark.match"), /^entry\nentry$/);
  await code.openAt("Customers.curry", 'phone" [');
  await code.keyboard.type("x");
  await code.expectIn(code.panel.locator("header"), /no match[^]*xphone/);
  await code.panel.locator("mark.miss").waitFor();
  await code.keyboard.press("Backspace");
  await code.panel.locator("tr", { hasText: "Tobias" }).click();
  await code.editor.and(code.page.locator('[data-uri$="/customers.xml"]')).waitFor();
  await code.expectCursor(10, 4);
  await code.keyboard.type("x");
  await code.expectIn(code.panel.locator("header"), /customers.xml:\d+/);
};

tests["a long table is truncated, and links to all results"] = async (code) => {
  const items = Array.from({ length: 230 }, (_, index) => `<n>${index}</n>`);
  fs.writeFileSync(`${code.folder}/many.xml`, `<all>${items.join("\n")}</all>`);
  const query = 'GOAL var X FROM in{ resource{ "file:many.xml" }, all{{ n{ var X } }} } END';
  fs.writeFileSync(`${code.folder}/many.xcerpt`, `# ${"🥖".repeat(30)}\n${query}`);
  await code.openAt("many.xcerpt", "var X");
  await code.openPreview();
  await code.panel.getByText("Show 30 more").click();
  await code.expectIn(code.page.locator(".editor-instance .view-lines"), /230 matches in many.xml/);
};

tests["no script of a template or a sample runs, and nothing remote loads"] = async (code) => {
  let connections = 0;
  const site = http.createServer((_, response) => response.end()).on("connection", () => connections++);
  await once(site.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${site.address().port}/`;
  const logged = [];
  code.page.on("console", (message) => logged.push(message.text()));
  const script = "console.log('it ' + 'ran')";
  const active = `<script>${script}</script><img src="${url}a" onerror="${script}"/><svg onload="${script}"></svg>`;
  const lines = [
    active,
    `<link rel="preconnect" href="${url}"/><link rel="stylesheet" href="${url}b"/><script src="${url}c"></script>`,
    `<meta http-equiv="refresh" content="0; url=${url}d"/><iframe src="${url}e"></iframe>`,
    `<style>@import "${url}f";</style><video src="${url}g" poster="${url}h"></video>`,
    `<p style="background: url(${url}i)" onclick="${script}"><a href="${url}j">away</a></p>`,
    `<form action="${url}k"><button>send</button></form>`,
  ];
  fs.writeFileSync(`${code.folder}/active.ohtml`, lines.join("\n"));
  fs.writeFileSync(`${code.folder}/active.xml`, `<page>${active}</page>`);
  const query = 'GOAL all var X FROM in{ resource{ "file:active.xml" }, page{{ var X }} } END';
  fs.writeFileSync(`${code.folder}/active.xcerpt`, query);
  try {
    await code.openAt("active.ohtml", "away");
    await code.openPreview();
    for (const control of ["away", "send"]) await code.renderedPage.getByText(control).click();
    await code.openAt("active.ohtml", "away");
    await code.keyboard.type("still ");
    await code.renderedPage.getByText("still away").waitFor();
    await code.openAt("active.xcerpt", "var X");
    for (const section of [".samples", ".results"]) await code.expectIn(code.panel.locator(section), /<script>console/);
    assert.equal(await code.panel.locator("main script, main img, main svg").count(), 0);
    assert.deepEqual([connections, logged.includes("it ran")], [0, false]);

    // The same lines in an ordinary page do run and load, which shows that the test can fail.
    const plain = await code.page.context().browser().newPage();
    const hasRun = plain.waitForEvent("console", (message) => message.text() === "it ran");
    await plain.goto(url);
    await Promise.all([hasRun, plain.setContent(active)]);
    await plain.close();
    assert.ok(connections > 0);
  } finally {
    site.close().closeAllConnections();
  }
};

module.exports = { tests };
