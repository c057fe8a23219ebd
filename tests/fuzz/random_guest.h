// A whole machine that runs a program made of an input: a byte for the hardware, the host's events,
// and then steps. Most steps work a port, since random opcodes would seldom get that far.
#pragma once

#include "tests/fuzz/host_events.h"

typedef enum {
    STEP_OUT,        // port, value
    STEP_IN,         // port
    STEP_OUT_LIST,   // port, count, values
    STEP_IN_BLOCK,   // port, count: to GUEST_BUFFER
    STEP_OUT_BLOCK,  // port, count: from there
    STEP_POLL,       // port, mask: until one of its bits is set, or for a while
    STEP_DELAY,      // count
    STEP_STORE,      // address, count, values
    STEP_CODE,       // count, opcodes
    STEP_INTERRUPTS, // switches them on, with a handler for every vector
    STEP_COUNT,
} GuestStep;

enum { GUEST_BUFFER = 0x9800, GUEST_LONGEST_INPUT = 400 };

// In the first byte. The lower bits pick the hardware.
enum {
    GUEST_HARDWARE_KINDS = 8,
    GUEST_REAL_TIMING = 1,
    GUEST_BOOTED = 0x20, // the built-in firmware has set the devices up, and takes the interrupts
    GUEST_ATTACHED = 0x40,
    GUEST_LOOPS = 0x80
};

typedef struct {
    MachineOptions (*options)(unsigned hardware);
    void (*attach)(Machine *machine); // something that no snapshot holds; or NULL
    Blueprint *blueprints[GUEST_HARDWARE_KINDS];
    Buffer booted; // a snapshot
} GuestKind;

void random_guest_run(GuestKind *kind, Input input);

// Adds seeds of these steps, between which there is a host event of every kind.
void random_guest_seed(Seeds *seeds, const uint8_t *steps, size_t size);
#define SEED_STEPS(seeds, ...)                                                                     \
    random_guest_seed(seeds, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

// Adds some of random opcodes, and some in which the firmware is left to run.
void random_guest_seed_common(Seeds *seeds);

#define OUT(port, value) STEP_OUT, port, value
#define OUT_LIST(port, ...) STEP_OUT_LIST, port, sizeof((const uint8_t[]){__VA_ARGS__}), __VA_ARGS__
#define STORE(address, ...)                                                                        \
    STEP_STORE, (address)&0xFF, (address) >> 8, sizeof((const uint8_t[]){__VA_ARGS__}), __VA_ARGS__
