// Layout markup, and its blocks in Curry.

import { ATTRIBUTE, before, captures, comment, ENTITY, EQUALS, interpolation, NAME } from "./markup.mjs";
import { quoted, span, TAG_BEGIN, TAG_END, TAG_NAME } from "./markup.mjs";

const re = String.raw;

/** A pattern cannot count the backticks of an opener, so there is a rule for each count. */
const BACKTICK_COUNTS = [2, 3, 4, 5];

function inText(stop) {
  const literals = re`"(?:[^"\\]|\\.)*"|(?<![\w'])'(?:[^\\]|\\.)'|\\\}`;
  const code = re`(?:(?!${stop})(?>${literals}|\{[^{}]*\}|[^{}"]))++`;
  return [
    { match: re`\\\{`, name: "constant.character.escape" },
    interpolation(re`(\{\{)(${code})(\}\})`),
    interpolation(re`(\{)(${code})(\})`),
    ENTITY,
  ];
}

function attributes(stop) {
  const unquoted = span(re`(?=[^\s>])(?!/>)`, re`(?=[\s>]|/>)`, stop, "string.unquoted.html", inText(stop));
  const values = [quoted('"', stop, inText(stop)), quoted("'", stop, inText(stop)), unquoted];
  return [
    { begin: re`(=)\s*`, beginCaptures: captures(EQUALS), end: re`(?!\G)|(?=/?>|$|${stop})`, patterns: values },
    { match: before(stop, re`[^\s=<>/]`) + "+", name: ATTRIBUTE },
  ];
}

function startTag(name, stop) {
  return {
    begin: `(<)(${name})`,
    beginCaptures: captures(TAG_BEGIN, TAG_NAME),
    end: `(/?>)|(?=<|${stop})`,
    endCaptures: captures(TAG_END),
    name: "meta.tag.html",
    patterns: attributes(stop),
  };
}

function rawElement(name, scope, stop) {
  const end = re`(?i:</${name})\b`;
  const content = span("(?<=>)", `(?=${end})`, stop, `meta.embedded.block ${scope}`, [{ include: scope }]);
  const tag = { ...startTag(NAME, stop), begin: re`\G(<)(${NAME})` };
  return span(re`(?=(?i:<${name})(?:[\s>]|$))`, `(?=${end})|(?<=/>)`, stop, undefined, [tag, content]);
}

export function layout(language, stop) {
  const isHtml = language === "html";
  return [
    comment(stop),
    span(re`<!\[CDATA\[`, re`\]\]>`, stop, "string.unquoted.cdata"),
    span("(?i:<!doctype)", ">", stop, "keyword.other.doctype", [span(re`\[`, re`\]`, stop)]),
    span(re`<\?(?=\p{L})`, re`\?>`, stop, "keyword.other.instruction"),
    ...(isHtml ? [rawElement("script", "source.js", stop), rawElement("style", "source.css", stop)] : []),
    startTag(NAME, stop),
    { match: re`(</)(${NAME})\s*(>)?`, name: "meta.tag.html", captures: captures(TAG_BEGIN, TAG_NAME, TAG_END) },
    ...inText(stop),
  ];
}

export function curryBlocks() {
  const block = (count, language) => ({
    begin: re`(?<!\x60)(\x60{${count}})(${language})(?=\s|$|')`,
    beginCaptures: captures("keyword.other.block.begin.curry", "keyword.other.block.language.curry"),
    end: `('{${count}})`,
    endCaptures: captures("keyword.other.block.end.curry"),
    name: "meta.block.offside",
    contentName: `meta.embedded.block.offside-${language}`,
    patterns: layout(language, `'{${count}}`),
  });
  return BACKTICK_COUNTS.flatMap((count) => [block(count, "html"), block(count, "xml")]);
}
