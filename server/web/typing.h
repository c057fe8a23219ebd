// The requests `keys` and `text`. Keys go to the machine in view, if the visitor may type on it.
#pragma once

#include "protocol/web_request.h"
#include "server/session/visit.h"

// Takes all of the keys, or none.
bool typing_take(Visit *visit, const WebRequest *fields, Error *error);

// How many of the visitor's keys the machine has yet to take.
size_t typing_backlog(Visit *visit);
