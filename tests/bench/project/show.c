#include <stdio.h>

const char *gauge_unit(void);

int main(void) { return puts(gauge_unit()) == EOF; }
