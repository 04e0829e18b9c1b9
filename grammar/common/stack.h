// The open levels of a template, packed so that deep nesting fits tree-sitter's saved state.
//
// A level's shape is its name and how far right of its parent it lies. Each shape is saved once,
// and each level as an index of as few bits as it takes. Any 100 levels fit, and 2,000 of up to
// eight shapes. A level that does not fit is refused.

#ifndef OFFSIDE_STACK_H_
#define OFFSIDE_STACK_H_

#include <string.h>

#include "tree_sitter/parser.h"

#define MAX_DEPTH 2000
#define MAX_SHAPES 128
// A scanner saves at most this much before its stack.
#define MAX_STATE_SIZE 40
#define STACK_HEADER_SIZE 3

typedef struct {
  uint32_t name;
  uint32_t step;
} Shape;

typedef struct {
  uint32_t depth;
  // The sum of all levels' steps.
  uint32_t column;
  // In the order of their first use.
  Shape shapes[MAX_SHAPES];
  uint32_t shape_count;
  uint8_t levels[MAX_DEPTH];
} Stack;

static inline uint32_t index_bits(uint32_t shape_count) {
  uint32_t bits = 0;
  while ((1u << bits) < shape_count) bits++;
  return bits;
}

static inline uint32_t saved_size(uint32_t depth, uint32_t shape_count) {
  return STACK_HEADER_SIZE + shape_count * (uint32_t)sizeof(Shape) + (depth * index_bits(shape_count) + 7) / 8;
}

static inline Shape stack_top(const Stack *stack) {
  return stack->depth ? stack->shapes[stack->levels[stack->depth - 1]] : (Shape){0, 0};
}

static inline bool stack_holds(const Stack *stack, uint32_t name) {
  for (uint32_t i = 0; i < stack->shape_count; i++) {
    if (stack->shapes[i].name == name) return true;
  }
  return false;
}

static inline bool stack_push(Stack *stack, uint32_t name, uint32_t step) {
  uint32_t index = 0;
  while (index < stack->shape_count && (stack->shapes[index].name != name || stack->shapes[index].step != step))
    index++;
  uint32_t shape_count = stack->shape_count + (index == stack->shape_count);
  if (stack->depth == MAX_DEPTH ||
      MAX_STATE_SIZE + saved_size(stack->depth + 1, shape_count) > TREE_SITTER_SERIALIZATION_BUFFER_SIZE) {
    return false;
  }
  stack->shapes[index] = (Shape){name, step};
  stack->shape_count = shape_count;
  stack->levels[stack->depth++] = (uint8_t)index;
  stack->column += step;
  return true;
}

static inline void stack_pop(Stack *stack) {
  stack->column -= stack_top(stack).step;
  uint8_t index = stack->levels[--stack->depth];
  for (uint32_t level = 0; level < stack->depth; level++) {
    if (stack->levels[level] == index) return;
  }
  stack->shape_count--;
}

static inline unsigned save(char *buffer, const void *state, unsigned state_size, const Stack *stack) {
  uint32_t size = saved_size(stack->depth, stack->shape_count), bits = index_bits(stack->shape_count);
  memcpy(buffer, state, state_size);
  uint8_t *out = memset(buffer + state_size, 0, size);
  *out++ = (uint8_t)stack->depth;
  *out++ = (uint8_t)(stack->depth >> 8);
  *out++ = (uint8_t)stack->shape_count;
  memcpy(out, stack->shapes, stack->shape_count * sizeof(Shape));
  out += stack->shape_count * sizeof(Shape);
  for (uint32_t level = 0, at = 0; level < stack->depth; level++) {
    for (uint32_t bit = 0; bit < bits; bit++, at++)
      out[at / 8] |= (uint8_t)((stack->levels[level] >> bit & 1) << at % 8);
  }
  return state_size + size;
}

static inline void restore(const char *buffer, unsigned length, void *state, unsigned state_size, Stack *stack) {
  memset(state, 0, state_size);
  stack->depth = stack->column = stack->shape_count = 0;
  if (length == 0) return;
  memcpy(state, buffer, state_size);
  const uint8_t *in = (const uint8_t *)buffer + state_size;
  stack->depth = in[0] | (uint32_t)in[1] << 8;
  stack->shape_count = in[2];
  memcpy(stack->shapes, in + STACK_HEADER_SIZE, stack->shape_count * sizeof(Shape));
  in += STACK_HEADER_SIZE + stack->shape_count * sizeof(Shape);
  uint32_t bits = index_bits(stack->shape_count);
  for (uint32_t level = 0, at = 0; level < stack->depth; level++) {
    uint8_t index = 0;
    for (uint32_t bit = 0; bit < bits; bit++, at++) index |= (uint8_t)((in[at / 8] >> at % 8 & 1) << bit);
    stack->levels[level] = index;
    stack->column += stack->shapes[index].step;
  }
}

#endif
