// What the 8088 reaches: its own RAM from address 0, the mainboard's at F0000, nothing in between.
//
// LOCK stops the 8088 in mid-instruction, which libx86emu cannot do. Instead the first shared
// access under LOCK blocks the bus, and the rest of the instruction has no effect on memory. After
// the release its earlier writes are taken back and it runs again. Nothing shared was touched the
// first time, so the Z80 sees each access once.
#pragma once

#include "copower/copower.h"
#include "protocol/footprint.h"

enum {
    BUS_ADDRESS_MASK = 0xFFFFF,
    BUS_SHARED_START = 0xF0000,
    BUS_FLOATING = 0xFF,       // what missing RAM and every input port give
    BUS_JOURNAL_CAPACITY = 94, // the most that one instruction writes: FSAVE
};

typedef struct {
    uint8_t *ram;
    uint32_t ram_size;
    bool written_pages[(BUS_ADDRESS_MASK + 1) / STREAM_PAGE_SIZE]; // a snapshot reads no others
    CopowerBus mainboard;
    Footprint *footprint; // if there is one, it is told of each access to the board's RAM

    bool locked;
    bool blocked;
    bool interrupt_requested;
    uint8_t interrupt_vector;
    uint32_t shared_bytes; // a running count, which wraps

    uint8_t journal_length;
    struct {
        uint32_t address;
        uint8_t old_value;
    } journal[BUS_JOURNAL_CAPACITY];
} Bus;

uint8_t bus_read_slowly(Bus *bus, uint32_t address);
void bus_write_slowly(Bus *bus, uint32_t address, uint8_t value);

static inline uint32_t bus_address(uint16_t segment, uint16_t offset) {
    return (((uint32_t)segment << 4) + offset) & BUS_ADDRESS_MASK;
}

static inline uint8_t bus_read(Bus *bus, uint32_t address) {
    return address < bus->ram_size && bus->footprint == NULL ? bus->ram[address]
                                                             : bus_read_slowly(bus, address);
}

static inline void bus_store(Bus *bus, uint32_t address, uint8_t value) {
    bus->ram[address] = value;
    bus->written_pages[address / STREAM_PAGE_SIZE] = true;
}

static inline void bus_write(Bus *bus, uint32_t address, uint8_t value) {
    if (address < bus->ram_size && !bus->locked && bus->footprint == NULL) {
        bus_store(bus, address, value);
    } else {
        bus_write_slowly(bus, address, value);
    }
}

// Forgets the writes so far, which then stay. Due before each instruction under LOCK.
void bus_commit(Bus *bus);

// Takes back the writes of the blocked instruction.
void bus_roll_back(Bus *bus);

// For a change to the board's state that no footprint or CopowerState shows.
static inline void bus_spoil_footprint(const Bus *bus) {
    if (bus->footprint != NULL) {
        bus->footprint->spoiled = true;
    }
}

void bus_snapshot(Bus *bus, Stream *stream);
