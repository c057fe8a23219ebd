#include "tests/bench/row.h"

#include <math.h>
#include <stdio.h>

// Enough for three figures.
static int decimals_of(double value) {
    const double size = fabs(value);
    return (size < 100) + (size < 10) + (size < 1);
}

bool bench_row(const char *name, double measured, Bound bound, double target, const char *unit) {
    const bool met = bound == AT_LEAST ? measured >= target : measured <= target;
    printf("  %-40s %8.*f %s; target %s %g: %s\n", name, decimals_of(measured), measured, unit,
           bound == AT_LEAST ? "at least" : "at most", target, met ? "met" : "MISSED");
    return met;
}
