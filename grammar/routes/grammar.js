/**
 * @file Yesod's route tables. Any text parses, so that a half-typed line keeps its colours.
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

/** The rest of a word. A final colon is a token of its own, because it marks a parent. */
const WORD_REST = /(([^\s\\]|\{[^{}\n]*\})*([^\s\\:]|\{[^{}\n]*\}))?/;
const LINE_BREAKS = /\r*\n([ \r]*\n)*|\r+/;

module.exports = grammar({
  name: "yesod_routes",

  extras: () => [],

  inline: ($) => [$._line, $._named_path],

  rules: {
    routes: ($) =>
      seq(
        optional(choice($._line, $.block, seq($._space, optional($._line)))),
        repeat(choice(seq($._newline, optional(choice($._line, $.block, $._tabbed_line))), $._indented_line)),
      ),

    // Comparing two indentations needs a scanner, so only a parent in the first column has a block.
    block: ($) => prec.right(seq($.parent, repeat1(prec(1, $._indented_line)))),

    _indented_line: ($) => seq($._indent, optional($._space), optional($._line)),
    _tabbed_line: ($) => seq($._space, optional($._line)),
    _line: ($) => choice($.comment, $.route, prec(-1, $.parent)),

    route: ($) =>
      choice(
        seq(field("path", $.path), optional(seq($._space, optional($.comment)))),
        seq($._named_path, optional($.comment)),
      ),
    parent: ($) => seq($._named_path, ":", repeat(choice($._word, ":")), optional($.comment)),
    _named_path: ($) => seq(field("path", $.path), $._space, field("name", $.route_name), repeat($._word)),
    _word: ($) => choice($._blank, $.line_join, $.attribute, $.method, $.site, $.getter),

    path: ($) => repeat1(choice("/", "!", $.literal, $.argument)),
    argument: ($) => prec.right(seq(choice("#", "*", "+"), optional("!"), optional($.type))),

    // If two tokens match the same text, the earlier rule wins.
    comment: () => /--([^\r\n]|\\\r?\n)*/,
    type: () => token(prec(1, /([^\s\\/!]|\{[^{}\n]*\})([^\s\\/]|\{[^{}\n]*\})*/)),
    literal: () => /[^\s\\/!#*+][^\s\\/]*/,
    route_name: () => token(seq(/[^\s\\]/, WORD_REST)),
    attribute: () => token(seq("!", WORD_REST)),
    method: () => /[A-Z]+/,
    site: () => token(seq(choice(/[A-Z]/, /\{[^{}\n]*\}/), WORD_REST)),
    getter: () => token(seq(/[^\s\\:]/, WORD_REST)),

    _space: ($) => repeat1(choice($._blank, $.line_join)),
    _blank: () => /[ \t\f\v]+/,
    line_join: () => /\\(\r?\n)?/,
    _newline: () => LINE_BREAKS,
    _indent: () => token(seq(LINE_BREAKS, " ")),
  },
});
