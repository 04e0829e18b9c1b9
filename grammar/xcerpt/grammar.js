/**
 * @file Xcerpt: rules that query XML by pattern and construct new terms.
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

/** @param {RuleOrLiteral} rule */
const commaSeparated = (rule) => seq(rule, repeat(seq(",", rule)));

/**
 * @param {string} open
 * @param {RuleOrLiteral} rule
 * @param {string} close
 */
const bracketed = (open, rule, close) => seq(open, optional(commaSeparated(rule)), close);

/** @param {RuleOrLiteral} rule */
const group = (rule) => choice(seq("{", rule, "}"), seq("[", rule, "]"));

// Before a bracket these words are element names, as in SVG's `desc{ … }`.
const PREFIXES = ["var", "desc", "optional", "without", "all", "some"];

module.exports = grammar({
  name: "xcerpt",

  extras: ($) => [/\s/, $.comment],

  word: ($) => $.identifier,

  reserved: { global: () => ["CONSTRUCT", "GOAL", "FROM", "WHERE", "END"] },

  rules: {
    program: ($) => repeat($.rule),

    rule: ($) =>
      seq(
        field("kind", choice("CONSTRUCT", "GOAL")),
        field("head", $._term),
        optional(seq("FROM", field("body", $._query), optional(seq("WHERE", field("condition", $._condition))))),
        "END",
      ),

    _query: ($) => choice($.and_query, $.or_query, $.not_query, $.in_query, $._term),
    and_query: ($) => seq("and", group(commaSeparated($._query))),
    or_query: ($) => seq("or", group(commaSeparated($._query))),
    not_query: ($) => seq("not", choice($._query, group($._query))),
    in_query: ($) => seq("in", group(seq($.resource, ",", field("query", $._query)))),
    resource: ($) => seq("resource", group(field("address", $.string))),

    // Heads and queries share one term syntax, so that a misplaced `all` gets a message of its own.
    _term: ($) =>
      choice(
        $.element,
        $.attributes,
        $.variable,
        $.restriction,
        $.descendant,
        $.optional,
        $.without,
        $.all,
        $.some,
        $.string,
        $.number,
        $.regex,
      ),

    element: ($) =>
      choice(
        seq(field("label", alias($.identifier, $.label)), optional(field("children", $.children))),
        seq(field("label", choice($.string, alias(choice(...PREFIXES), $.label))), field("children", $.children)),
      ),

    attributes: ($) => seq("attributes", field("children", $.children)),

    // Only the closer of the open bracket is a valid token, so `a{ b{ c }}` ends in two.
    children: ($) =>
      choice(
        bracketed("{", $._term, "}"),
        bracketed("{{", $._term, "}}"),
        bracketed("[", $._term, "]"),
        bracketed("[[", $._term, "]]"),
      ),

    variable: ($) => seq("var", field("name", $.identifier)),
    restriction: ($) => seq(field("variable", $.variable), choice("~>", "->"), field("term", $._term)),
    descendant: ($) => seq("desc", field("term", $._term)),
    without: ($) => seq("without", field("term", $._term)),
    optional: ($) =>
      prec.right(seq("optional", field("term", $._term), optional(seq("with", "default", field("default", $._term))))),
    all: ($) => prec.right(seq("all", field("term", $._term), optional(field("order", $.order)))),
    some: ($) =>
      prec.right(seq("some", field("count", $.number), field("term", $._term), optional(field("order", $.order)))),

    order: ($) => seq("order", "by", choice($.key, seq("[", commaSeparated($.key), "]"))),
    key: ($) => seq(field("variable", $.variable), optional(field("direction", choice("ascending", "descending")))),

    _condition: ($) => choice($.and_condition, $.or_condition, $.not_condition, $.comparison),
    and_condition: ($) => seq("and", group(commaSeparated($._condition))),
    or_condition: ($) => seq("or", group(commaSeparated($._condition))),
    not_condition: ($) => seq("not", choice($._condition, group($._condition))),
    comparison: ($) =>
      seq(
        field("left", $._operand),
        field("operator", choice("=", "==", "!=", "<", "<=", ">", ">=")),
        field("right", $._operand),
      ),
    _operand: ($) => choice($.variable, $.string, $.number),

    identifier: () => /[\p{L}_][\p{L}\p{N}\p{M}_]*([-.:]+[\p{L}\p{N}\p{M}_]+)*/,
    number: () => /-?\d+(\.\d+)?/,
    string: () => /"([^"\\\r\n]|\\[^\r\n])*"/,
    regex: () => /\/([^*/\\\r\n]|\\[^\r\n])([^/\\\r\n]|\\[^\r\n])*\//,
    comment: () => token(choice(/#[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
