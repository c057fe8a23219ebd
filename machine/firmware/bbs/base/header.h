// The shared disk's header, and transactions that begin by reading it.
#pragma once

#include "node/sasi.h"

#include <stdbool.h>
#include <stddef.h>

// A sentence for the caller, or NULL if all went well.
typedef const char *Problem;

#define NO_SLOT UINT16_MAX

extern BbsHeader header;

void header_read(void);

void transaction_begin(void);

// Commits, with the header, unless there is a problem. Returns that.
Problem transaction_end(Problem problem);

// Counts one more, in this slot, and returns its number.
uint32_t tally_add(BbsTally *tally, uint16_t slot);
