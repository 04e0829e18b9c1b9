// Sets the server's log level, and forwards its log to the output channel.

import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import * as vscode from "vscode";

export const LOG_LEVEL_SETTING = "offside.logLevel";

/** The time and the level at the start of a log line. The channel shows a time of its own. */
const LINE_PREFIX = /^\S+ +(ERROR|WARN|INFO|DEBUG|TRACE) /;

export function configuredLogLevel(): string {
  return vscode.workspace.getConfiguration().get(LOG_LEVEL_SETTING, "warn");
}

/** Uses the variable, because an older server in `offside.server.path` would reject the flag. */
export function environmentWithLogLevel(level: string): NodeJS.ProcessEnv {
  return { ...process.env, OFFSIDE_LOG: level };
}

export function forwardLog(log: Readable, channel: vscode.LogOutputChannel): void {
  createInterface({ input: log, crlfDelay: Infinity }).on("line", (line) => {
    const level = LINE_PREFIX.exec(line)?.[1] ?? "ERROR";
    const text = line.replace(LINE_PREFIX, "");
    if (level === "ERROR") channel.error(text);
    else if (level === "WARN") channel.warn(text);
    else if (level === "INFO") channel.info(text);
    // The channel hides its own lower levels by default, although the setting asked for this line.
    else channel.info(`${level} ${text}`);
  });
}
