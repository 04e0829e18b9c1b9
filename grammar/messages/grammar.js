/**
 * @file Yesod's message files. Any text parses, so that a half-typed line keeps its colours.
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

module.exports = grammar({
  name: "yesod_messages",

  extras: () => [],

  rules: {
    messages: ($) => seq(optional($._line), repeat(seq(/[\r\n]+/, optional($._line)))),
    _line: ($) => choice($._blank, seq(optional($._blank), choice($.comment, $.message))),

    message: ($) =>
      choice(
        seq(field("name", $.message_name), repeat(choice($._blank, $.parameter, "@")), optional($._body)),
        $._body,
      ),
    parameter: ($) => prec.right(seq(field("name", $.parameter_name), optional(seq("@", optional($.type))))),

    _body: ($) => seq(":", repeat(choice($.text, $.escape, $.interpolation))),
    interpolation: ($) => prec.right(seq("#{", optional($.expression), optional(alias(token(prec(1, "}")), "}")))),

    comment: () => /#[^\r\n]*/,
    message_name: () => /[^\s:#][^\s:]*/,
    parameter_name: () => /[^\s:@]+/,
    type: () => token(prec(1, /[^\s:]+/)),
    text: () => /[^#\r\n]+|#/,
    escape: () => /#\\/,
    expression: () => token(prec(1, /([^}"\r\n]|"([^"\\\r\n]|\\[^\r\n])*")+/)),
    _blank: () => /[ \t\f\v]+/,
  },
});
