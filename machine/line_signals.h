// The wires of a line other than its data, and what else a host needs to be a modem on it. Which of
// them a guest can see or drive depends on its hardware; docs/serial.md has the table.
#pragma once

#include "machine/machine.h"

enum { LINE_MEMORY_SIZE = 128 };

// What the far end of the cable does.
typedef struct {
    bool carrier;
    bool data_set_ready;
    bool clear_to_send;
    bool ring;
    bool obeys_rts; // it sends only while the guest has RTS on
    // For the T's printer port, which has no clock of its own. With 0 it is sent to at 1200 baud,
    // and the rate of what it sends is found from each character.
    uint16_t baud_to_guest;
    uint16_t baud_from_guest;
} LineInputs;

// As a new machine finds them.
#define LINE_INPUTS_ALL_ON                                                                         \
    ((LineInputs){.carrier = true, .data_set_ready = true, .clear_to_send = true})

typedef struct {
    bool dtr;
    bool rts;
    bool dtr_fell; // since the last call, even if it is on again
    size_t unread; // bytes from the host that the guest has yet to take
} LineOutputs;

void machine_set_line_inputs(Machine *machine, MachineLine line, LineInputs inputs);
LineOutputs machine_line_outputs(Machine *machine, MachineLine line);

// The rate at which the guest receives; 0 if it has set none.
uint32_t machine_line_baud(const Machine *machine, MachineLine line);

// Drops all that the guest has not read, also from its receiver.
void machine_discard_line_input(Machine *machine, MachineLine line);

// LINE_MEMORY_SIZE bytes, zero at first, that snapshots keep for the far end: a modem's settings.
uint8_t *machine_line_memory(Machine *machine, MachineLine line);
