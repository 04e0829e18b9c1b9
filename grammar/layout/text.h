// Text with its entities and interpolations, and the markup that is copied as it stands.

#ifndef OFFSIDE_LAYOUT_TEXT_H_
#define OFFSIDE_LAYOUT_TEXT_H_

#include "state.h"

// After so many unclosed braces on a line the rest are not tried, which keeps reading linear.
#define MAX_UNCLOSED_BRACES 16
#define WINDOW_SIZE 4

// Moves a window of the line's next characters on by one.
static void slide(Cursor *c, int32_t window[WINDOW_SIZE]) {
  memmove(window, window + 1, (WINDOW_SIZE - 1) * sizeof *window);
  window[WINDOW_SIZE - 1] = ends_line(peek(c)) ? END_OF_TEXT : peek(c);
  if (!ends_line(peek(c))) advance(c);
}

// The length of the character literal in the window, if it could hold a brace or a quote; else 1.
static uint32_t literal_length(const int32_t window[WINDOW_SIZE]) {
  if (window[1] == '\\' && is_one_of(window[2], "\"'\\") && window[3] == '\'') return 4;
  return window[2] == '\'' ? 3 : 1;
}

// The length of the expression that `braces` closing braces end on this line, or 0.
static uint32_t measure_expression(Cursor *c, uint32_t braces) {
  int32_t window[WINDOW_SIZE] = {0}, previous = 0;
  uint32_t length = 0, depth = 0;
  bool in_string = false;
  for (int i = 0; i < WINDOW_SIZE; i++) slide(c, window);
  while (window[0] != END_OF_TEXT) {
    int32_t ch = window[0];
    uint32_t step = 1;
    if (ch == '\\' && (window[1] == '}' || (in_string && is_one_of(window[1], "\"\\")))) {
      step = 2;
    } else if (ch == '"' || in_string) {
      in_string ^= ch == '"';
    } else if (ch == '\'' && !is_alphanumeric(previous) && !is_one_of(previous, "_'")) {
      step = literal_length(window);
    } else if (ch == '{') {
      depth++;
    } else if (ch == '}' && depth-- == 0) {
      return braces == 1 || window[1] == '}' ? length : 0;
    }
    for (length += step; step > 0; step--) {
      previous = window[0];
      slide(c, window);
    }
  }
  return 0;
}

// At a brace. One that opens no interpolation is a `text` token.
static int scan_opening_braces(State *state, Cursor *c, int text) {
  advance(c);
  uint8_t braces = eat(c, '{') ? 2 : 1;
  mark(c);
  if (state->unclosed_braces == MAX_UNCLOSED_BRACES) return text;
  state->expression_length = measure_expression(c, braces);
  if (state->expression_length == 0) {
    state->unclosed_braces++;
    return text;
  }
  state->open_braces = braces;
  return braces == 1 ? STRING_OPEN : NODE_OPEN;
}

static int scan_in_interpolation(State *state, Cursor *c) {
  uint32_t length = state->expression_length, braces = state->open_braces;
  state->expression_length = 0;
  if (length > 0) return take(c, length, EXPRESSION);
  state->open_braces = 0;
  return take(c, braces, braces == 1 ? STRING_CLOSE : NODE_CLOSE);
}

// After a `<`: the token that it starts. END_TAG_OPEN and the others have their openers taken.
static int markup_kind(Cursor *c) {
  if (eat(c, '/')) return starts_name(peek(c)) ? END_TAG_OPEN : NO_TOKEN;
  if (eat(c, '?')) return starts_name(peek(c)) ? PROCESSING_INSTRUCTION : NO_TOKEN;
  if (!eat(c, '!')) return starts_name(peek(c)) ? TAG_OPEN : NO_TOKEN;
  if (peek(c) == '-') return eat_word(c, "--") ? COMMENT : NO_TOKEN;
  if (peek(c) == '[') return eat_word(c, "[CDATA[") ? CDATA : NO_TOKEN;
  return eat_folded(c, "doctype") ? DOCTYPE : NO_TOKEN;
}

// A doctype ends at the first `>` outside quotes and outside its internal subset.
static void advance_past_doctype(Cursor *c) {
  bool in_subset = false;
  while (peek(c) != END_OF_TEXT && (in_subset || peek(c) != '<')) {
    int32_t ch = peek(c);
    advance(c);
    if (ch == '>' && !in_subset) return;
    if (ch == '[' || ch == ']') in_subset = ch == '[';
    if (ch == '<' && eat_word(c, "!--")) advance_past_closer(c, '-', 2);
    if (ch == '"' || ch == '\'') {
      while (peek(c) != END_OF_TEXT && !eat(c, ch)) advance(c);
    }
  }
}

static int scan_verbatim(Cursor *c, int kind) {
  if (kind == COMMENT) advance_past_closer(c, '-', 2);
  if (kind == CDATA) advance_past_closer(c, ']', 2);
  if (kind == PROCESSING_INSTRUCTION) advance_past_closer(c, '?', 1);
  if (kind == DOCTYPE) advance_past_doctype(c);
  return finish(c, kind);
}

// After a `&`.
static bool eat_entity(Cursor *c) {
  eat(c, '#');
  uint32_t start = c->taken;
  while (is_ascii_letter(peek(c)) || is_digit(peek(c))) advance(c);
  return c->taken > start && eat(c, ';');
}

static bool ends_text(const State *state, int32_t ch) {
  if (state->place == IN_CONTENT) return ends_line(ch);
  return ch == END_OF_TEXT || (state->quote ? ch == state->quote : is_white(ch) || ch == '>');
}

// One piece of content or of a value. NO_TOKEN where the value has ended.
static int scan_text(State *state, Cursor *c) {
  bool in_content = state->place == IN_CONTENT;
  int text = in_content ? TEXT : VALUE_TEXT;
  for (int32_t ch = peek(c); !ends_text(state, ch); ch = peek(c)) {
    bool is_first = c->taken == 0;
    if (ch == '{') return is_first ? scan_opening_braces(state, c, text) : text;
    advance(c);
    if (ch == '&' && eat_entity(c)) return is_first ? finish(c, ENTITY) : text;
    if (ch == '\\' && eat(c, '{')) return is_first ? finish(c, ESCAPE) : text;
    if (ch == '<' && in_content && markup_kind(c) != NO_TOKEN) break;
    if (ch == '/' && !in_content && !state->quote && peek(c) == '>') break;
    if (!in_content || !is_blank(ch)) mark(c);
  }
  return c->length > 0 ? text : NO_TOKEN;
}

#endif
