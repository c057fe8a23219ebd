#include "copower/bus.h"

#include <assert.h>

static bool request_mainboard(Bus *bus, uint32_t address) {
    if (address < BUS_SHARED_START) {
        return false;
    }
    if (bus->locked) {
        bus->blocked = true;
        return false;
    }
    bus->shared_bytes++;
    return true;
}

static void store_and_note(Bus *bus, uint32_t address, uint8_t value) {
    if (bus->footprint != NULL) {
        footprint_write(bus->footprint, bus->ram + address, address, value);
    }
    bus_store(bus, address, value);
}

uint8_t bus_read_slowly(Bus *bus, uint32_t address) {
    if (address < bus->ram_size) {
        footprint_read(bus->footprint, bus->ram + address, address);
        return bus->ram[address];
    }
    if (!request_mainboard(bus, address)) {
        return BUS_FLOATING;
    }
    return bus->mainboard.read(bus->mainboard.context, (uint16_t)address);
}

void bus_write_slowly(Bus *bus, uint32_t address, uint8_t value) {
    if (address >= bus->ram_size) {
        if (request_mainboard(bus, address)) {
            bus->mainboard.write(bus->mainboard.context, (uint16_t)address, value);
        }
    } else if (!bus->locked) {
        store_and_note(bus, address, value);
    } else if (!bus->blocked) {
        assert(bus->journal_length < BUS_JOURNAL_CAPACITY);
        bus->journal[bus->journal_length].address = address;
        bus->journal[bus->journal_length++].old_value = bus_read(bus, address);
        store_and_note(bus, address, value);
    }
}

void bus_commit(Bus *bus) {
    bus->journal_length = 0;
    bus->blocked = false;
}

void bus_roll_back(Bus *bus) {
    while (bus->journal_length > 0) {
        bus->journal_length--;
        store_and_note(bus, bus->journal[bus->journal_length].address,
                       bus->journal[bus->journal_length].old_value);
    }
    bus->blocked = false;
}

void bus_snapshot(Bus *bus, Stream *stream) {
    stream_begin(stream, "BUS ");
    STREAM_BOOLS(stream, &bus->locked, &bus->blocked, &bus->interrupt_requested);
    STREAM_U8S(stream, &bus->interrupt_vector, &bus->journal_length);
    for (size_t i = 0; i < bus->journal_length && stream_require(stream, i < BUS_JOURNAL_CAPACITY);
         i++) {
        stream_u32(stream, &bus->journal[i].address);
        stream_u8(stream, &bus->journal[i].old_value);
        stream_require(stream, bus->journal[i].address < bus->ram_size);
    }
    stream_ram(stream, bus->ram, bus->ram_size, bus->written_pages);
    stream_end(stream);
}
