// The tokens of Hamlet, and what its scanner remembers between them.

#ifndef OFFSIDE_HAMLET_STATE_H_
#define OFFSIDE_HAMLET_STATE_H_

#include "../../common/cursor.h"
#include "../../common/stack.h"

enum Token {
  LINE_START,
  LINE_END,
  GAP,
  MISSING,
  COMMENT,
  HTML_COMMENT,
  DOCTYPE,
  BACKSLASH,
  TEXT,
  LINE_JOIN,
  ENTITY,
  ESCAPE,
  TAG_OPEN,
  TAG_CLOSE,
  INLINE_TAG_OPEN,
  INLINE_END_TAG_OPEN,
  EMPTY_TAG_CLOSE,
  TAG_NAME,
  SCRIPT_NAME,
  STYLE_NAME,
  ATTRIBUTE_NAME,
  EQUALS,
  HASH,
  DOT,
  QUOTE,
  VALUE_TEXT,
  VALUE_END,
  VARIABLE_OPEN,
  URL_OPEN,
  QUERY_URL_OPEN,
  TEMPLATE_OPEN,
  MESSAGE_OPEN,
  SPREAD_OPEN,
  BRACE_CLOSE,
  COLON,
  EXPRESSION,
  PATTERN,
  ARROW,
  COMMA,
  UNEXPECTED,
  NEWLINE,
  NEWLINE_MODE,
  IF,
  ELSEIF,
  ELSE,
  MAYBE,
  NOTHING,
  FORALL,
  WITH,
  CASE,
  OF,
};

enum Place {
  BETWEEN_LINES,
  AT_LINE_HEAD,
  IN_TEXT,
  IN_COMMENT_LINE,
  AT_NEWLINE_MODE,
  AT_TAG_NAME,
  IN_TAG,
  AFTER_CONDITION,
  AFTER_ATTRIBUTE_NAME,
  AT_VALUE,
  IN_VALUE,
  AT_PATTERN,
  AT_ARROW,
  AT_EXPRESSION,
  AFTER_ARGUMENTS,
};

// Saved byte for byte, so it has no padding.
typedef struct {
  // The length of the expression whose opener was read.
  uint32_t expression_length;
  // The indentation of the first line after the comments ahead plus one, or 0 if not yet known.
  uint32_t indent_after_comments;
  // The depth of the open `script` or `style`, or 0.
  uint32_t raw_depth;
  // What closes the open expression, or 0.
  uint8_t closer;
  // How many openers of this line opened nothing.
  uint8_t unclosed_openers;
  uint8_t place;
  // The control line's keyword.
  uint8_t keyword;
  // The open value's quote, or 0.
  uint8_t quote;
  bool in_shortcut;
  bool in_inline_tag;
  // The stack had no room for the open line, so that it holds no others.
  bool is_too_deep;
  // A `$with` without bindings takes the next line's indentation away.
  uint32_t is_flush;
} State;

_Static_assert(sizeof(State) <= MAX_STATE_SIZE, "the stack counts on the rest of the buffer");

typedef struct {
  State state;
  // A level's column is the first that a line inside it may have.
  Stack stack;
} Scanner;

#endif
