// The server's features in the editor, with no other extension installed.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const { eventually } = require("./workbench.js");

const tests = {};

for (const { file, heading, list, folded, below, tree } of [
  { file: "menu.ohtml", heading: ">Today", list: "ul>", folded: /Rye|Walnut/, below: /Order at/, tree: /├─.*Spelt/s },
  {
    file: "order.hamlet",
    heading: ">Order for",
    list: "ul>",
    folded: /forall|<li>/,
    below: /Pick it/,
    tree: /└─ \$forall/,
  },
  {
    file: "Customers.curry",
    heading: ">{name}",
    list: "div",
    folded: /<h2>|Call/,
    below: /''/,
    tree: /└─.*htmlStruct/s,
  },
]) {
  tests[`a tree hover, a fold, a squiggle and its quick fix: ${file}`] = async (code) => {
    await code.openAt(file, list);
    await code.hover(tree);
    await code.keyboard.press("Escape");
    await code.expectFold(folded, below);

    await code.openAt(file, heading);
    assert.equal(await code.squiggles.count(), 0);
    await code.keyboard.insertText(' dir="rtk"');
    await code.squiggles.first().waitFor({ state: "attached" });
    for (let step = 0; step < 2; step++) await code.keyboard.press("ArrowLeft");
    const fix = code.page.locator(".action-widget .monaco-list-row.focused", { hasText: "rtl" });
    await code.pressUntil(["Control+Period"], fix);
    await code.keyboard.press("Enter");
    await code.expectText(/<h\d dir="rtl">/);
    await code.squiggles.first().waitFor({ state: "detached" });
  };
}

tests["a rule has a lens and a hover, and the lens follows the sample on disk"] = async (code) => {
  await code.openAt("Customers.curry", "honeOf (");
  await code.expectStatus("Curry (basic)");
  await code.expectLens(/2 matches in customers.xml/);
  await code.hover("Tobias Adler");
  const sample = `${code.folder}/customers.xml`;
  const original = fs.readFileSync(sample, "utf8");
  fs.writeFileSync(sample, original.replaceAll("email", "phone"));
  await code.expectLens(/3 matches/).finally(() => fs.writeFileSync(sample, original));
  await code.expectLens(/2 matches/);
};

tests["a file's warnings go when it is closed"] = async (code) => {
  await code.openAt("menu.ohtml", ">Today");
  await code.keyboard.insertText(' dir="rtk"');
  await code.expectProblems(1);
  await code.run("File: Save");
  await code.reset();
  const page = `${code.folder}/menu.ohtml`;
  await code.expectProblems(0).finally(() => fs.copyFileSync(`${__dirname}/../bakery/menu.ohtml`, page));
};

tests["a host file folds its own code beside the template"] = async (code) => {
  await code.openAt("Page.hs", "ul .loaves");
  await code.hover("$forall");
  await code.keyboard.press("Escape");
  await code.expectFold(/forall/, /<ul .loaves>[^]*\|\]/);
  await code.openAt("Page.hs", "where\n    go");
  await code.expectFold(/go acc/, /total prices/);
};

tests["comments toggle by the language at the cursor"] = async (code) => {
  for (const [file, text, commented] of [
    ["Page.hs", "<li>", /\$# <li>/],
    ["Page.hs", "total ::", /-- total ::/],
    ["Customers.curry", "<h2>", /<!-- <h2>\{name\} -->/],
  ]) {
    await code.openAt(file, text);
    // The line's language is known once it is coloured.
    await eventually(async () => {
      const line = code.editor.locator(".view-line", { hasText: text.split(" ")[0] }).first();
      assert.ok((await line.locator("span[class^=mtk]:not(.mtk1)").count()) > 0);
    });
    await code.keyboard.press("Control+Slash");
    await code.expectText(commented);
    await code.keyboard.press("Control+Z");
  }
};

tests["Enter goes to the content column"] = async (code) => {
  await code.openAt("loaves.oxml", "name>Rye");
  await code.hover("Rye");
  for (const key of ["Escape", "End", "Enter"]) await code.keyboard.press(key);
  await code.expectCursor(4, 11);
};

module.exports = { tests };
