// The entry point: starts the server, and registers the commands.

import * as vscode from "vscode";
import { provideMissingHosts } from "./languages";
import { pasteHtml } from "./paste";
import { Preview } from "./preview";
import { chooseSample, ChosenSamples } from "./samples";
import { Server } from "./server";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const samples = new ChosenSamples(context.workspaceState);
  const running = new Server(context, samples);
  const preview = new Preview(context.extensionUri, running);
  server = running;
  const withEditor = (run: (editor: vscode.TextEditor) => Promise<void>) => async () => {
    if (vscode.window.activeTextEditor) await run(vscode.window.activeTextEditor);
  };
  context.subscriptions.push(
    running,
    preview,
    provideMissingHosts(),
    vscode.commands.registerCommand("offside.openPreview", (_uri?: vscode.Uri, position?: unknown) => {
      preview.open(position instanceof vscode.Position ? position : undefined);
    }),
    vscode.commands.registerCommand(
      "offside.chooseSample",
      withEditor((editor) => chooseSample(editor.document, samples, running)),
    ),
    vscode.commands.registerCommand(
      "offside.pasteHtml",
      withEditor((editor) => pasteHtml(editor, context)),
    ),
    vscode.commands.registerCommand("offside.restartServer", () => running.restart()),
  );
  await running.restart();
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
