// The server's figures, in Prometheus' text format. For the loop's thread.
#pragma once

#include "server/reception.h"

#define METRICS_CONTENT_TYPE "text/plain; version=0.0.4; charset=utf-8"

void metrics_append(Buffer *text, const ReceptionSetup *server, double start_seconds);
