// The language ids that Offside works in, and how it shares them with other extensions.

import * as vscode from "vscode";

export const CURRY = ["curry", "offside-curry", "lcurry"];
export const HASKELL = ["haskell", "offside-haskell"];
export const HAMLET = ["hamlet", "yesod.hamlet"];
/** Yesod's route and message files. */
export const TABLES = ["yesod-routes", "yesod.routes", "yesod-messages", "yesod.messages"];
export const PROGRAMS = ["xcerpt", "clpflex"];
/** Languages that embed templates or patterns. Offside runs alongside their own extensions. */
export const HOSTS = [...CURRY, ...HASKELL];
export const SOURCES = ["offside-html", "offside-xml", ...HAMLET, ...TABLES, ...PROGRAMS, ...HOSTS];

/** The fallback language for a host whose own extension is not installed. */
const FALLBACKS = new Map([
  ["curry", "offside-curry"],
  ["haskell", "offside-haskell"],
]);

/** The languages that the server knows by another id: the fallbacks, and those of the Yesod extension. */
const SERVER_IDS = new Map([
  ...[...FALLBACKS].map(([host, fallback]) => [fallback, host] as const),
  ["yesod.routes", "yesod-routes"],
  ["yesod.messages", "yesod-messages"],
]);

export function selector(languages: string[]): { scheme: string; language: string }[] {
  return languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ scheme, language })));
}

/** Returns the id by which the server knows a language. */
export function serverLanguageId(language: string): string {
  return SERVER_IDS.get(language) ?? language;
}

function hasGrammar(language: string): boolean {
  return vscode.extensions.all.some((extension) => {
    const manifest = extension.packageJSON as { contributes?: { grammars?: unknown } };
    const grammars = manifest.contributes?.grammars;
    return Array.isArray(grammars) && grammars.some((it: { language?: string }) => it.language === language);
  });
}

/**
 * Gives Curry and Haskell files basic colours if no other extension does. A language has one grammar,
 * so contributing ours under the host's own id could replace a better one.
 */
export function provideMissingHosts(): vscode.Disposable {
  const provide = (document: vscode.TextDocument) => {
    const fallback = FALLBACKS.get(document.languageId);
    if (fallback && !hasGrammar(document.languageId)) void vscode.languages.setTextDocumentLanguage(document, fallback);
  };
  vscode.workspace.textDocuments.forEach(provide);
  return vscode.workspace.onDidOpenTextDocument(provide);
}
