// The scanner of Hamlet: lines, and their nesting by indentation.

#include "../../common/exports.h"
#include "markup.h"

static int end_line(Scanner *s) {
  if (!s->state.is_too_deep) stack_pop(&s->stack);
  s->state.is_too_deep = false;
  if (s->stack.depth < s->state.raw_depth) s->state.raw_depth = 0;
  return LINE_END;
}

// After a `$#`: the indentation of the next line that is no comment.
static uint32_t indent_after_comments(Cursor *c) {
  for (;;) {
    advance_to_line_end(c);
    while (is_white(peek(c))) advance(c);
    uint32_t indent = peek(c) == END_OF_TEXT ? 0 : c->column;
    if (!eat_word(c, "$#")) return indent;
  }
}

// After a `$#`. An outdented comment closes only what the next real line would.
static int scan_comment(Scanner *s, Cursor *c, uint32_t indent) {
  State *state = &s->state;
  if (indent < s->stack.column) {
    if (!state->indent_after_comments) {
      state->indent_after_comments = indent_after_comments(c) + 1;
      return GAP;
    }
    if (state->indent_after_comments <= s->stack.column) return end_line(s);
  }
  state->is_flush = false;
  advance_to_line_end(c);
  return finish(c, COMMENT);
}

static int scan_between_lines(Scanner *s, Cursor *c) {
  State *state = &s->state;
  state->place = BETWEEN_LINES;
  state->unclosed_openers = 0;
  if (state->is_too_deep) return end_line(s);
  skip_while(c, state->is_flush ? is_haskell_space : is_white);
  if (peek(c) == END_OF_TEXT) {
    if (s->stack.depth > 0) return end_line(s);
    return c->skipped_line_break || c->column > 0 ? finish(c, GAP) : NO_TOKEN;
  }
  uint32_t indent = state->is_flush ? 0 : c->column;
  bool is_inside = indent >= s->stack.column;
  if (is_inside) mark(c);
  bool is_command = eat(c, '$');
  if (is_command && eat(c, '#')) return scan_comment(s, c, indent);
  if (!is_inside) return end_line(s);

  state->is_flush = false;
  state->indent_after_comments = 0;
  if (is_command && eat_word(c, "newline")) {
    state->place = AT_NEWLINE_MODE;
    return finish(c, NEWLINE);
  }
  state->is_too_deep = !stack_push(&s->stack, 0, indent + 1 - s->stack.column);
  state->place = AT_LINE_HEAD;
  return LINE_START;
}

// After a line's first `<!`.
static int scan_declaration(State *state, Cursor *c) {
  if (eat_word(c, "--") && peek(c) != '#') {
    state->place = IN_COMMENT_LINE;
    advance_past_closer(c, '-', 2);
    return finish(c, HTML_COMMENT);
  }
  state->place = BETWEEN_LINES;
  advance_to_line_end(c);
  return finish(c, DOCTYPE);
}

static int scan_line_head(State *state, Cursor *c) {
  state->place = IN_TEXT;
  if (eat(c, '$')) return scan_keyword(state, c);
  if (eat(c, '\\')) return finish(c, BACKSLASH);
  if (eat(c, '<')) {
    if (eat(c, '!')) return scan_declaration(state, c);
    state->place = AT_TAG_NAME;
    return finish(c, TAG_OPEN);
  }
  if (eat_word(c, "!!!") && ends_line(peek(c))) return finish(c, DOCTYPE);
  mark(c);
  return scan_text(state, c, TEXT);
}

// NO_TOKEN where the line has ended.
static int scan_in_line(Scanner *s, Cursor *c) {
  State *state = &s->state;
  if (state->closer) return scan_in_expression(state, c);
  switch (state->place) {
  case BETWEEN_LINES:
    return NO_TOKEN;
  case AT_LINE_HEAD:
    return scan_line_head(state, c);
  case IN_TEXT:
    return scan_text(state, c, TEXT);
  case IN_COMMENT_LINE:
    return scan_comment_line(c);
  case AT_NEWLINE_MODE:
    skip_while(c, is_blank);
    advance_to_line_end(c);
    return c->taken > 0 ? finish(c, NEWLINE_MODE) : NO_TOKEN;
  case AT_TAG_NAME:
    return scan_tag_name(s, c);
  case IN_TAG:
  case AFTER_CONDITION:
  case AFTER_ATTRIBUTE_NAME:
    return scan_in_tag(state, c);
  case AT_VALUE:
  case IN_VALUE:
    return scan_value(state, c);
  default:
    return scan_arguments(state, c);
  }
}

static bool scan(Scanner *s, TSLexer *lexer, const bool *valid) {
  Cursor cursor = start_token(lexer, 0);
  int token = scan_in_line(s, &cursor);
  return deliver(lexer, valid, token == NO_TOKEN ? scan_between_lines(s, &cursor) : token);
}

static unsigned serialize(Scanner *s, char *buffer) { return save(buffer, &s->state, sizeof s->state, &s->stack); }

static void deserialize(Scanner *s, const char *buffer, unsigned length) {
  restore(buffer, length, &s->state, sizeof s->state, &s->stack);
}

EXPORT_SCANNER(hamlet)
