// The scanner of layout markup: tags, and the layout rule. The includer defines IS_HTML.

#include "../common/exports.h"
#include "text.h"

static const char *const VOID_NAMES[] = {"area",  "base", "br",   "col",   "embed",  "hr",    "img",
                                         "input", "link", "meta", "param", "source", "track", "wbr"};

static bool is_void(uint32_t name) {
  for (size_t i = 0; i < sizeof VOID_NAMES / sizeof *VOID_NAMES; i++) {
    if (is_html_name(name, VOID_NAMES[i])) return true;
  }
  return false;
}

static int raw_text_kind(uint32_t name) {
  return is_html_name(name, "script") ? SCRIPT_TEXT : is_html_name(name, "style") ? STYLE_TEXT : NO_TOKEN;
}

static bool is_strict(uint32_t name) {
  return raw_text_kind(name) != NO_TOKEN || is_html_name(name, "pre") || is_html_name(name, "textarea");
}

static uint32_t content_column(const Scanner *s) { return s->state.root - 1 + s->stack.column; }

// Called at the end of a start tag.
static void open_element(Scanner *s) {
  State *state = &s->state;
  state->place = IN_CONTENT;
  state->blanks_are_text = is_void(state->name);
  if (is_void(state->name)) {
    state->opening = EMPTY;
  } else if (!state->strict_depth && !is_strict(state->name)) {
    state->opening = PENDING;
  } else if (!stack_push(&s->stack, state->name, 0)) {
    state->opening = EMPTY;
  } else if (!state->strict_depth) {
    state->strict_depth = s->stack.depth;
  }
}

// Closes the innermost element.
static int close_element(Scanner *s, int token) {
  if (s->state.opening == SETTLED) stack_pop(&s->stack);
  s->state.opening = SETTLED;
  if (s->stack.depth < s->state.strict_depth) s->state.strict_depth = 0;
  if (token == END_TAG_AHEAD) s->state.place = AT_END_TAG;
  return token;
}

// Whether a token in this column ends the innermost element. Settles a pending one.
static bool is_offside(Scanner *s, uint32_t column) {
  State *state = &s->state;
  if (!state->root) state->root = column + 1;
  if (state->strict_depth) return false;
  if (state->opening != PENDING) return s->stack.depth > 0 && column < content_column(s);
  if (column <= content_column(s) || !stack_push(&s->stack, state->name, column - content_column(s))) return true;
  state->opening = SETTLED;
  return false;
}

// An empty token that says what the end tag ahead does.
static int scan_before_end_tag(Scanner *s, uint32_t name) {
  bool is_pending = s->state.opening == PENDING;
  if (is_pending ? name == s->state.name : s->stack.depth > 0 && name == stack_top(&s->stack).name) {
    return close_element(s, END_TAG_AHEAD);
  }
  if (stack_holds(&s->stack, name)) return close_element(s, IMPLICIT_END);
  s->state.place = AT_END_TAG;
  return STRAY_END_TAG_AHEAD;
}

// As in HTML, `</script"` is still text.
static bool ends_raw_name(int32_t ch) { return ch == END_OF_TEXT || is_white(ch) || is_one_of(ch, "/>"); }

static int scan_raw_text(Scanner *s, Cursor *c, int kind) {
  for (; peek(c) != END_OF_TEXT; mark(c)) {
    if (!eat(c, '<')) {
      advance(c);
    } else if (eat(c, '/') && read_name(c) == stack_top(&s->stack).name && ends_raw_name(peek(c))) {
      return c->length > 0 ? kind : close_element(s, END_TAG_AHEAD);
    }
  }
  return c->length > 0 ? kind : close_element(s, IMPLICIT_END);
}

static int scan_content(Scanner *s, Cursor *c) {
  State *state = &s->state;
  if (state->opening == EMPTY) return close_element(s, IMPLICIT_END);
  int raw = state->strict_depth ? raw_text_kind(stack_top(&s->stack).name) : NO_TOKEN;
  if (raw != NO_TOKEN) return scan_raw_text(s, c, raw);

  skip_while(c, is_white);
  if (peek(c) == END_OF_TEXT) {
    return state->opening == PENDING || s->stack.depth > 0 ? close_element(s, IMPLICIT_END) : NO_TOKEN;
  }
  bool starts_with_blanks = state->blanks_are_text && !c->skipped_line_break && c->column > state->column;
  uint32_t column = starts_with_blanks ? state->column : c->column;
  int kind = eat(c, '<') ? markup_kind(c) : NO_TOKEN;
  if ((kind != END_TAG_OPEN || starts_with_blanks) && is_offside(s, column)) return close_element(s, IMPLICIT_END);
  if (kind == END_TAG_OPEN) return scan_before_end_tag(s, read_name(c));

  state->blanks_are_text = true;
  mark(c);
  if (kind == NO_TOKEN) return scan_text(state, c);
  if (kind != TAG_OPEN) return scan_verbatim(c, kind);
  state->place = AT_TAG_NAME;
  return TAG_OPEN;
}

static int scan_in_tag(Scanner *s, Cursor *c) {
  State *state = &s->state;
  skip_while(c, is_white);
  if (peek(c) == END_OF_TEXT || peek(c) == '<' || peek(c) == '>') {
    open_element(s);
    return eat(c, '>') ? finish(c, TAG_CLOSE) : MISSING;
  }
  if (state->place == AFTER_ATTRIBUTE_NAME && eat(c, '=')) {
    state->place = AT_VALUE;
    return finish(c, EQUALS);
  }
  if (eat_word(c, "/>")) {
    state->place = IN_CONTENT;
    return finish(c, EMPTY_TAG_CLOSE);
  }
  if (c->taken == 0) advance(c);
  while (peek(c) != END_OF_TEXT && !is_white(peek(c)) && !is_one_of(peek(c), "=<>/")) advance(c);
  state->place = AFTER_ATTRIBUTE_NAME;
  return finish(c, ATTRIBUTE_NAME);
}

static int scan_value(State *state, Cursor *c) {
  if (state->place == AT_VALUE) {
    skip_while(c, is_white);
    state->place = IN_VALUE;
    if (is_one_of(peek(c), "\"'")) {
      state->quote = (uint16_t)peek(c);
      return take(c, 1, QUOTE);
    }
  }
  int piece = scan_text(state, c), quote = state->quote;
  if (piece != NO_TOKEN) return piece;
  state->place = IN_TAG;
  state->quote = 0;
  return !quote ? VALUE_END : eat(c, quote) ? finish(c, QUOTE) : MISSING;
}

static int scan_token(Scanner *s, Cursor *c) {
  State *state = &s->state;
  if (state->open_braces) return scan_in_interpolation(state, c);
  switch (state->place) {
  case AT_TAG_NAME:
    state->place = IN_TAG;
    state->name = read_name(c);
    return finish(c, TAG_NAME);
  case IN_TAG:
  case AFTER_ATTRIBUTE_NAME:
    return scan_in_tag(s, c);
  case AT_VALUE:
  case IN_VALUE:
    return scan_value(state, c);
  case AT_END_TAG:
    skip_while(c, is_white);
    state->place = AT_END_TAG_NAME;
    return take(c, 2, END_TAG_OPEN);
  case AT_END_TAG_NAME:
    state->place = IN_END_TAG;
    read_name(c);
    return finish(c, TAG_NAME);
  case IN_END_TAG:
    skip_while(c, is_white);
    state->place = IN_CONTENT;
    state->blanks_are_text = true;
    return eat(c, '>') ? finish(c, TAG_CLOSE) : MISSING;
  default:
    return scan_content(s, c);
  }
}

static bool scan(Scanner *s, TSLexer *lexer, const bool *valid) {
  Cursor cursor = start_token(lexer, s->state.column);
  int token = scan_token(s, &cursor);
  if (cursor.skipped_line_break) s->state.unclosed_braces = 0;
  s->state.column = cursor.end_column;
  return deliver(lexer, valid, token);
}

static unsigned serialize(Scanner *s, char *buffer) { return save(buffer, &s->state, sizeof s->state, &s->stack); }

static void deserialize(Scanner *s, const char *buffer, unsigned length) {
  restore(buffer, length, &s->state, sizeof s->state, &s->stack);
}
