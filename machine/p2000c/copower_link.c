#include "machine/p2000c/copower_link.h"

#include <stddef.h>

static void catch_up(CopowerLink *link) {
    Scheduler *clock = link->scheduler;
    const uint32_t stolen = copower_run(link->board, (uint32_t)(clock->now - link->board_time));
    link->board_time = clock->now;
    clock->now += stolen;
    link->stolen_cycles += stolen;
}

static void plan_turn(CopowerLink *link) {
    if (copower_is_active(link->board)) {
        scheduler_after(link->scheduler, &link->turn, COPOWER_TURN_CYCLES);
    } else {
        scheduler_cancel(link->scheduler, &link->turn);
    }
}

static void take_turn(void *context) {
    catch_up(context);
    plan_turn(context);
}

// The 8088 sees the RAM under the ROM.
static uint8_t read_shared(void *context, uint16_t address) {
    const CopowerLink *link = context;
    uint8_t *place = z80_locate(link->wiring.cpu->write_pages, address);
    if (link->footprint != NULL) {
        footprint_read(link->footprint, place, address);
    }
    return *place;
}

static void write_shared(void *context, uint16_t address, uint8_t value) {
    const CopowerLink *link = context;
    uint8_t *place = z80_locate(link->wiring.cpu->write_pages, address);
    if (link->footprint != NULL) {
        footprint_write(link->footprint, place, address, value);
    }
    *place = value;
}

// A real 8088 runs on while the Z80 enters its handler, and MSBOOT counts on it: it signals first
// and marks its mailbox afterwards. So EINT takes one more turn to arrive.
static void send_pulse(void *context) {
    CopowerLink *link = context;
    link->pulses_on_the_way++;
    if (!link->pulses_arrive.pending) {
        scheduler_after(link->scheduler, &link->pulses_arrive, COPOWER_TURN_CYCLES);
    }
}

static void deliver_pulses(void *context) {
    CopowerLink *link = context;
    uint32_t pulses = link->pulses_on_the_way;
    link->pulses_on_the_way = 0;
    take_turn(link);
    for (; pulses > 0; pulses--) {
        ctc_pulse_trigger(link->wiring.ctc, link->wiring.channel);
    }
}

bool copower_link_init(CopowerLink *link, uint16_t ram_kb, bool fpu, CopowerWiring wiring) {
    *link = (CopowerLink){.scheduler = wiring.cpu->scheduler, .wiring = wiring};
    event_init(&link->turn, take_turn, link);
    event_init(&link->pulses_arrive, deliver_pulses, link);
    if (ram_kb == 0) {
        return true;
    }
    link->board =
        copower_create(ram_kb, fpu, (CopowerBus){link, read_shared, write_shared, send_pulse});
    return link->board != NULL;
}

void copower_link_destroy(CopowerLink *link) {
    copower_destroy(link->board);
}

void copower_link_reset(CopowerLink *link) {
    if (link->board != NULL) {
        copower_reset(link->board);
        link->pulses_on_the_way = 0;
        plan_turn(link);
    }
}

void copower_link_write_port(CopowerLink *link, uint8_t port, uint8_t value) {
    if (link->board != NULL) {
        catch_up(link);
        copower_write_port(link->board, port, value);
        plan_turn(link);
        link->port_writes++;
    }
}

uint64_t copower_link_horizon(const CopowerLink *link, uint64_t time) {
    const Event *event = link->scheduler->first;
    while (event == &link->turn || event == &link->pulses_arrive) {
        event = event->next;
    }
    return event != NULL && event->due < time ? event->due : time;
}

void copower_link_snapshot(CopowerLink *link, Stream *stream) {
    // Far above what a turn comes to, and still soon done.
    enum { MOST_CYCLES_BEHIND = 1 << 20, MOST_PULSES = 1 << 20 };
    if (link->board == NULL) {
        return;
    }
    stream_begin(stream, "2093");
    stream_u64(stream, &link->board_time);
    stream_u32(stream, &link->pulses_on_the_way);
    scheduler_event_snapshot(link->scheduler, &link->turn, stream);
    scheduler_event_snapshot(link->scheduler, &link->pulses_arrive, stream);
    copower_snapshot(link->board, stream);
    stream_require(stream, link->pulses_on_the_way <= MOST_PULSES);
    stream_require(stream, link->board_time <= link->scheduler->now);
    stream_require(stream, !copower_is_active(link->board) ||
                               (link->turn.pending &&
                                link->turn.due - link->board_time <= MOST_CYCLES_BEHIND));
    stream_end(stream);
}
