#include "config.h"

const char *gauge_unit(void) { return UNIT; }
