// A lexer that counts columns with tab stops, and the character classes that the scanners share.

#ifndef OFFSIDE_CURSOR_H_
#define OFFSIDE_CURSOR_H_

#include "tree_sitter/parser.h"

#define TAB_WIDTH 8
#define BYTE_ORDER_MARK 0xfeff
#define END_OF_TEXT (-2)
#define NO_TOKEN (-1)

typedef struct {
  TSLexer *lexer;
  uint32_t column;
  // The column at the token's marked end.
  uint32_t end_column;
  // How many characters were taken since the token's start, and how many of them it holds.
  uint32_t taken;
  uint32_t length;
  bool skipped_line_break;
} Cursor;

static inline int32_t peek(const Cursor *c) { return c->lexer->eof(c->lexer) ? END_OF_TEXT : c->lexer->lookahead; }

static inline bool is_blank(int32_t ch) { return ch == ' ' || ch == '\t'; }

static inline bool is_line_break(int32_t ch) { return ch == '\n' || ch == '\r'; }

static inline bool is_white(int32_t ch) { return is_blank(ch) || is_line_break(ch); }

static inline bool ends_line(int32_t ch) { return is_line_break(ch) || ch == END_OF_TEXT; }

static inline bool is_between(int32_t ch, int32_t first, int32_t last) { return first <= ch && ch <= last; }

static inline bool is_digit(int32_t ch) { return is_between(ch, '0', '9'); }

static inline bool is_ascii_letter(int32_t ch) { return is_between(ch, 'a', 'z') || is_between(ch, 'A', 'Z'); }

static inline bool is_one_of(int32_t ch, const char *set) {
  while (*set && *set != ch) set++;
  return *set;
}

// `iswalpha` depends on the editor's locale. This takes all but Unicode's blocks of signs.
static inline bool is_letter(int32_t ch) {
  if (ch < 0xc0) return is_ascii_letter(ch) || ch == 0xaa || ch == 0xb5 || ch == 0xba;
  return ch != 0xd7 && ch != 0xf7 && !is_between(ch, 0x300, 0x36f) && !is_between(ch, 0x2000, 0x2bff) &&
         !is_between(ch, 0x3000, 0x3020) && !is_between(ch, 0xe000, 0xf8ff) && !is_between(ch, 0xfe00, 0xfe6f) &&
         !is_between(ch, 0xfeff, 0xff0f) && !is_between(ch, 0xffe0, 0xffff) && !is_between(ch, 0x1f000, 0x1faff);
}

static inline bool is_alphanumeric(int32_t ch) { return is_letter(ch) || is_digit(ch); }

// For the Latin-1, Greek and Cyrillic capitals.
static inline int32_t to_lower(int32_t ch) {
  bool is_capital = is_between(ch, 'A', 'Z') || is_between(ch, 0xc0, 0xde) || is_between(ch, 0x391, 0x3ab) ||
                    is_between(ch, 0x410, 0x42f);
  return is_capital ? ch + 0x20 : ch;
}

static inline void count_column(Cursor *c) {
  int32_t ch = peek(c);
  if (is_line_break(ch)) {
    c->column = 0;
  } else if (ch == '\t') {
    c->column += TAB_WIDTH - c->column % TAB_WIDTH;
  } else if (ch != BYTE_ORDER_MARK || c->column > 0) {
    c->column++;
  }
}

static inline void advance(Cursor *c) {
  count_column(c);
  c->taken++;
  c->lexer->advance(c->lexer, false);
}

static inline void skip_while(Cursor *c, bool (*wanted)(int32_t)) {
  while (wanted(peek(c))) {
    c->skipped_line_break |= is_line_break(peek(c));
    count_column(c);
    c->lexer->advance(c->lexer, true);
  }
}

// Ends the token here. Whatever is read after this is only looked at, until the next mark.
static inline void mark(Cursor *c) {
  c->end_column = c->column;
  c->length = c->taken;
  c->lexer->mark_end(c->lexer);
}

static inline bool eat(Cursor *c, int32_t ch) {
  bool found = peek(c) == ch;
  if (found) advance(c);
  return found;
}

// Takes as much of `word`, which is in lower case, as is there in either case.
static inline bool eat_folded(Cursor *c, const char *word) {
  for (; *word && to_lower(peek(c)) == *word; word++) advance(c);
  return !*word;
}

// Takes as much of `word` as is there.
static inline bool eat_word(Cursor *c, const char *word) {
  while (*word && eat(c, *word)) word++;
  return !*word;
}

static inline int finish(Cursor *c, int token) {
  mark(c);
  return token;
}

// Ends the token after `count` more characters.
static inline int take(Cursor *c, uint32_t count, int token) {
  while (count-- > 0 && peek(c) != END_OF_TEXT) advance(c);
  return finish(c, token);
}

static inline void advance_to_line_end(Cursor *c) {
  while (!ends_line(peek(c))) advance(c);
}

// Moves past the next `>` that follows `count` or more of `ch`, or to the text's end.
static inline void advance_past_closer(Cursor *c, int32_t ch, uint32_t count) {
  for (uint32_t run = 0; peek(c) != END_OF_TEXT; advance(c)) {
    if (run >= count && eat(c, '>')) return;
    run = peek(c) == ch ? run + 1 : 0;
  }
}

// A cursor whose token is empty until it is marked again.
static inline Cursor start_token(TSLexer *lexer, uint32_t column) {
  Cursor cursor = {.lexer = lexer, .column = column};
  mark(&cursor);
  return cursor;
}

static inline bool deliver(TSLexer *lexer, const bool *valid, int token) {
  if (token == NO_TOKEN || !valid[token]) return false;
  lexer->result_symbol = (TSSymbol)token;
  return true;
}

#endif
