// The Z80 family's interrupt daisy chain. Chips join in order of priority, each with a few sources.
// A source interrupts only when none ahead of it, itself included, is being served.
#pragma once

#include "protocol/stream.h"

#include <stdbool.h>
#include <stdint.h>

enum { DAISY_MAX_SOURCES = 16 };

// Returns the vector of the chip's own source number.
typedef uint8_t DaisyAcknowledge(void *chip, unsigned source);

typedef struct {
    uint16_t requests; // bit 0 is the source nearest the processor
    uint16_t in_service;

    bool *int_line;
    unsigned source_count;
    struct {
        DaisyAcknowledge *acknowledge;
        void *chip;
        unsigned number;
    } sources[DAISY_MAX_SOURCES];
} DaisyChain;

// A chip's place on the chain.
typedef struct {
    DaisyChain *chain;
    unsigned first;
} DaisyLink;

void daisy_init(DaisyChain *chain, bool *int_line);
void daisy_reset(DaisyChain *chain);
DaisyLink daisy_join(DaisyChain *chain, unsigned sources, DaisyAcknowledge *acknowledge,
                     void *chip);

void daisy_request(DaisyLink link, unsigned source, bool requested);
bool daisy_is_requested(DaisyLink link, unsigned source);

// Ends the service of the first of a chip's `count` sources that is being served, if any.
void daisy_end_service(DaisyLink link, unsigned count);

// The processor's side.
uint8_t daisy_acknowledge(DaisyChain *chain);
void daisy_saw_reti(DaisyChain *chain);

// Puts back what the chain held at an earlier time.
void daisy_set(DaisyChain *chain, uint16_t requests, uint16_t in_service);

void daisy_snapshot(DaisyChain *chain, Stream *stream);
