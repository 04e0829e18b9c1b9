// The five functions that tree-sitter calls, for a file that defines `Scanner`, `scan`, `serialize`
// and `deserialize`.

#ifndef OFFSIDE_EXPORTS_H_
#define OFFSIDE_EXPORTS_H_

#include "tree_sitter/alloc.h"
#include "tree_sitter/parser.h"

#define EXPORT_SCANNER(name)                                                                                   \
  void *tree_sitter_##name##_external_scanner_create(void) { return ts_calloc(1, sizeof(Scanner)); }           \
  void tree_sitter_##name##_external_scanner_destroy(void *scanner) { ts_free(scanner); }                      \
  unsigned tree_sitter_##name##_external_scanner_serialize(void *scanner, char *buffer) {                      \
    return serialize(scanner, buffer);                                                                         \
  }                                                                                                            \
  void tree_sitter_##name##_external_scanner_deserialize(void *scanner, const char *buffer, unsigned length) { \
    deserialize(scanner, buffer, length);                                                                      \
  }                                                                                                            \
  bool tree_sitter_##name##_external_scanner_scan(void *scanner, TSLexer *lexer, const bool *valid) {          \
    return scan(scanner, lexer, valid);                                                                        \
  }

#endif
