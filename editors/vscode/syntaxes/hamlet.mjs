// Hamlet, and its quasi-quotes in Haskell.

import { ATTRIBUTE, before, captures, comment, ENTITY, EQUALS, EXPRESSION, interpolation } from "./markup.mjs";
import { NAME, quasiQuote, quoted, span, TAG_BEGIN, TAG_END, TAG_NAME } from "./markup.mjs";

const re = String.raw;

/** A quasi-quote's first line starts after its opener. */
const LINE_START = re`(?:^|(?<=hamlet\|))`;

export const code = (stop, others) => re`(?:(?!${stop})(?>"(?:[^"\\]|\\.)*"|${others}))++`;

export function hamletInterpolation(stop) {
  return interpolation(re`([#^_]\{|@\??\{)(${code(stop, '[^}"]')})(\})`);
}

function inText(stop) {
  return [hamletInterpolation(stop), { match: re`[#@_]\\|\^\\\{|#$`, name: "constant.character.escape" }, ENTITY];
}

function value(stop) {
  const unquoted = span(re`\G(?=[^\s>])`, re`(?=[\s>])`, stop, "string.unquoted.html", inText(stop));
  const patterns = [quoted('"', stop, inText(stop)), unquoted];
  return { begin: "(=)", beginCaptures: captures(EQUALS), end: re`(?!\G)|(?=[\s>]|${stop})`, patterns };
}

function pieces(stop) {
  const shortcut = (sigil, kind) => {
    const name = `entity.other.attribute-name.${kind}.css`;
    return span(sigil, re`(?=[\s.>]|#(?!\{))`, stop, name, [quoted('"', stop, inText(stop)), ...inText(stop)]);
  };
  return [
    interpolation(re`(\*\{)(${code(stop, '[^}"]')})(\})`),
    interpolation(`(:)(${code(stop, '[^:"]')})(:)`),
    shortcut("#", "id"),
    shortcut(re`\.`, "class"),
    value(stop),
    { match: before(stop, re`[^\s=<>]`) + "+", name: ATTRIBUTE },
  ];
}

function tag(begin, stop) {
  return {
    begin,
    beginCaptures: captures(TAG_BEGIN, TAG_NAME),
    end: `(>)|(?=<|${stop})`,
    endCaptures: captures(TAG_END),
    name: "meta.tag.html",
    patterns: pieces(stop),
  };
}

/** Matches the body of `script` or `style`. A line with the closer is left to the quasi-quote's rule. */
function rawElement(name, scope, stop) {
  const content = {
    begin: "(?<=>)",
    end: "(?!)",
    name: `meta.embedded.block ${scope}`,
    patterns: [{ include: scope }],
  };
  return {
    begin: re`^(\s*)(?=<${name}[\s.#>])(?!.*${stop})`,
    while: re`^(?=\1\s+\S|\s*$)(?!.*${stop})`,
    patterns: [tag(`(<)(${name})`, stop), content],
  };
}

function inlineTag(stop) {
  const values = ['"', "'"].map((quote) => quoted(quote, `$|${stop}`, inText(stop)));
  return {
    begin: `(</?)(${NAME})`,
    beginCaptures: captures(TAG_BEGIN, TAG_NAME),
    end: `(/?>)|$|(?=${stop})`,
    endCaptures: captures(TAG_END),
    name: "meta.tag.inline.html",
    patterns: [...values, ...inText(stop), { match: re`[\w:-]+(?<!_)`, name: ATTRIBUTE }],
  };
}

export function hamlet(stop) {
  const rest = before(stop, ".") + "*";
  const line = (pattern, ...groups) => ({ match: re`${LINE_START}\s*${pattern}`, captures: captures(...groups) });
  return [
    line(re`(\$#${rest})`, "comment.line.hamlet"),
    line(re`(\$(?:doctype|newline))(${rest})`, "keyword.other.directive.hamlet", "constant.language.hamlet"),
    line(re`(\$(?:if|elseif|else|maybe|nothing|forall|with|case|of))(${rest})`, "keyword.control.hamlet", EXPRESSION),
    line(re`(!!!$|<!(?!--[^#]|--$)${rest})`, "keyword.other.doctype"),
    line(re`(\\)`, "constant.character.escape"),
    { begin: re`${LINE_START}\s*(?=<!--)`, end: `$|(?=${stop})`, patterns: [comment(stop)] },
    rawElement("script", "source.js", stop),
    rawElement("style", "source.css", stop),
    tag(re`${LINE_START}\s*(<)(${before(stop, re`[^\s.#!>]`)}*)`, stop),
    inlineTag(stop),
    ...inText(stop),
  ];
}

export function hamletQuotes() {
  return quasiQuote("(?:s|xs|x|i|ix|w)?hamlet", "hamlet", hamlet);
}
