// Yesod's route tables, also in Haskell's quasi-quotes, and its message files.

import { code } from "./hamlet.mjs";
import { before, captures, interpolation, NEVER, quasiQuote, span } from "./markup.mjs";

const re = String.raw;

const LINE_JOIN = { match: re`\\$`, name: "constant.character.escape" };
const OVERLAP = "keyword.operator.overlap";
const TYPE = "entity.name.type";

/** A line ends unless its last character is a backslash. */
const LINE_END = re`(?<![\\\n])$`;

const PATH = [
  { match: "/", name: "punctuation.separator.path" },
  {
    match: re`(!?)([#*+])(!?)((?:\{[^{}]*\}|[^/])*)`,
    captures: captures(OVERLAP, "keyword.operator.argument", OVERLAP, TYPE),
  },
  { match: "!", name: OVERLAP },
  { match: "[^/]+", name: "string.unquoted.path" },
];

export function routes(stop) {
  const wordEnd = re`(?=\s|\\?$|${stop})`;
  const word = before(re`:?${wordEnd}`, re`(?:\{[^{}|]*\}|\S)`) + "++";
  const path = before(wordEnd, re`(?:\{[^{}|]*\}|\S)`) + "++";
  const comment = span("--", `${LINE_END}|^$`, stop, "comment.line.double-dash");
  const afterName = [
    comment,
    LINE_JOIN,
    { match: `!${word}`, name: "entity.other.attribute-name" },
    { match: re`(?=[A-Z{])(${word})(\s+)(?=[a-z_])(${word})`, captures: captures(TYPE, "", "entity.name.function") },
    { match: `[A-Z]+${wordEnd}`, name: "keyword.control.method" },
    { match: `(?=[A-Z{])${word}`, name: TYPE },
    { match: `:${wordEnd}`, name: "keyword.operator.parent" },
    { match: word },
  ];
  const route = {
    begin: re`(${path})(?:\s+(?!--)(${word}))?`,
    beginCaptures: captures(PATH, "entity.name.function.constructor"),
    end: `${LINE_END}|^$|(?=${stop})`,
    patterns: afterName,
  };
  return [comment, route];
}

export function routeQuotes() {
  return quasiQuote("parseRoutes(?:NoCheck)?", "yesod-routes", routes);
}

const PARAMETER = {
  match: re`([^\s@]+)(?:(@)(\S*))?`,
  captures: captures("variable.parameter", "keyword.operator", TYPE),
};

export const MESSAGES = [
  { match: re`^\s*#.*`, name: "comment.line.number-sign" },
  {
    match: re`^\s*([^\s:]+)([^:]*)`,
    captures: captures("entity.name.function.constructor", [PARAMETER]),
  },
  {
    begin: ":",
    beginCaptures: { 0: { name: "punctuation.separator.key-value" } },
    end: "$",
    contentName: "string.unquoted.message",
    patterns: [
      interpolation(re`(#\{)(${code(NEVER, '[^}"]')})(\})`),
      { match: re`#\\`, name: "constant.character.escape" },
    ],
  },
];
