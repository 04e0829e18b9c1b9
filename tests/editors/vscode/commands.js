// The commands and the settings.

const fs = require("node:fs");

const tests = {};

tests["a chosen sample outlasts a restart of the server"] = async (code) => {
  const entry = "<entry><name>Ada</name><phone>555-0100</phone></entry>";
  fs.writeFileSync(`${code.folder}/one.xml`, entry);
  await code.openAt("Customers.curry", "deepXml");
  await code.expectLens(/2 matches/);
  await code.run("Offside: Choose Sample…");
  await code.pick("one.xml");
  await code.expectLens(/1 match in one.xml/);
  await code.run("Offside: Restart Server");
  await code.openPreview();
  fs.writeFileSync(`${code.folder}/one.xml`, `<all>${entry.repeat(4)}</all>`);
  await code.expectIn(code.panel.locator("header"), /4 matches in one.xml/);
  await code.expectLens(/4 matches in one.xml/);
  await code.run("Offside: Choose Sample…");
  await code.page.locator(".quick-input-list").getByText("Use the file's own samples").click();
  await code.expectLens(/2 matches in customers.xml/);
};

tests["HTML is pasted as layout markup and as Hamlet"] = async (code) => {
  const html = '<ol class="steps">\n<li>Mix</li>\n<li>Bake</li>\n</ol>';
  for (const [file, place, pasted] of [
    ["menu.ohtml", "<h2>", /^ {2}<ol class="steps">\n {4}<li>Mix\n {4}<li>Bake/m],
    ["order.hamlet", "<p>Nothing", /^ {4}<ol \.steps>\n {6}<li>Mix\n {6}<li>Bake/m],
  ]) {
    await code.openAt(file, place);
    await code.page.evaluate((text) => navigator.clipboard.writeText(text), html);
    await code.run("Offside: Paste HTML as Layout Markup");
    await code.expectText(pasted);
  }
};

tests["a setting names another server, and a missing one gets a helpful message"] = async (code) => {
  const setServer = (program) => {
    fs.mkdirSync(`${code.folder}/.vscode`, { recursive: true });
    fs.writeFileSync(`${code.folder}/.vscode/settings.json`, JSON.stringify({ "offside.server.path": program }));
  };
  await code.openAt("Customers.curry", "deepXml");
  await code.openPreview();
  await code.expectIn(code.panel.locator("header"), /2 matches/);
  setServer("tools/offside");
  await code.expectIn(code.page.locator(".notification-toast"), /tools\/offside" was not found. Correct the setting/);
  await code.expectIn(code.panel.locator("header"), /server is not running/);
  setServer(process.env.OFFSIDE_BIN);
  await code.expectIn(code.panel.locator("header"), /2 matches/);
};

module.exports = { tests };
