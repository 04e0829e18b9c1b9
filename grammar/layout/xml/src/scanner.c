#define IS_HTML false
#include "../../scanner.h"

EXPORT_SCANNER(offside_xml)
