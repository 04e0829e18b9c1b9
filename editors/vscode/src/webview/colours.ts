// Colours for the markup and the code that the server prints.

import { element } from "./dom";

/** Wraps each match in a span, whose class is the name of the group that matched. Returns only `from` to `to`. */
function coloured(text: string, pattern: RegExp, from = 0, to = text.length): (Node | string)[] {
  const pieces: (Node | string)[] = [];
  let done = from;
  for (const match of text.matchAll(pattern)) {
    const start = Math.max(match.index, from);
    const end = Math.min(match.index + match[0].length, to);
    if (start >= end) continue;
    const groups: Record<string, string | undefined> = match.groups ?? {};
    const group = Object.keys(groups).find((name) => groups[name] !== undefined);
    pieces.push(text.slice(done, start), element("span", group, text.slice(start, end)));
    done = end;
  }
  return [...pieces, text.slice(done, to)];
}

function block(pieces: (Node | string)[]): HTMLElement {
  const pre = element("pre");
  for (const piece of pieces) pre.append(piece);
  return pre;
}

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const MARKUP = /(?<comment><!--.*?(?:-->|$))|(?<tag><\/?[^\s<>!?]+?(?=[\s>]|\/>)|\/?>)|(?<string>(?<==)"[^"]*")/gs;
const CODE = new RegExp(`(?<string>${STRING})`, "g");
const LABEL = new RegExp(String.raw`(?<string>${STRING})|(?<variable>[#@^_*]?\{.*?\}+)`, "g");

export const markupBlock = (markup: string) => block(coloured(markup, MARKUP));
export const codeBlock = (code: string) => block(coloured(code, CODE));
export const colouredValue = (value: string) => coloured(value, CODE);
export const colouredLabel = (label: string) => coloured(label, LABEL);
export const colouredMarkup = (line: string, from: number, to: number) => coloured(line, MARKUP, from, to);
