// The measures that are taken under every kind of load.
#pragma once

#include "tests/bench/crowd_load.h"

enum { CROWD_SIZES = 3, LARGEST_CROWD = 5000, CROWD_RUSH = 200 };

// 50, 500 and 5,000, or as many as the open-file limit allows.
size_t crowd_size(size_t index);

// A server for the largest crowd and a rush on top, with these options.
#define CROWD_SERVE(...)                                                                           \
    crowd_begin(SERVE("--max-callers", "5200", "--state", scratch_path("state"), __VA_ARGS__),     \
                LARGEST_CROWD + CROWD_RUSH + 1)

// Dials until there are this many, each of which has shown the prompt.
void crowd_grow(Crowd *crowd, size_t count, const char *prompt);

// Every member types the keys, and gets the text.
void crowd_ask_all(Crowd *crowd, const char *keys, const char *awaited);

// Of one core, over the next few seconds.
double crowd_processor_percent(Crowd *crowd);

void crowd_row_echo(Crowd *crowd, const char *key, const char *echo);

// Callers arrive one by one and then in a rush, and leave again.
void crowd_rows_connect(Crowd *crowd);

void crowd_sort(double *values, size_t count);
