// The rows that hold a measure against its target.
#pragma once

typedef enum { AT_LEAST, AT_MOST } Bound;

// Prints "name, measured, target, met or MISSED". The unit is a word such as "ms" or "times".
void bench_row(const char *name, double measured, Bound bound, double target, const char *unit);
