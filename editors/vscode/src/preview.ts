// The live preview panel: keeps it up to date, and handles clicks in it.

import { randomBytes } from "node:crypto";
import * as path from "node:path";
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import { SOURCES } from "./languages";
import type { Answer, FromPanel, Range, ToPanel } from "./messages";
import { type Server, SHOW_RESULTS } from "./server";

const VIEW_TYPE = "offside.preview";
const NOTHING_TO_PREVIEW = "Put the cursor in a template or a pattern.";
const NO_SERVER = "Offside's server is not running.";
const OUTDATED: number[] = [LSPErrorCodes.ContentModified, LSPErrorCodes.RequestCancelled];

interface DocumentPosition {
  document: vscode.TextDocument;
  position: vscode.Position;
}

/** Returns the panel's HTML. Its policy, which the page's frame inherits, allows only the panel's script. */
function shell(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomBytes(16).toString("hex");
  const script = webview.asWebviewUri(vscode.Uri.joinPath(assets, "webview.js")).toString();
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'unsafe-inline'; img-src data:; font-src data:; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${policy}"><title>Preview</title></head>
<body><script nonce="${nonce}" src="${script}"></script></body>
</html>`;
}

function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export class Preview implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private cursor: DocumentPosition | undefined;
  /** The last preview, which stays while the cursor is outside all templates and patterns. */
  private shown: (DocumentPosition & { answer: Answer }) | undefined;
  private isAsking = false;
  private isStale = false;
  private readonly subscriptions: vscode.Disposable[];
  private readonly assets: vscode.Uri;

  constructor(
    extension: vscode.Uri,
    private readonly server: Server,
  ) {
    this.assets = vscode.Uri.joinPath(extension, "dist");
    this.subscriptions = [
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => {
          this.adopt(panel);
          return Promise.resolve();
        },
      }),
      vscode.window.onDidChangeActiveTextEditor(this.follow),
      vscode.window.onDidChangeTextEditorSelection((event) => {
        if (event.textEditor === vscode.window.activeTextEditor) this.follow(event.textEditor);
      }),
      vscode.workspace.onDidChangeTextDocument((event) => {
        if (event.document === this.shown?.document || event.document === this.cursor?.document) this.edited(event);
      }),
      vscode.workspace.onDidOpenTextDocument(() => {
        this.follow(vscode.window.activeTextEditor);
      }),
      server.onDidRefresh(this.update),
    ];
  }

  /** Opens the panel, at `position` of the active editor or else at its cursor. */
  open(position?: vscode.Position): void {
    const editor = vscode.window.activeTextEditor;
    if (editor && position) editor.selection = new vscode.Selection(position, position);
    if (this.panel) {
      this.panel.reveal(this.panel.viewColumn === editor?.viewColumn ? vscode.ViewColumn.Beside : undefined, true);
    } else {
      const column = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Offside Preview", column, { enableFindWidget: true }));
    }
    this.follow(editor);
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    panel.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [this.assets] };
    panel.webview.html = shell(panel.webview, this.assets);
    panel.webview.onDidReceiveMessage((message: FromPanel) => this.receive(message));
    panel.onDidDispose(() => {
      this.panel = this.shown = this.cursor = undefined;
    });
    this.follow(vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors[0]);
  }

  private readonly follow = (editor: vscode.TextEditor | undefined): void => {
    if (!this.panel || !editor || !SOURCES.includes(editor.document.languageId)) return;
    this.cursor = { document: editor.document, position: editor.selection.active };
    this.update();
  };

  /** Moves the previewed position when lines are added or removed above it. */
  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    for (const { range, text } of contentChanges) {
      if (this.shown?.document !== document || range.end.line >= this.shown.position.line) continue;
      const added = text.split("\n").length - 1 - (range.end.line - range.start.line);
      this.shown.position = this.shown.position.translate(added);
    }
    this.update();
  }

  /** Only one request is in flight at a time. Changes during it cause one more. */
  private readonly update = (): void => {
    this.isStale = true;
    if (this.isAsking || !this.panel?.visible) return;
    this.isAsking = true;
    // The timeout lets the client first send the edit that caused this update.
    setTimeout(() => {
      this.isStale = false;
      void this.ask().finally(() => {
        this.isAsking = false;
        if (this.isStale) this.update();
      });
    });
  };

  private async ask(): Promise<void> {
    const client = this.server.running;
    try {
      for (const place of [this.cursor, this.shown]) {
        if (!client || !place || place.document.isClosed) continue;
        const { document, position } = place;
        const params = client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
        const answer = await client.sendRequest<Answer | null>("offside/preview", params);
        if (!answer) continue;
        this.shown = { document, position, answer };
        this.post({ type: "preview", file: path.basename(document.fileName), answer, cursor: params.position });
        return;
      }
      this.post({ type: "hint", text: client ? NOTHING_TO_PREVIEW : NO_SERVER });
    } catch (error) {
      if (error instanceof ResponseError && OUTDATED.includes(error.code)) this.isStale = true;
      else this.post({ type: "hint", text: String(error) });
    }
  }

  private post(message: ToPanel): void {
    void this.panel?.webview.postMessage(message);
  }

  private async receive(message: FromPanel): Promise<void> {
    const shown = this.shown;
    if (message.type === "ready") {
      this.update();
    } else if (shown && message.type === "reveal") {
      await this.reveal(shown.document, toRange(message.range).start);
    } else if (shown?.answer.kind !== "matches") {
      return;
    } else if (message.type === "showAll") {
      const before = new vscode.Range(new vscode.Position(0, 0), toRange(shown.answer.range).start);
      const offset = Buffer.byteLength(shown.document.getText(before));
      await vscode.commands.executeCommand(SHOW_RESULTS, shown.document.uri.toString(), offset);
    } else if (message.type === "revealSample" && shown.answer.excerpts.some((it) => it.path === message.path)) {
      const sample = await vscode.workspace.openTextDocument(message.path);
      const line = sample.lineAt(Math.min(message.line, sample.lineCount) - 1);
      const before = Array.from(line.text).slice(0, message.column - 1);
      await this.reveal(sample, line.range.start.translate(0, before.join("").length));
    }
  }

  /** Shows the position in an editor that does not hide the panel. */
  private async reveal(document: vscode.TextDocument, position: vscode.Position): Promise<void> {
    const editors = vscode.window.visibleTextEditors;
    const editor = editors.find((it) => it.document === document) ?? editors[0];
    const viewColumn = editor?.viewColumn ?? vscode.ViewColumn.Beside;
    await vscode.window.showTextDocument(document, { viewColumn, selection: new vscode.Range(position, position) });
  }
}
