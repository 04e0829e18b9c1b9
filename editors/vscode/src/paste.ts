// Pastes plain HTML or XML as a template.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { HAMLET, HASKELL } from "./languages";
import { environmentWithLogLevel } from "./log";
import { checkProgram, findProgram } from "./program";

const TAB_WIDTH = 8;

function importArguments({ languageId, uri }: vscode.TextDocument): string[] {
  const isHamlet = [...HAMLET, ...HASKELL].includes(languageId);
  const from = languageId === "offside-xml" ? "xml" : isHamlet || languageId === "offside-html" ? "html" : undefined;
  return [
    ...["import", "-", "--to", isHamlet ? "hamlet" : "layout"],
    ...(from ? ["--from", from] : []),
    // The file's path determines which settings apply.
    ...(uri.scheme === "file" ? ["--stdin-filename", uri.fsPath] : []),
  ];
}

/** Returns the prefix that makes a later line start in the column after `before`. */
function margin(before: string, isLiterate: boolean): string {
  let column = 0;
  for (const character of before) column += character === "\t" ? TAB_WIDTH - (column % TAB_WIDTH) : 1;
  return (isLiterate && before.startsWith(">") ? ">" : "").padEnd(column);
}

export async function pasteHtml(editor: vscode.TextEditor, context: vscode.ExtensionContext): Promise<void> {
  const program = findProgram(context);
  const html = await vscode.env.clipboard.readText();
  if (!html.trim()) {
    void vscode.window.showInformationMessage("The clipboard contains no text.");
    return;
  }
  if (!(await checkProgram(program))) return;
  // Standard error becomes the error message, so it must not contain a verbose log.
  const options = { maxBuffer: Infinity, env: environmentWithLogLevel("error") };
  const conversion = promisify(execFile)(program, importArguments(editor.document), options);
  // The program may reject the input and close the pipe early. That error is reported below.
  conversion.child.stdin?.on("error", () => undefined).end(html);
  let template: string;
  try {
    template = (await conversion).stdout.replace(/\r?\n$/, "");
  } catch (error) {
    const reason = (error as { stderr?: string }).stderr ?? String(error);
    const inClipboard = reason.replace(/^error: /, "").replaceAll(editor.document.uri.fsPath, "clipboard");
    void vscode.window.showErrorMessage(`Offside cannot convert the clipboard: ${inClipboard}`);
    return;
  }
  await editor.edit((edit) => {
    for (const selection of editor.selections) {
      const before = editor.document.lineAt(selection.start).text.slice(0, selection.start.character);
      const lineStart = margin(before, editor.document.languageId === "lcurry");
      edit.replace(selection, template.replace(/\n(?!\r?\n)/g, `\n${lineStart}`));
    }
  });
}
