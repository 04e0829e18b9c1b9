// The tokens of layout markup, and what its scanner remembers between them.

#ifndef OFFSIDE_LAYOUT_STATE_H_
#define OFFSIDE_LAYOUT_STATE_H_

#include "../common/cursor.h"
#include "../common/stack.h"

enum Token {
  IMPLICIT_END,
  END_TAG_AHEAD,
  STRAY_END_TAG_AHEAD,
  MISSING,
  TAG_OPEN,
  END_TAG_OPEN,
  TAG_CLOSE,
  EMPTY_TAG_CLOSE,
  TAG_NAME,
  ATTRIBUTE_NAME,
  EQUALS,
  QUOTE,
  VALUE_TEXT,
  VALUE_END,
  TEXT,
  ENTITY,
  ESCAPE,
  STRING_OPEN,
  STRING_CLOSE,
  NODE_OPEN,
  NODE_CLOSE,
  EXPRESSION,
  COMMENT,
  DOCTYPE,
  CDATA,
  PROCESSING_INSTRUCTION,
  SCRIPT_TEXT,
  STYLE_TEXT,
};

enum Place {
  IN_CONTENT,
  AT_TAG_NAME,
  IN_TAG,
  AFTER_ATTRIBUTE_NAME,
  AT_VALUE,
  IN_VALUE,
  AT_END_TAG,
  AT_END_TAG_NAME,
  IN_END_TAG,
};

// What becomes of the element whose start tag was the last token.
enum Opening {
  SETTLED,
  // The next token's column decides whether it holds that token.
  PENDING,
  EMPTY,
};

// Saved byte for byte, so it has no padding.
typedef struct {
  uint32_t column;
  // The root's content column plus one, or 0 before the first token.
  uint32_t root;
  // The hash of the last start tag's name.
  uint32_t name;
  // The depth at which columns ceased to count, or 0.
  uint32_t strict_depth;
  // The length of the expression whose opening braces were read.
  uint32_t expression_length;
  // How many braces of this line opened nothing.
  uint8_t unclosed_braces;
  uint8_t open_braces;
  uint8_t place;
  uint8_t opening;
  // The open value's quote, or 0.
  uint16_t quote;
  // Blanks before the next token are text, not layout.
  uint16_t blanks_are_text;
} State;

_Static_assert(sizeof(State) <= MAX_STATE_SIZE, "the stack counts on the rest of the buffer");

typedef struct {
  State state;
  Stack stack;
} Scanner;

#define EMPTY_HASH 2166136261u

// FNV-1a
static inline uint32_t hash_more(uint32_t hash, int32_t ch) { return (hash ^ (uint32_t)ch) * 16777619u; }

static inline bool is_html_name(uint32_t name, const char *word) {
  uint32_t hash = EMPTY_HASH;
  while (*word) hash = hash_more(hash, *word++);
  return IS_HTML && name == hash;
}

static inline bool starts_name(int32_t ch) { return is_letter(ch) || ch == '_' || ch == ':'; }

static inline bool continues_name(int32_t ch) {
  return starts_name(ch) || is_digit(ch) || ch == '-' || ch == '.' || ch == 0xb7 || is_between(ch, 0x300, 0x36f);
}

static inline uint32_t read_name(Cursor *c) {
  uint32_t hash = EMPTY_HASH;
  for (; continues_name(peek(c)); advance(c)) hash = hash_more(hash, IS_HTML ? to_lower(peek(c)) : peek(c));
  return hash;
}

#endif
