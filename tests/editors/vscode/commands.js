// The commands and the settings.

const fs = require("node:fs");

function configure(code, settings) {
  fs.mkdirSync(`${code.folder}/.vscode`, { recursive: true });
  fs.writeFileSync(`${code.folder}/.vscode/settings.json`, JSON.stringify(settings));
}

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

tests["a setting allows samples outside the workspace"] = async (code) => {
  fs.writeFileSync(`${code.folder}/../outside.xml`, "<a/>");
  fs.writeFileSync(`${code.folder}/outside.xcerpt`, 'GOAL b FROM in{ resource{ "file:../outside.xml" }, a } END');
  await code.open("outside.xcerpt");
  await code.expectLens(/sampleFolders/);
  configure(code, { "offside.sampleFolders": [".."] });
  await code.expectLens(/1 match in outside.xml/);
};

tests["a setting changes the level of the log in the output channel"] = async (code) => {
  await code.open("menu.ohtml");
  configure(code, { "offside.logLevel": "debug" });
  await code.run("Output: Show Output Channels...");
  await code.pick("Offside");
  await code.expectIn(code.page.locator(".output-view .view-lines"), /\[info\] DEBUG .*duration=/s);
  configure(code, {});
  await code.run("View: Toggle Panel Visibility");
};

tests["a setting names another server, and a missing one gets a helpful message"] = async (code) => {
  await code.openAt("Customers.curry", "deepXml");
  await code.openPreview();
  await code.expectIn(code.panel.locator("header"), /2 matches/);
  configure(code, { "offside.server.path": "tools/offside" });
  await code.expectIn(code.page.locator(".notification-toast"), /tools\/offside" was not found. Correct the setting/);
  await code.expectIn(code.panel.locator("header"), /server is not running/);
  configure(code, { "offside.server.path": process.env.OFFSIDE_BIN });
  await code.expectIn(code.panel.locator("header"), /2 matches/);
};

module.exports = { tests };
