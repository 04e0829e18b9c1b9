// The samples that the user has chosen for a file's patterns.

import * as vscode from "vscode";
import type { Server } from "./server";

const MAX_LISTED_FILES = 500;

/** Stored with the workspace, so that a choice survives a restart of the editor or the server. */
export class ChosenSamples {
  constructor(private readonly state: vscode.Memento) {}

  of(document: vscode.TextDocument): string[] {
    return this.state.get(`samples ${document.uri.toString()}`, []);
  }

  async set(document: vscode.TextDocument, samples: vscode.Uri[]): Promise<void> {
    const uris = samples.map((sample) => sample.toString());
    await this.state.update(`samples ${document.uri.toString()}`, uris.length > 0 ? uris : undefined);
  }
}

interface Choice extends vscode.QuickPickItem {
  samples: () => Thenable<vscode.Uri[] | undefined> | vscode.Uri[];
}

async function choices(chosen: string[]): Promise<Choice[]> {
  const found = await vscode.workspace.findFiles("**/*.{xml,oxml}", undefined, MAX_LISTED_FILES);
  const files = found.map((uri) => ({
    label: vscode.workspace.asRelativePath(uri),
    description: chosen.includes(uri.toString()) ? "chosen" : "",
    samples: () => [uri],
  }));
  const browse = {
    label: "$(folder-opened) Browse…",
    detail: found.length === MAX_LISTED_FILES ? `This list shows only ${String(MAX_LISTED_FILES)} files.` : "",
    alwaysShow: true,
    samples: () => vscode.window.showOpenDialog({ canSelectMany: true, openLabel: "Use as Sample" }),
  };
  const reset = { label: "$(discard) Use the file's own samples", samples: () => [] };
  files.sort((a, b) => a.label.localeCompare(b.label));
  return [...files, browse, ...(chosen.length > 0 ? [reset] : [])];
}

export async function chooseSample(
  document: vscode.TextDocument,
  chosen: ChosenSamples,
  server: Server,
): Promise<void> {
  const placeHolder = "Choose the document to run this file's patterns on";
  const choice = await vscode.window.showQuickPick(choices(chosen.of(document)), { placeHolder });
  const samples = await choice?.samples();
  if (!samples) return;
  await chosen.set(document, samples);
  await server.sendSamples(document);
}
