// Text and tags.

#ifndef OFFSIDE_HAMLET_MARKUP_H_
#define OFFSIDE_HAMLET_MARKUP_H_

#include "code.h"

// After the character `ch`: the token other than text that it starts.
static int special_token(const State *state, Cursor *c, int32_t ch) {
  switch (ch) {
  case '#':
    return eat(c, '{') ? VARIABLE_OPEN : eat(c, '\\') ? ESCAPE : ends_line(peek(c)) ? LINE_JOIN : NO_TOKEN;
  case '@':
    return eat(c, '{') ? URL_OPEN : eat(c, '\\') ? ESCAPE : eat_word(c, "?{") ? QUERY_URL_OPEN : NO_TOKEN;
  case '_':
    return eat(c, '{') ? MESSAGE_OPEN : eat(c, '\\') ? ESCAPE : NO_TOKEN;
  case '^':
    return eat(c, '{') ? TEMPLATE_OPEN : eat_word(c, "\\{") ? ESCAPE : NO_TOKEN;
  case '<':
    if (state->place != IN_TEXT || state->raw_depth) return NO_TOKEN;
    if (is_ascii_letter(peek(c))) return INLINE_TAG_OPEN;
    return eat(c, '/') && is_ascii_letter(peek(c)) ? INLINE_END_TAG_OPEN : NO_TOKEN;
  default:
    return NO_TOKEN;
  }
}

// After a `&`. In `&#{x}` the `#` belongs to the interpolation, so the `&` is ended first.
static bool eat_entity(Cursor *c, bool is_first) {
  if (peek(c) == '#') {
    if (!is_first) return true;
    mark(c);
    advance(c);
  }
  uint32_t start = c->taken;
  while (is_ascii_letter(peek(c)) || is_digit(peek(c))) advance(c);
  return c->taken > start && eat(c, ';');
}

static bool ends_text(const State *state, int32_t ch) {
  if (ch == END_OF_TEXT || (is_line_break(ch) && (state->place == IN_TEXT || state->in_inline_tag))) return true;
  if (state->place == IN_TEXT) return false;
  if (state->quote) return ch == state->quote;
  if (state->place != IN_VALUE && is_one_of(ch, "=/")) return true;
  return is_white(ch) || ch == '>' || (state->in_shortcut && ch == '.');
}

static int scan_special(State *state, Cursor *c, int special, int text) {
  if (is_between(special, VARIABLE_OPEN, MESSAGE_OPEN)) return open_expression(state, c, '}') ? special : text;
  if (special == INLINE_TAG_OPEN || special == INLINE_END_TAG_OPEN) {
    state->place = AT_TAG_NAME;
    state->in_inline_tag = true;
  }
  return finish(c, special);
}

// A run of plain characters as a `text` token, or one special token. NO_TOKEN where the text has ended.
static int scan_text(State *state, Cursor *c, int text) {
  for (int32_t ch = peek(c); !ends_text(state, ch); ch = peek(c)) {
    bool is_first = c->taken == 0;
    advance(c);
    int special = special_token(state, c, ch);
    if (special != NO_TOKEN) return is_first ? scan_special(state, c, special, text) : text;
    if (ch == '#' && state->in_shortcut && !state->quote) break;
    if (ch == '&') {
      bool is_numeric = peek(c) == '#';
      if (eat_entity(c, is_first)) return is_first ? finish(c, ENTITY) : text;
      if (is_numeric) return text;
    }
    mark(c);
  }
  return c->length > 0 ? text : NO_TOKEN;
}

// After an HTML comment the line's text is copied as it stands.
static int scan_comment_line(Cursor *c) {
  for (; !ends_line(peek(c)); mark(c)) {
    if (peek(c) != '<') {
      advance(c);
    } else if (eat_word(c, "<!--")) {
      if (c->length > 0) break;
      advance_past_closer(c, '-', 2);
      return finish(c, HTML_COMMENT);
    }
  }
  return c->length > 0 ? TEXT : NO_TOKEN;
}

static int scan_value(State *state, Cursor *c) {
  bool is_at_start = state->place == AT_VALUE;
  state->place = IN_VALUE;
  if (is_at_start && (peek(c) == '"' || (peek(c) == '\'' && state->in_inline_tag))) {
    state->quote = (uint8_t)peek(c);
    return take(c, 1, QUOTE);
  }
  int piece = scan_text(state, c, VALUE_TEXT), quote = state->quote;
  if (piece != NO_TOKEN) return piece;
  state->place = IN_TAG;
  state->quote = 0;
  state->in_shortcut = false;
  return !quote ? VALUE_END : eat(c, quote) ? finish(c, QUOTE) : MISSING;
}

static int end_tag(State *state, Cursor *c, int token) {
  state->place = IN_TEXT;
  state->in_inline_tag = false;
  return token == MISSING ? MISSING : finish(c, token);
}

static int scan_in_inline_tag(State *state, Cursor *c) {
  skip_while(c, is_blank);
  if (ends_line(peek(c))) return end_tag(state, c, MISSING);
  if (eat(c, '>')) return end_tag(state, c, TAG_CLOSE);
  if (eat(c, '/')) return eat(c, '>') ? end_tag(state, c, EMPTY_TAG_CLOSE) : finish(c, ATTRIBUTE_NAME);
  if (eat(c, '=')) return finish(c, ATTRIBUTE_NAME);
  int token = scan_text(state, c, ATTRIBUTE_NAME);
  if (token == ATTRIBUTE_NAME) state->place = AFTER_ATTRIBUTE_NAME;
  return token;
}

static int scan_in_tag(State *state, Cursor *c) {
  enum Place place = state->place;
  if (place == AFTER_ATTRIBUTE_NAME && eat(c, '=')) {
    state->place = AT_VALUE;
    return finish(c, EQUALS);
  }
  state->place = IN_TAG;
  if (state->in_inline_tag) return scan_in_inline_tag(state, c);
  skip_while(c, is_white);
  int32_t ch = peek(c);
  if (ch == END_OF_TEXT || ch == '<') return end_tag(state, c, MISSING);
  advance(c);
  if (ch == '>') return end_tag(state, c, TAG_CLOSE);
  if (ch == '.' || (ch == '#' && place != AFTER_CONDITION)) {
    state->place = AT_VALUE;
    state->in_shortcut = true;
    return finish(c, ch == '.' ? DOT : HASH);
  }
  if (ch == ':' && place != AFTER_CONDITION) {
    if (!open_expression(state, c, ':')) return ATTRIBUTE_NAME;
    state->place = AFTER_CONDITION;
    return COLON;
  }
  if (ch == '*' && place != AFTER_CONDITION && eat(c, '{')) {
    return open_expression(state, c, '}') ? SPREAD_OPEN : ATTRIBUTE_NAME;
  }
  while (peek(c) != END_OF_TEXT && !is_white(peek(c)) && !is_one_of(peek(c), "=<>")) advance(c);
  state->place = AFTER_ATTRIBUTE_NAME;
  return finish(c, ATTRIBUTE_NAME);
}

static bool ends_tag_name(int32_t ch) { return ch == END_OF_TEXT || is_white(ch) || is_one_of(ch, ".#!>"); }

static int scan_tag_name(Scanner *s, Cursor *c) {
  State *state = &s->state;
  state->place = IN_TAG;
  if (state->in_inline_tag) {
    while (is_alphanumeric(peek(c)) || is_one_of(peek(c), "-:.")) advance(c);
    return finish(c, TAG_NAME);
  }
  if (ends_tag_name(peek(c))) return scan_in_tag(state, c);
  int token = TAG_NAME;
  if (eat_folded(c, "s")) {
    bool is_script = to_lower(peek(c)) == 'c';
    if (eat_folded(c, is_script ? "cript" : "tyle") && ends_tag_name(peek(c))) {
      token = is_script ? SCRIPT_NAME : STYLE_NAME;
      if (!state->raw_depth && !state->is_too_deep) state->raw_depth = s->stack.depth;
    }
  }
  while (!ends_tag_name(peek(c))) advance(c);
  return finish(c, token);
}

#endif
