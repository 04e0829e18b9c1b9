/**
 * @file The tokens of a Curry module, as far as it takes to find its integrated blocks.
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

const KEYWORDS = `case class data default deriving do else external fcase free if import in infix infixl infixr
  instance let module newtype of then type where`.split(/\s+/);

/** @param {string} name */
module.exports = (name) =>
  grammar({
    name,

    // In the order of `Token` in scanner.h.
    externals: ($) => [
      $.block_open,
      $.language,
      $._body_text,
      $.block_close,
      $._missing,
      $.block_comment,
      $.pragma,
      $.bird_track,
      $.prose,
      $._null,
    ],

    extras: ($) => [/\s/, $.bird_track, $.prose],

    word: ($) => $.variable,

    rules: {
      source: ($) =>
        repeat(
          choice(
            $.block,
            $.comment,
            $.block_comment,
            $.pragma,
            $.string,
            $.character,
            $.number,
            $.capitalized,
            $.variable,
            $.operator,
            ...KEYWORDS,
            ..."()[]{},;",
            $._other,
            $._null,
          ),
        ),

      block: ($) => seq($.block_open, optional($.language), optional($.body), choice($.block_close, $._missing)),
      body: ($) => repeat1($._body_text),

      comment: () => token(prec(1, /--[^\r\n]*/)),
      string: () => /"([^"\\\r\n]|\\\S|\\(\s|\n>)+\\)*"?/,
      character: () => /'([^\\\r\n]|\\[^\r\n]\w*)'/,
      number: () => /\d+(\.\d+)?([eE][+-]?\d+)?|0[xX][\da-fA-F]+/,
      capitalized: () => /\p{Lu}[\p{L}\p{N}_']*/,
      variable: () => /[\p{Ll}\p{Lo}_][\p{L}\p{N}_']*/,
      operator: () => /(-?[!#$%&*+./<=>?@\\^|~:])+|<?-/,
      _other: () => token(prec(-1, /\S/)),
    },
  });
