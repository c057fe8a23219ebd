// Asks a real server for its metrics and its health, over HTTP.
#pragma once

#include "tests/support/served.h"

// From its log.
int monitor_port(Served served);

// Each returns the whole response.
const char *monitor_send(Served served, const char *request);
const char *monitor_get(Served served, const char *path);

// Fails unless a sample, as `name` or `name{label="value"}`, is there.
double monitor_value(Served served, const char *sample);
void monitor_wait(Served served, const char *sample, double value);
