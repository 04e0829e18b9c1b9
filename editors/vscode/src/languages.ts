// The language ids that Offside works in, and its place beside other extensions.

import * as vscode from "vscode";

export const CURRY = ["curry", "offside-curry", "lcurry"];
export const HASKELL = ["haskell", "offside-haskell"];
export const HAMLET = ["hamlet", "yesod.hamlet"];
export const PROGRAMS = ["xcerpt", "clpflex"];
/** Here Offside is a guest beside the language's own extension. */
export const HOSTS = [...CURRY, ...HASKELL];
export const SOURCES = ["offside-html", "offside-xml", ...HAMLET, ...PROGRAMS, ...HOSTS];

/** The language that stands in for a host whose own extension is not installed. */
const STAND_INS = new Map([
  ["curry", "offside-curry"],
  ["haskell", "offside-haskell"],
]);

export function selector(languages: string[]): { scheme: string; language: string }[] {
  return languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ scheme, language })));
}

/** The id by which the server knows a language. */
export function serverLanguageId(language: string): string {
  return [...STAND_INS].find(([, standIn]) => standIn === language)?.[0] ?? language;
}

function hasGrammar(language: string): boolean {
  return vscode.extensions.all.some((extension) => {
    const manifest = extension.packageJSON as { contributes?: { grammars?: unknown } };
    const grammars = manifest.contributes?.grammars;
    return Array.isArray(grammars) && grammars.some((it: { language?: string }) => it.language === language);
  });
}

/**
 * Gives Curry and Haskell files basic colours where no extension has any. A language has one grammar,
 * so contributing ours under the host's own id could displace a better one.
 */
export function provideMissingHosts(): vscode.Disposable {
  const provide = (document: vscode.TextDocument) => {
    const standIn = STAND_INS.get(document.languageId);
    if (standIn && !hasGrammar(document.languageId)) void vscode.languages.setTextDocumentLanguage(document, standIn);
  };
  vscode.workspace.textDocuments.forEach(provide);
  return vscode.workspace.onDidOpenTextDocument(provide);
}
