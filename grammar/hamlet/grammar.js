/**
 * @file Hamlet, the template language of Haskell's shakespeare package.
 * @license MIT
 *
 * Each line holds the deeper lines that follow it. The scanner reads every token and accepts any text.
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

const KEYWORDS = ["if", "elseif", "else", "maybe", "nothing", "forall", "with", "case", "of"];

/**
 * The rest of a line, and the deeper lines.
 * @param {GrammarSymbols<string>} $
 */
const content = ($) => choice(seq(repeat1($._inline), repeat($._line)), repeat1($._line));

/**
 * @param {GrammarSymbols<string>} $
 * @param {RuleOrLiteral} name
 */
const tag = ($, name) => seq(alias($._tag_open, "<"), field("name", name), repeat($._piece), $._tag_end);

module.exports = grammar({
  name: "hamlet",

  // In the order of `Token` in src/state.h.
  externals: ($) => [
    $._line_start,
    $._line_end,
    $._gap,
    $._missing,
    $.comment,
    $.html_comment,
    $._doctype,
    $._backslash,
    $.text,
    $.line_join,
    $.entity,
    $.escape,
    $._tag_open,
    $._tag_close,
    $._inline_tag_open,
    $._inline_end_tag_open,
    $._empty_tag_close,
    $.tag_name,
    $._script_name,
    $._style_name,
    $.attribute_name,
    $._equals,
    $._hash,
    $._dot,
    $._quote,
    $._value_text,
    $._value_end,
    $._variable_open,
    $._url_open,
    $._query_url_open,
    $._template_open,
    $._message_open,
    $._spread_open,
    $._brace_close,
    $._colon,
    $.expression,
    $.pattern,
    $._arrow,
    $._comma,
    $.unexpected,
    $._newline,
    $.newline_mode,
    ...KEYWORDS.map((keyword) => $[`_${keyword}`]),
  ],

  extras: () => [],

  rules: {
    template: ($) => repeat($._line),

    _line: ($) => choice($.element, $.text_line, $.doctype, $.control, $.comment, $.newline_directive, $._gap),

    newline_directive: ($) => seq(alias($._newline, "$newline"), optional($.newline_mode)),
    doctype: ($) => seq($._line_start, alias($._doctype, $.declaration), repeat($._line), $._line_end),
    text_line: ($) => seq($._line_start, optional(alias($._backslash, "\\")), optional(content($)), $._line_end),

    element: ($) =>
      seq(
        $._line_start,
        choice(
          seq($.tag, optional(content($))),
          seq(alias($._script_tag, $.tag), optional($.script_content)),
          seq(alias($._style_tag, $.tag), optional($.style_content)),
        ),
        $._line_end,
      ),
    script_content: content,
    style_content: content,

    tag: ($) => tag($, optional($.tag_name)),
    _script_tag: ($) => tag($, alias($._script_name, $.tag_name)),
    _style_tag: ($) => tag($, alias($._style_name, $.tag_name)),
    _tag_end: ($) => choice(alias($._tag_close, ">"), $._missing),

    _piece: ($) => choice($.id, $.class, $.attribute, $.condition, $.spread),
    id: ($) => seq(alias($._hash, "#"), field("value", $.attribute_value)),
    class: ($) => seq(alias($._dot, "."), field("value", $.attribute_value)),
    condition: ($) => seq(alias($._colon, ":"), $.expression, alias($._colon, ":")),
    spread: ($) => seq(alias($._spread_open, "*{"), $.expression, alias($._brace_close, "}")),
    attribute: ($) =>
      seq(field("name", $.attribute_name), optional(seq(alias($._equals, "="), field("value", $.attribute_value)))),

    attribute_value: ($) =>
      choice(
        seq(alias($._quote, "quote"), repeat($._value_part), choice(alias($._quote, "quote"), $._missing)),
        seq(repeat($._value_part), $._value_end),
      ),
    _value_part: ($) => choice(alias($._value_text, $.text), $.entity, $.escape, $.line_join, $.interpolation),

    _inline: ($) => choice($.text, $.entity, $.escape, $.line_join, $.interpolation, $.inline_tag, $.html_comment),

    // Plain HTML in a line's text, which Hamlet copies and never closes.
    inline_tag: ($) =>
      seq(
        choice(alias($._inline_tag_open, "<"), alias($._inline_end_tag_open, "</")),
        field("name", $.tag_name),
        repeat(choice($.attribute, $.interpolation, $.entity, $.escape, $.line_join)),
        choice($._tag_end, alias($._empty_tag_close, "/>")),
      ),

    interpolation: ($) =>
      seq(
        choice(
          alias($._variable_open, "#{"),
          alias($._url_open, "@{"),
          alias($._query_url_open, "@?{"),
          alias($._template_open, "^{"),
          alias($._message_open, "_{"),
        ),
        $.expression,
        alias($._brace_close, "}"),
      ),

    // The arms of a branch are siblings.
    control: ($) =>
      seq(
        $._line_start,
        choice(field("keyword", choice(...KEYWORDS.map((name) => alias($[`_${name}`], `$${name}`)))), $.unexpected),
        repeat(choice($.pattern, alias($._arrow, "<-"), $.expression, alias($._comma, ","), $.unexpected)),
        repeat($._line),
        $._line_end,
      ),
  },
});
