// Merges Offside's folds with the host's. Once any provider responds, VS Code stops folding by indentation.

import * as vscode from "vscode";
import { HOSTS } from "./languages";

type Folds = vscode.FoldingRange[] | null | undefined;

/** The document versions whose folds are being computed without Offside's. */
const excluded = new Set<string>();

async function foldsWithoutOffside(document: vscode.TextDocument, key: string): Promise<vscode.FoldingRange[]> {
  excluded.add(key);
  try {
    return (await vscode.commands.executeCommand<Folds>("vscode.executeFoldingRangeProvider", document.uri)) ?? [];
  } finally {
    excluded.delete(key);
  }
}

export async function withHostFolds(
  document: vscode.TextDocument,
  askServer: () => vscode.ProviderResult<vscode.FoldingRange[]>,
): Promise<Folds> {
  const key = `${String(document.version)} ${document.uri.toString()}`;
  if (excluded.delete(key)) return null;
  const own = await askServer();
  if (!own?.length || !HOSTS.includes(document.languageId)) return own;

  // Inside a block, only Offside's folds apply. If two folds start on one line, the longer wins.
  const inBlock = new Array<boolean>(document.lineCount).fill(false);
  for (const fold of own) inBlock.fill(true, fold.start + 1, fold.end + 1);
  const byStart = new Map<number, vscode.FoldingRange>();
  const hosts = await foldsWithoutOffside(document, key);
  for (const fold of [...own, ...hosts.filter((it) => !inBlock[it.start])]) {
    if (fold.end > (byStart.get(fold.start)?.end ?? -1)) byStart.set(fold.start, fold);
  }
  return [...byStart.values()];
}
