#define IS_LITERATE true
#include "../../scanner.h"

EXPORT_SCANNER(lcurry_blocks)
