// Keeps the 8088 in step with the Z80. While it is active the two take turns, a few instructions
// at a time, and the bus cycles that it took are added to the Z80's clock.
#pragma once

#include "copower/copower.h"
#include "machine/chips/ctc.h"
#include "machine/z80/z80.h"
#include "protocol/footprint.h"

#include <stdbool.h>
#include <stdint.h>

enum { COPOWER_TURN_CYCLES = 128 };

typedef struct {
    Z80 *cpu;
    Ctc *ctc; // EINT is the trigger of one of its channels
    unsigned channel;
    const uint8_t *map_latch, *card_latch; // they make up the memory map
} CopowerWiring;

typedef struct {
    Copower *board;      // NULL when none is fitted
    uint64_t board_time; // up to when the 8088 has run
    Event turn;
    uint32_t pulses_on_the_way;
    Event pulses_arrive;
    CopowerWiring wiring;
    Scheduler *scheduler;

    // For those who look for idle time. The counts run on, and wrap.
    Footprint *footprint; // if there is one, it is told of the 8088's accesses to shared memory
    uint32_t stolen_cycles;
    uint32_t port_writes;
} CopowerLink;

// With no RAM, no board is fitted. False when memory runs out.
bool copower_link_init(CopowerLink *link, uint16_t ram_kb, bool fpu, CopowerWiring wiring);
void copower_link_destroy(CopowerLink *link);
void copower_link_reset(CopowerLink *link);
void copower_link_write_port(CopowerLink *link, uint8_t port, uint8_t value);

// True when an active 8088 has just had its turn, and no EINT is on its way.
static inline bool copower_link_is_level(const CopowerLink *link) {
    return link->turn.pending && link->turn.due == link->scheduler->now + COPOWER_TURN_CYCLES &&
           !link->pulses_arrive.pending && !copower_is_stalled(link->board);
}

// When the first event of another device is due, or `time` if that is sooner.
uint64_t copower_link_horizon(const CopowerLink *link, uint64_t time);

void copower_link_snapshot(CopowerLink *link, Stream *stream);
