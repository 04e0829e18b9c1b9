// A Yesod application: its route and message files, and the links between its files.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { eventually } = require("./workbench.js");

function options() {
  return {
    project: "ferry",
    settings: { "editor.gotoLocation.multipleDefinitions": "goto" },
    files: { "robot/Pose.msg": "float64 x\n", "messages/sv/pages.msg": "Book: Boka en plats\n" },
  };
}

const tests = {};

// This is the first test, so nothing else has activated the extension.
tests["Yesod: a route file starts the server"] = async (code) => {
  await code.openAt("config/routes", "CrossingR");
  await code.expectStatus("Yesod Routes");
  await code.keyboard.press("End");
  await code.keyboard.insertText(" delete");
  await code.squiggles.first().waitFor({ state: "attached" });
  await code.keyboard.press("Control+Slash");
  await code.expectText(/^-- \/crossing/m);
};

tests["Yesod: only a .msg file below `messages` is a message file"] = async (code) => {
  for (const [file, language] of [
    ["messages/en.msg", "Yesod Messages"],
    ["robot/Pose.msg", "Plain Text"],
    ["messages/sv/pages.msg", "Yesod Messages"],
  ]) {
    await code.open(file);
    await code.expectStatus(language);
  }
};

tests["Yesod: a template leads to a route, and the route to its handler"] = async (code) => {
  await code.openAt("templates/navigation.hamlet", "TimetableR");
  await code.expectDefinition("config/routes", "TimetableR");
  await code.expectDefinition("src/Handler/Timetable.hs", "getTimetableR =");
};

tests["Yesod: a template leads to a message, and to its handler's variable"] = async (code) => {
  await code.openAt("templates/crossing.hamlet", "MsgBook");
  await code.expectText(/Book a seat/);
  await code.expectDefinition("messages/en.msg", "Book:");
  await code.openAt("templates/crossing.hamlet", "seats}");
  await code.expectDefinition("src/Handler/Crossing.hs", "seats =");
};

tests["Yesod: a route has signature help"] = async (code) => {
  await code.openAt("templates/crossing.hamlet", "number}>");
  const hints = code.page.locator(".parameter-hints-widget.visible", { hasText: /CrossingR.*Int/ });
  await code.pressUntil(["Control+Shift+Space"], hints);
};

tests["Yesod: an unsaved route ends the warning about it"] = async (code) => {
  await code.openAt("templates/navigation.hamlet", "TimetableR");
  await code.keyboard.insertText("Old");
  await code.hover("unknown-route");
  await code.expectProblems(1);

  await code.openAt("config/routes", "/static");
  await code.keyboard.insertText("/old OldTimetableR GET\n");
  await code.expectProblems(0);
};

tests["Yesod: a route file that changes on disk is read again"] = async (code) => {
  await code.openAt("templates/navigation.hamlet", "TimetableR");
  await code.expectLens(/Used in/);
  const routes = path.join(code.folder, "config/routes");
  const original = fs.readFileSync(routes, "utf8");
  fs.writeFileSync(routes, original.replace("TimetableR", "TimetablesR"));
  await code.hover("unknown-route").finally(() => fs.writeFileSync(routes, original));
  await code.squiggles.first().waitFor({ state: "detached" });
};

tests["Yesod: a template that is not open has its warning"] = async (code) => {
  await code.openAt("config/routes", "TimetableR");
  await code.keyboard.insertText("Old");
  await code.run("View: Focus Problems (Errors, Warnings, Infos)");
  await code.expectIn(code.page.locator(".markers-panel"), /navigation\.hamlet[^]*unknown-route/);
  await code.run("View: Toggle Panel Visibility");
  await code.reset();
  await code.expectProblems(0);
};

tests["Yesod: a template's lens lists its splices"] = async (code) => {
  await code.open("templates/navigation.hamlet");
  await code.editor.locator(".codelens-decoration a", { hasText: /Used.in.2.places/ }).click();
  await code.expectIn(code.page.locator(".peekview-widget .ref-tree"), /Crossing\.hs[^]*Timetable\.hs/);
};

tests["Yesod: renaming a template updates its splice"] = async (code) => {
  await code.open("templates/timetable.hamlet");
  await code.expectLens(/Used in/);
  await code.page.locator(".explorer-item", { hasText: "timetable.hamlet" }).click();
  await code.keyboard.press("F2");
  await code.page.locator(".explorer-item input").fill("departures.hamlet");
  await code.keyboard.press("Enter");
  // VS Code asks before it lets an extension take part in a rename.
  await code.page.locator(".monaco-dialog-box").getByRole("button", { name: "OK" }).click();
  const renamed = () => fs.readdirSync(path.join(code.folder, "templates")).filter((it) => it.startsWith("departures"));
  await eventually(() => assert.deepEqual(renamed(), ["departures.hamlet", "departures.lucius"]));
  await code.open("src/Handler/Timetable.hs");
  await code.expectText(/widgetFile "departures"/);
  await code.expectProblems(0);
};

module.exports = { options, tests };
