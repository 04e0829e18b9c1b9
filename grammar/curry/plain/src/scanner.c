#define IS_LITERATE false
#include "../../scanner.h"

EXPORT_SCANNER(curry_blocks)
