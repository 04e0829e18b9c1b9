// Finds the `offside` program, and checks that it runs.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

export const PATH_SETTING = "offside.server.path";
const VERSION_TIMEOUT_MS = 10_000;

function configured(): string {
  return vscode.workspace.getConfiguration().get(PATH_SETTING, "").trim();
}

export function findProgram(context: vscode.ExtensionContext): string {
  const named = configured();
  if (!named) return context.asAbsolutePath(`server/offside${process.platform === "win32" ? ".exe" : ""}`);
  if (/^~[/\\]/.test(named)) return path.join(homedir(), named.slice(2));
  if (path.basename(named) === named) return named;
  // A relative path must not lead into a workspace that is not trusted.
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined;
  return path.resolve(folder ?? homedir(), named);
}

/** Returns why the program cannot be used, as the end of a sentence. */
async function findProblem(program: string): Promise<string | undefined> {
  try {
    const { stdout } = await promisify(execFile)(program, ["--version"], { timeout: VERSION_TIMEOUT_MS });
    return stdout.startsWith("offside ") ? undefined : "is not the offside program";
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return "was not found";
    return code === "EACCES" ? "is not executable" : `failed to run (${String(error).trim()})`;
  }
}

/** Returns whether the program works. If not, tells the user what to do. */
export async function checkProgram(program: string): Promise<boolean> {
  const problem = await findProblem(program);
  if (!problem) return true;
  const advice = configured()
    ? `Correct the setting ${PATH_SETTING}, or clear it to use the bundled server.`
    : `Install the extension built for this platform, or set ${PATH_SETTING} to the path of an offside program.`;
  void vscode.window
    .showErrorMessage(`Offside's server "${program}" ${problem}. ${advice}`, "Open Setting")
    .then((choice) => choice && vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING));
  return false;
}
