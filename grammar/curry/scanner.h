// Curry's blocks, nested comments and literate lines. The includer defines IS_LITERATE.

#include <string.h>

#include "../common/cursor.h"
#include "../common/exports.h"

enum Token { BLOCK_OPEN, LANGUAGE, BODY_TEXT, BLOCK_CLOSE, MISSING, BLOCK_COMMENT, PRAGMA, BIRD_TRACK, PROSE, NUL };

// Saved byte for byte, so it has no padding.
typedef struct {
  // How many backticks opened the block, or 0 outside one.
  uint32_t backticks;
  uint16_t is_at_language;
  // In a literate file: the line's mark has been read.
  uint16_t is_in_line;
} Scanner;

static int scan_literate_line_start(Scanner *s, Cursor *c) {
  s->is_in_line = true;
  if (c->column == 0 && eat(c, '>')) return finish(c, BIRD_TRACK);
  advance_to_line_end(c);
  return finish(c, PROSE);
}

static int scan_language(Cursor *c) {
  while (peek(c) != END_OF_TEXT && !is_white(peek(c)) && !is_one_of(peek(c), "'`")) advance(c);
  return c->taken > 0 ? finish(c, LANGUAGE) : NO_TOKEN;
}

// In a literate file each line of the body is a token, so that its mark can be left out.
static int scan_body(Scanner *s, Cursor *c) {
  for (; peek(c) != END_OF_TEXT; mark(c)) {
    int32_t ch = peek(c);
    uint32_t run = 0;
    while (is_one_of(ch, "'`") && run < s->backticks && eat(c, ch)) run++;
    if (run == s->backticks) {
      if (c->length > 0) return BODY_TEXT;
      s->backticks = 0;
      return ch == '\'' ? finish(c, BLOCK_CLOSE) : MISSING;
    }
    if (run == 0) advance(c);
    if (IS_LITERATE && is_line_break(ch) && !is_line_break(peek(c))) {
      s->is_in_line = false;
      return finish(c, BODY_TEXT);
    }
  }
  if (c->length > 0) return BODY_TEXT;
  s->backticks = 0;
  return MISSING;
}

// After a `{-`.
static int scan_comment(Cursor *c) {
  int token = peek(c) == '#' ? PRAGMA : BLOCK_COMMENT;
  for (uint32_t depth = 1; depth > 0 && peek(c) != END_OF_TEXT;) {
    int32_t ch = peek(c);
    advance(c);
    if (ch == '{' && eat(c, '-')) depth++;
    if (ch == '-' && eat(c, '}')) depth--;
    if (IS_LITERATE && is_line_break(ch) && peek(c) != '>') advance_to_line_end(c);
  }
  return finish(c, token);
}

static int scan_token(Scanner *s, Cursor *c) {
  if (!s->backticks) skip_while(c, is_white);
  if (IS_LITERATE && (!s->is_in_line || c->skipped_line_break) && peek(c) != END_OF_TEXT) {
    return scan_literate_line_start(s, c);
  }
  if (s->backticks) {
    int token = s->is_at_language ? scan_language(c) : NO_TOKEN;
    s->is_at_language = false;
    return token == NO_TOKEN ? scan_body(s, c) : token;
  }
  // No pattern of the grammar can match it.
  if (eat(c, '\0')) return finish(c, NUL);
  if (eat(c, '{')) return eat(c, '-') ? scan_comment(c) : NO_TOKEN;
  while (peek(c) == '`') advance(c);
  if (c->taken < 2) return NO_TOKEN;
  s->backticks = c->taken;
  s->is_at_language = true;
  return finish(c, BLOCK_OPEN);
}

static bool scan(Scanner *s, TSLexer *lexer, const bool *valid) {
  Cursor cursor = start_token(lexer, 0);
  return deliver(lexer, valid, scan_token(s, &cursor));
}

static unsigned serialize(Scanner *s, char *buffer) {
  memcpy(buffer, s, sizeof *s);
  return sizeof *s;
}

static void deserialize(Scanner *s, const char *buffer, unsigned length) {
  memset(s, 0, sizeof *s);
  if (length > 0) memcpy(s, buffer, sizeof *s);
}
