#define IS_HTML true
#include "../../scanner.h"

EXPORT_SCANNER(offside_html)
