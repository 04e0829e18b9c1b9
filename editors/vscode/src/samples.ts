// The samples that the user has chosen for a file's patterns.

import * as vscode from "vscode";
import type { Server } from "./server";

const MOST_OFFERED = 500;

/** Kept with the workspace, so that a choice outlasts the editor and the server. */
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
  const found = await vscode.workspace.findFiles("**/*.{xml,oxml}", undefined, MOST_OFFERED);
  const files = found.map((uri) => ({
    label: vscode.workspace.asRelativePath(uri),
    description: chosen.includes(uri.toString()) ? "chosen" : "",
    samples: () => [uri],
  }));
  const browse = {
    label: "$(folder-opened) Browse…",
    detail: found.length === MOST_OFFERED ? `This list shows only ${String(MOST_OFFERED)} files.` : "",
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
  const placeHolder = "The document that this file's patterns run on";
  const choice = await vscode.window.showQuickPick(choices(chosen.of(document)), { placeHolder });
  const samples = await choice?.samples();
  if (!samples) return;
  await chosen.set(document, samples);
  await server.sendSamples(document);
}
