// The rows that hold a measure against its target.
#pragma once

#include <stdbool.h>

typedef enum { AT_LEAST, AT_MOST } Bound;

// Prints "name, measured, target, met or MISSED", and returns which. The unit is a word such as
// "ms" or "times".
bool bench_row(const char *name, double measured, Bound bound, double target, const char *unit);
