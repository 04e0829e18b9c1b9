/**
 * @file Layout markup in the standard reading: HTML or XML whose columns decide the nesting.
 * @license MIT
 *
 * The scanner reads every token, since it must know each one's column. It accepts any text.
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

/** @param {string} name */
module.exports = (name) =>
  grammar({
    name,

    // In the order of `Token` in state.h.
    externals: ($) => [
      $._implicit_end,
      $._end_tag_ahead,
      $._stray_end_tag_ahead,
      $._missing,
      $._tag_open,
      $._end_tag_open,
      $._tag_close,
      $._empty_tag_close,
      $.tag_name,
      $.attribute_name,
      $._equals,
      $._quote,
      $._value_text,
      $._value_end,
      $.text,
      $.entity,
      $.escape,
      $._string_open,
      $._string_close,
      $._node_open,
      $._node_close,
      $.expression,
      $.comment,
      $.doctype,
      $.cdata,
      $.processing_instruction,
      $.script_text,
      $.style_text,
    ],

    extras: () => [],

    rules: {
      document: ($) => repeat($._node),

      _node: ($) =>
        choice(
          $.element,
          $.text,
          $.entity,
          $.escape,
          $.interpolation,
          $.node_interpolation,
          $.comment,
          $.doctype,
          $.cdata,
          $.processing_instruction,
          $.script_text,
          $.style_text,
          seq($._stray_end_tag_ahead, alias($.end_tag, $.stray_end_tag)),
        ),

      element: ($) =>
        choice(
          seq($.start_tag, repeat($._node), choice($._implicit_end, seq($._end_tag_ahead, $.end_tag))),
          $.self_closing_tag,
        ),

      start_tag: ($) => seq($._tag_start, $._tag_end),
      self_closing_tag: ($) => seq($._tag_start, alias($._empty_tag_close, "/>")),
      end_tag: ($) => seq(alias($._end_tag_open, "</"), field("name", $.tag_name), $._tag_end),
      _tag_start: ($) => seq(alias($._tag_open, "<"), field("name", $.tag_name), repeat($.attribute)),
      _tag_end: ($) => choice(alias($._tag_close, ">"), $._missing),

      attribute: ($) =>
        seq(field("name", $.attribute_name), optional(seq(alias($._equals, "="), field("value", $.attribute_value)))),

      attribute_value: ($) =>
        choice(
          seq(alias($._quote, "quote"), repeat($._value_part), choice(alias($._quote, "quote"), $._missing)),
          seq(repeat($._value_part), $._value_end),
        ),
      _value_part: ($) =>
        choice(alias($._value_text, $.text), $.entity, $.escape, $.interpolation, $.node_interpolation),

      interpolation: ($) => seq(alias($._string_open, "{"), $.expression, alias($._string_close, "}")),
      node_interpolation: ($) => seq(alias($._node_open, "{{"), $.expression, alias($._node_close, "}}")),
    },
  });
