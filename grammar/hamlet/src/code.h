// Haskell in Hamlet: where an expression ends, and the arguments of control lines.

#ifndef OFFSIDE_HAMLET_CODE_H_
#define OFFSIDE_HAMLET_CODE_H_

#include "state.h"

// After so many unclosed openers on a line the rest are not tried, which keeps reading linear.
#define MAX_UNCLOSED_OPENERS 16
#define OPERATOR_CHARACTERS "!#$%&*+./<=>?@\\^|-~:"

typedef struct {
  uint32_t parentheses;
  uint32_t brackets;
} Nesting;

static bool is_haskell_space(int32_t ch) {
  return is_white(ch) || ch == '\f' || ch == '\v' || ch == 0xa0 || ch == 0x1680 || is_between(ch, 0x2000, 0x200a) ||
         ch == 0x202f || ch == 0x205f || ch == 0x3000;
}

static bool starts_pattern(int32_t ch) { return is_alphanumeric(ch) || is_one_of(ch, "_'(["); }

static bool starts_expression(int32_t ch) { return starts_pattern(ch) || is_one_of(ch, "\"-"); }

static bool is_outermost(Nesting nesting) { return !nesting.parentheses && !nesting.brackets; }

// Moves past a character, or past a string, which may span lines. False if the string has no end.
static bool advance_in_expression(Cursor *c, Nesting *nesting) {
  int32_t ch = peek(c);
  advance(c);
  if (ch == '(') nesting->parentheses++;
  if (ch == ')' && nesting->parentheses) nesting->parentheses--;
  // Hamlet takes `([)` for a name, so brackets do not count inside parentheses.
  if (ch == '[' && !nesting->parentheses) nesting->brackets++;
  if (ch == ']' && !nesting->parentheses && nesting->brackets) nesting->brackets--;
  while (ch == '"' && !eat(c, '"')) {
    eat(c, '\\');
    if (peek(c) == END_OF_TEXT) return false;
    advance(c);
  }
  return true;
}

// The length of the expression before `closer`, or 0.
static uint32_t measure_expression(Cursor *c, int32_t closer) {
  Nesting nesting = {0, 0};
  uint32_t start = c->taken;
  while (!ends_line(peek(c))) {
    if (is_outermost(nesting) && peek(c) == closer) return c->taken - start;
    if (is_outermost(nesting) && closer == ':' && eat(c, ' ')) {
      // A colon in an operator closes nothing.
      uint32_t colon = 0;
      for (; is_one_of(peek(c), OPERATOR_CHARACTERS); advance(c)) {
        if (peek(c) == ':' && !colon) colon = c->taken;
      }
      if (colon && !is_one_of(peek(c), " (\"")) return colon - start;
    } else if (!advance_in_expression(c, &nesting)) {
      break;
    }
  }
  return 0;
}

// Ends the token after an opener, and says whether an expression and `closer` follow.
static bool open_expression(State *state, Cursor *c, char closer) {
  mark(c);
  if (state->unclosed_openers == MAX_UNCLOSED_OPENERS) return false;
  state->expression_length = measure_expression(c, closer);
  if (state->expression_length == 0) state->unclosed_openers++;
  state->closer = state->expression_length ? (uint8_t)closer : 0;
  return state->closer;
}

static int scan_in_expression(State *state, Cursor *c) {
  uint32_t length = state->expression_length, closer = state->closer;
  state->expression_length = 0;
  if (length > 0) return take(c, length, EXPRESSION);
  state->closer = 0;
  return take(c, 1, closer == ':' ? COLON : BRACE_CLOSE);
}

// After a `$`. Hamlet needs no space after a keyword, so the longest that is there counts.
static int scan_keyword(State *state, Cursor *c) {
  static const struct {
    const char *word;
    uint8_t token, next;
  } KEYWORDS[] = {
      {"if", IF, AT_EXPRESSION},
      {"else", ELSE, AFTER_ARGUMENTS},
      {"maybe", MAYBE, AT_PATTERN},
      {"forall", FORALL, AT_PATTERN},
      {"nothing", NOTHING, AFTER_ARGUMENTS},
      {"with", WITH, AT_PATTERN},
      {"case", CASE, AT_EXPRESSION},
      {"of", OF, AT_PATTERN},
      {"doctype", DOCTYPE, BETWEEN_LINES},
  };
  state->keyword = UNEXPECTED;
  state->place = AFTER_ARGUMENTS;
  // No two start with the same letter.
  for (size_t i = 0; i < sizeof KEYWORDS / sizeof *KEYWORDS && c->taken == 1; i++) {
    if (eat_word(c, KEYWORDS[i].word)) {
      state->keyword = KEYWORDS[i].token;
      state->place = KEYWORDS[i].next;
    }
  }
  if (state->keyword == UNEXPECTED || state->keyword == DOCTYPE) advance_to_line_end(c);
  mark(c);
  if (state->keyword == ELSE && eat_word(c, "if")) {
    state->place = AT_EXPRESSION;
    return finish(c, ELSEIF);
  }
  return state->keyword;
}

static int scan_pattern(State *state, Cursor *c) {
  while (!ends_line(peek(c)) && peek(c) != '<') {
    bool is_blank_space = is_blank(peek(c));
    advance(c);
    if (!is_blank_space) mark(c);
  }
  state->place = state->keyword == OF ? AFTER_ARGUMENTS : AT_ARROW;
  return PATTERN;
}

static int scan_control_expression(State *state, Cursor *c) {
  Nesting nesting = {0, 0};
  while (!ends_line(peek(c)) && !(peek(c) == ',' && is_outermost(nesting))) {
    bool is_blank_space = is_blank(peek(c));
    advance_in_expression(c, &nesting);
    if (!is_blank_space) mark(c);
  }
  state->place = AFTER_ARGUMENTS;
  return EXPRESSION;
}

static int scan_after_arguments(State *state, Cursor *c) {
  skip_while(c, is_blank);
  if (c->skipped_line_break) return NO_TOKEN;
  if (state->keyword == WITH && eat(c, ',')) {
    state->place = AT_PATTERN;
    return finish(c, COMMA);
  }
  if (!ends_line(peek(c))) {
    state->place = AFTER_ARGUMENTS;
    advance_to_line_end(c);
    return finish(c, UNEXPECTED);
  }
  // `$with` takes each unindented line that starts like a pattern.
  skip_while(c, is_line_break);
  return state->keyword == WITH && starts_pattern(peek(c)) ? scan_pattern(state, c) : NO_TOKEN;
}

// NO_TOKEN where the control line has ended.
static int scan_arguments(State *state, Cursor *c) {
  if (state->place != AFTER_ARGUMENTS) skip_while(c, is_haskell_space);
  if (state->place == AT_EXPRESSION && starts_expression(peek(c))) return scan_control_expression(state, c);
  if (state->place == AT_PATTERN && starts_pattern(peek(c))) return scan_pattern(state, c);
  if (state->place == AT_PATTERN && state->keyword == WITH) {
    state->is_flush = true;
    return NO_TOKEN;
  }
  if (state->place == AT_ARROW && eat(c, '<')) {
    if (eat(c, '-')) {
      state->place = AT_EXPRESSION;
      return finish(c, ARROW);
    }
    // The `<` starts the next line, which must be read afresh.
    state->place = AFTER_ARGUMENTS;
    return c->skipped_line_break ? GAP : finish(c, UNEXPECTED);
  }
  return scan_after_arguments(state, c);
}

#endif
