// What a user does and sees in VS Code. Each step waits for its effect, never for a fixed time.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");

const TIMEOUT_MS = Number(process.env.OFFSIDE_TIMEOUT_MS ?? 60_000);
/** How long one attempt waits before the next is made. */
const STEP_MS = 2000;

/** Repeats `attempt` until it no longer throws. */
async function eventually(attempt) {
  for (const deadline = Date.now() + TIMEOUT_MS; ; await new Promise((resume) => setTimeout(resume, 50))) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

class Workbench {
  constructor(page, folder) {
    page.setDefaultTimeout(TIMEOUT_MS);
    this.page = page;
    this.keyboard = page.keyboard;
    this.folder = folder;
    this.editor = page.locator(".editor-group-container").first().locator(".editor-instance > .monaco-editor");
    this.squiggles = this.editor.locator(".squiggly-warning, .squiggly-error");
    this.panel = page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
    this.renderedPage = this.panel.frameLocator("iframe");
    this.input = page.locator(".quick-input-widget input:visible");
  }

  /** Types into the open list, and picks the entry with that label. */
  async pick(label) {
    await this.input.fill(label);
    const exactly = this.page.getByText(label, { exact: true });
    await this.page.locator(".quick-input-list .monaco-list-row", { has: exactly }).first().click();
  }

  /** Types into the palette and clicks the entry. Retries if the palette loses the focus and closes. */
  async quickAccess(typed, label) {
    const entry = this.page.locator(".quick-input-list").getByText(label, { exact: true }).first();
    await eventually(async () => {
      if (!(await this.input.isVisible())) await this.keyboard.press("F1");
      // An extension's commands only appear after the list is refilled.
      await this.input.fill("", { timeout: STEP_MS });
      await this.input.fill(typed, { timeout: STEP_MS });
      await entry.waitFor({ timeout: STEP_MS });
      await entry.click({ timeout: 5 * STEP_MS });
    });
  }

  run(command) {
    return this.quickAccess(`>${command}`, command);
  }

  focused(name) {
    return this.editor.and(this.page.locator(`.focused[data-uri$="/${name}"]`));
  }

  async open(name) {
    await eventually(async () => {
      // A file opens in the active group, which after a click in the preview is the preview's.
      const groups = await this.page.locator(".editor-group-container").count();
      if (groups > 1) await this.run("View: Focus First Editor Group");
      await this.quickAccess(path.join(this.folder, name), path.basename(name));
      await this.focused(name).waitFor({ timeout: 3 * STEP_MS });
    });
  }

  /** Returns the line and column at which `text` starts, as the file has it on disk. */
  positionOf(name, text) {
    const source = fs.readFileSync(path.join(this.folder, name), "utf8");
    assert.ok(source.includes(text), `${name} lacks ${text}`);
    const lines = source.slice(0, source.indexOf(text)).split("\n");
    return [lines.length, lines.at(-1).length + 1];
  }

  async openAt(name, text) {
    await this.open(name);
    await this.goTo(...this.positionOf(name, text));
  }

  /** Goes to the definition of the name at the cursor, which must be at the start of `text`. */
  async expectDefinition(name, text) {
    await this.pressUntil(["F12"], this.focused(name));
    await this.expectCursor(...this.positionOf(name, text));
  }

  async goTo(line, column) {
    await this.quickAccess(`:${line}:${column}`, new RegExp(`line ${line}\\b`, "i"));
    await this.expectCursor(line, column);
    await this.editor.and(this.page.locator(".focused")).waitFor();
  }

  async expectStatus(text) {
    await this.page.locator(".statusbar").getByText(text, { exact: true }).waitFor();
  }

  /** Waits until the status bar counts no error and that many warnings. */
  expectProblems(warnings) {
    return this.expectIn(this.page.locator('[id="status.problems"]'), new RegExp(`^\\s*0\\s+${warnings}\\s*$`));
  }

  expectCursor(line, column) {
    return this.expectStatus(`Ln ${line}, Col ${column}`);
  }

  /** Returns the lines that the editor shows. */
  async text() {
    const lines = await this.editor
      .locator(".view-lines > .view-line")
      .evaluateAll((all) => all.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent));
    return lines.join("\n").replaceAll("\u00a0", " ");
  }

  expectText(pattern) {
    return eventually(async () => assert.match(await this.text(), pattern));
  }

  /** Waits until the element's text matches. */
  expectIn(locator, pattern) {
    return eventually(async () => {
      assert.match((await locator.allInnerTexts()).join("\n").replaceAll("\u00a0", " "), pattern);
    });
  }

  expectLens(pattern) {
    return this.expectIn(this.editor.locator(".codelens-decoration"), pattern);
  }

  /** Presses keys until they show something, since the extension may still be starting. */
  async pressUntil(keys, locator) {
    await eventually(async () => {
      for (const key of ["Escape", ...keys]) await this.keyboard.press(key);
      await locator.waitFor({ timeout: STEP_MS });
    });
    return locator;
  }

  hover(text) {
    return this.pressUntil(["Control+K", "Control+I"], this.page.locator(".monaco-hover:visible", { hasText: text }));
  }

  /** Folds at the cursor until `hidden` is hidden and `kept` is not, and unfolds again. */
  async expectFold(hidden, kept) {
    await eventually(async () => {
      for (const key of ["Control+K", "Control+J", "Control+Shift+BracketLeft"]) await this.keyboard.press(key);
      await this.editor.locator(".inline-folded").first().waitFor({ timeout: STEP_MS });
      const text = await this.text();
      assert.doesNotMatch(text, hidden);
      assert.match(text, kept);
    });
    for (const key of ["Control+K", "Control+J"]) await this.keyboard.press(key);
  }

  async openPreview() {
    await this.run("Offside: Open Preview to the Side");
    await this.panel.locator("header").waitFor();
  }

  /** Closes all editors, and discards their changes. */
  async reset() {
    await this.keyboard.press("Escape");
    const tabs = this.page.locator(".tabs-container .tab");
    for (let open = await tabs.count(); open > 0; open--) {
      await tabs.first().click();
      await this.run("View: Revert and Close Editor");
      await eventually(async () => assert.ok((await tabs.count()) < open));
    }
  }
}

module.exports = { Workbench, eventually };
