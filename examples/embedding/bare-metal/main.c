#include <stdbool.h>
#include <stdio.h>

bool two_functions(const double radii[2], double rows[4]);

/* The precompiled `core` of a hosted target names this, though nothing here unwinds. */
void rust_eh_personality(void) {}

int main(void) {
    double radii[2] = {0.5, 0.9}, rows[4];
    if (!two_functions(radii, rows)) return 1;
    printf("%.12f\n", rows[0]);
    return 0;
}
