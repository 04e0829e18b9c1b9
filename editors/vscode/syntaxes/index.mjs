// All TextMate grammars. The build writes each as JSON.

import { hamlet, hamletInterpolation, hamletQuotes } from "./hamlet.mjs";
import { curryBlocks, layout } from "./layout.mjs";
import { captures, NEVER } from "./markup.mjs";
import { MESSAGES, routeQuotes, routes } from "./yesod.mjs";

const re = String.raw;
const rule = (match, name) => ({ match, name });
const words = (list) => re`\b(?:${list.split(" ").join("|")})(?![\w'])`;

const C_COMMENT = { begin: re`/\*`, end: re`\*/`, name: "comment.block" };
const STRING = rule(re`"(?:[^"\\]|\\.)*"?`, "string.quoted.double");
const NUMBER = rule(re`\b\d+(?:\.\d+)?(?:[eE][+-]?\d+)?`, "constant.numeric");

const XCERPT_NAME = re`[\p{L}_]\w*(?:[-.:]+\w+)*`;
const XCERPT = [
  rule("#.*", "comment.line.number-sign"),
  C_COMMENT,
  STRING,
  rule(re`/(?:[^/\\]|\\.)+/`, "string.regexp"),
  rule(words("CONSTRUCT GOAL FROM WHERE END"), "keyword.control"),
  { match: re`\b(var)\s+(${XCERPT_NAME})`, captures: captures("storage.type", "variable.other") },
  rule(re`\b(?:and|or|not|in|resource|attributes)(?=\s*[\[{])|\bnot(?=\s)`, "keyword.other"),
  rule(
    re`\b(?:desc|optional|without|all|some|with\s+default|order\s+by|ascending|descending)(?![\w.:-]|\s*\{)`,
    "keyword.other",
  ),
  rule(XCERPT_NAME, "entity.name.tag"),
  NUMBER,
  rule("[~-]>|[=!<>]=?", "keyword.operator"),
];

const CLPFLEX = [
  rule("%.*", "comment.line.percentage"),
  C_COMMENT,
  STRING,
  rule(re`'(?:[^'\\]|\\.)*'?`, "string.quoted.single"),
  rule("[:?]-|!", "keyword.control"),
  rule(words("is mod rem"), "keyword.operator.word"),
  rule(re`[\p{Lu}_]\w*`, "variable.other"),
  rule(re`\p{L}\w*(?=\()`, "entity.name.function"),
  rule(re`\p{L}\w*`, "constant.other.atom"),
  NUMBER,
  rule(re`[-+*/\\=<>@^;:]+`, "keyword.operator"),
];

/** A basic grammar of Curry or Haskell. It also keeps blocks from starting in comments and strings. */
function host(scopeName, keywords, first = []) {
  const common = "case class data default deriving do else if import in infix infixl infixr instance let module";
  return {
    scopeName,
    patterns: [
      ...first,
      { begin: re`\{-#`, end: re`#-\}`, name: "comment.block.pragma" },
      { include: "#comment" },
      rule(re`--+(?![!#$%&*+./<=>?@\\^|~:]).*`, "comment.line.double-dash"),
      STRING,
      rule(re`'(?:[^'\\]|\\.\w*)'`, "string.quoted.single"),
      rule(words(`${common} newtype of then type where ${keywords}`), "keyword.control"),
      rule(re`^[\p{Ll}_][\w']*`, "entity.name.function"),
      rule(re`\p{Lu}[\w']*`, "entity.name.type"),
      NUMBER,
      rule(re`\w[\w']*`, undefined),
      rule(re`[-!#$%&*+./<=>?@\\^|~:]+`, "keyword.operator"),
    ],
    repository: {
      comment: { begin: re`\{-`, end: re`-\}`, name: "comment.block", patterns: [{ include: "#comment" }] },
    },
  };
}

const CURRY_KEYWORDS = "external fcase free";

/** The rules for prose and `>` markers are injected, because they also apply inside blocks. */
const LITERATE_CURRY = {
  ...host("source.curry.literate", CURRY_KEYWORDS),
  injections: {
    "L:source.curry.literate": {
      patterns: [rule("^>", "punctuation.definition.bird-track"), rule("^[^>].*", "comment.line.prose")],
    },
  },
};

const OTHER_QUOTES = { begin: re`\[(?![edtp]\|)[\w.']+\|`, end: re`\|\]`, name: "string.unquoted.quasi-quotation" };

/** Hamlet also interpolates in scripts and styles. */
const inEmbeddedCode = (scope, stop) => ({
  [`L:${scope} meta.embedded.block - meta.template.expression`]: { patterns: [hamletInterpolation(stop)] },
});

const injection = (language, patterns) => ({
  scopeName: `offside.injection.${language}`,
  injectionSelector: `L:source.${language} - comment - string - meta.block.offside - meta.quasi-quotation`,
  patterns,
});

export default [
  { scopeName: "text.offside.html", patterns: layout("html", NEVER) },
  { scopeName: "text.offside.xml", patterns: layout("xml", NEVER) },
  {
    scopeName: "text.offside.hamlet",
    patterns: hamlet(NEVER),
    injections: inEmbeddedCode("text.offside.hamlet", NEVER),
  },
  { scopeName: "source.offside.routes", patterns: routes(NEVER) },
  { scopeName: "source.offside.messages", patterns: MESSAGES },
  { scopeName: "source.xcerpt", patterns: XCERPT },
  { scopeName: "source.clpflex", patterns: CLPFLEX },
  host("source.curry.offside", CURRY_KEYWORDS),
  host("source.haskell.offside", "foreign qualified", [OTHER_QUOTES]),
  LITERATE_CURRY,
  injection("curry", curryBlocks()),
  injection("haskell", [hamletQuotes(), routeQuotes()]),
];
