// Colours for the markup and the code that the server prints.

import { element } from "./dom";

/** Wraps each match in a span, whose class is the name of the group that matched. */
function coloured(text: string, pattern: RegExp): (Node | string)[] {
  const pieces: (Node | string)[] = [];
  let done = 0;
  for (const match of text.matchAll(pattern)) {
    const groups: Record<string, string | undefined> = match.groups ?? {};
    const group = Object.keys(groups).find((name) => groups[name] !== undefined);
    pieces.push(text.slice(done, match.index), element("span", group, match[0]));
    done = match.index + match[0].length;
  }
  return [...pieces, text.slice(done)];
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
