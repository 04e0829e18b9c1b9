/**
 * @file CLP(Flex): Prolog with terms of flexible arity and sequence variables.
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

/** @param {RuleOrLiteral} rule */
const commaSeparated = (rule) => seq(rule, repeat(seq(",", rule)));

// prettier-ignore
const RELATIONS = ["=*=", "=", "\\=", "==", "\\==", "is", "=:=", "=\\=", "<", ">", "=<", ">=", "@<", "@>", "@=<", "@>="];

module.exports = grammar({
  name: "clpflex",

  extras: ($) => [/\s/, $.comment],

  word: ($) => $.atom,

  rules: {
    program: ($) => repeat(choice($.clause, $.query)),

    clause: ($) => seq(field("head", choice($._name, $.compound)), optional(seq(":-", field("body", $._body))), "."),
    query: ($) => seq("?-", field("body", $._body), "."),

    // One rule for each of Prolog's priorities. Runs of `,` and `;` stay flat, however long.
    _body: ($) => choice($.disjunction, $._branch),
    disjunction: ($) => seq($._branch, repeat1(seq(";", $._branch))),
    _branch: ($) => choice($.if_then, $._goals),
    if_then: ($) => seq(field("condition", $._goals), "->", field("consequence", $._branch)),
    _goals: ($) => choice($.conjunction, $._goal),
    conjunction: ($) => seq($._goal, repeat1(seq(",", $._goal))),
    _goal: ($) => choice($.negation, $.relation, $._term),
    negation: ($) => seq(field("operator", "\\+"), field("operand", $._goal)),
    relation: ($) => seq(field("left", $._term), field("operator", choice(...RELATIONS)), field("right", $._term)),

    _term: ($) =>
      choice($.operation, $.sign, $.compound, $.list, $.parenthesized, $.variable, $._name, $.number, $.cut),

    operation: ($) => {
      /** @param {string[]} operators */
      const infix = (...operators) =>
        seq(field("left", $._term), field("operator", choice(...operators)), field("right", $._term));
      return choice(
        prec.left(1, infix("+", "-")),
        prec.left(2, infix("*", "/", "//", "mod", "rem")),
        prec.right(4, infix("**", "^")),
      );
    },
    sign: ($) => prec(3, seq(field("operator", "-"), field("operand", $._term))),

    compound: ($) => seq(field("functor", $._name), field("arguments", $.arguments)),
    arguments: ($) => seq(token.immediate("("), optional(commaSeparated($._goal)), ")"),
    list: ($) => seq("[", optional(seq(commaSeparated($._goal), optional(seq("|", field("tail", $._goal))))), "]"),
    parenthesized: ($) => seq("(", $._body, ")"),

    _name: ($) => choice($.atom, $.quoted_atom),
    cut: () => "!",
    atom: () => /[\p{Ll}\p{Lo}][\p{L}\p{N}\p{M}_]*/,
    variable: () => /[\p{Lu}_][\p{L}\p{N}\p{M}_]*/,
    quoted_atom: () => token(choice(/'([^'\\\r\n]|''|\\[^\r\n])*'/, /"([^"\\\r\n]|""|\\[^\r\n])*"/)),
    number: () => /\d+(\.\d+)?([eE][+-]?\d+)?/,
    comment: () => token(choice(/%[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
