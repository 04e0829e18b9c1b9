// The TextMate rules that several languages share.
//
// In a host file a template may end anywhere. So each rule that spans text takes `stop`, a pattern
// for the template's closer, and ends before it.

const re = String.raw;

export const NEVER = "(?!)";
export const NAME = re`[\p{L}_:][\p{L}\p{N}\p{M}_:.-]*`;
export const TAG_BEGIN = "punctuation.definition.tag.begin.html";
export const TAG_END = "punctuation.definition.tag.end.html";
export const TAG_NAME = "entity.name.tag.html";
export const ATTRIBUTE = "entity.other.attribute-name.html";
export const EQUALS = "punctuation.separator.key-value.html";
export const ENTITY = { match: "&#?[A-Za-z0-9]+;", name: "constant.character.entity.html" };

/** Maps the groups of a match, starting at 1, each to a scope name or to rules for its text. */
export function captures(...groups) {
  const capture = (group) => (typeof group === "string" ? { name: group } : { patterns: group });
  return Object.fromEntries(groups.flatMap((group, index) => (group ? [[index + 1, capture(group)]] : [])));
}

export function span(begin, end, stop, name, patterns = []) {
  return { begin, end: `${end}|(?=${stop})`, name, patterns };
}

/** The tokens of a Curry or Haskell expression. */
export const EXPRESSION = [
  { match: re`"(?:[^"\\]|\\.)*"`, name: "string.quoted.double" },
  { match: re`'(?:[^'\\]|\\.\w*)'`, name: "string.quoted.single" },
  { match: re`\b(?:if|then|else|let|in|case|of)\b(?!')`, name: "keyword.control" },
  { match: re`\p{Lu}[\w']*`, name: "entity.name.type" },
  { match: re`\d+(?:\.\d+)?`, name: "constant.numeric" },
  { match: re`\w[\w']*`, name: "variable.other" },
  { match: re`[-!#$%&*+/<=>?@\\^|~:]+`, name: "keyword.operator" },
];

/** `pattern` has three groups: the opener, the expression and the closer. */
export function interpolation(pattern) {
  const brace = (side) => `punctuation.definition.template-expression.${side}`;
  return {
    match: pattern,
    name: "meta.template.expression",
    captures: captures(brace("begin"), EXPRESSION, brace("end")),
  };
}

export function comment(stop) {
  return span("<!--", "-->", stop, "comment.block.html");
}

export function quoted(quote, stop, inside) {
  return span(quote, quote, stop, `string.quoted.${quote === '"' ? "double" : "single"}.html`, inside);
}

/** Matches one character that does not start the template's closer. */
export function before(stop, characters) {
  return `(?:(?!${stop})${characters})`;
}

/** Matches a quasi-quote in Haskell. `rules` returns the rules of its language for a `stop`. */
export function quasiQuote(quoter, language, rules) {
  const bracket = "keyword.operator.quasi-quotation";
  return {
    begin: re`(\[)((?:\p{Lu}[\w']*\.)*)(${quoter})(\|)`,
    beginCaptures: captures(bracket, "entity.name.namespace", "entity.name.function.quasi-quoter", bracket),
    end: re`(\|\])`,
    endCaptures: captures(bracket),
    name: "meta.block.offside",
    contentName: `meta.embedded.block.${language}`,
    patterns: rules(re`\|\]`),
  };
}
