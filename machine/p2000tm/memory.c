#include "machine/p2000tm/memory.h"

#include "machine/p2000tm/video.h"
#include "protocol/pages.h"

#include <string.h>

enum {
    VIDEO_BASE = 0x5000,
    MIDDLE_BASE = 0xA000,
    MIDDLE_SIZE = 0x4000,
    BANK_BASE = 0xE000,
    BANK_SIZE = 0x2000,

    // With the CP/M unit on, RAM moves down to 0000 and these follow it.
    CPM_UNIT_ON = 0x80,
    CPM_RAM_BASE = 0xA000,
    CPM_RAM_SIZE = 0x4000,
    CPM_ROM_BASE = 0xE000,
    CPM_ROM_SIZE = 0x1000,
    CPM_ROM_OFFSET = 0x1000, // in the cartridge; inferred
    CPM_VIDEO_BASE = 0xF000,

    CPM_RAM_OFFSET = 2 * MIDDLE_SIZE,
    BANKS_OFFSET = CPM_RAM_OFFSET + CPM_RAM_SIZE,
};

// The totals that --ram takes.
enum { RAM_SYSTEM_ONLY = 16, RAM_PHILIPS_BOARD = 48, RAM_1056_BOARD = 1072, RAM_2080_BOARD = 2096 };

static const MachineOptions *options_of(const MemoryMap *memory) {
    return blueprint_options(memory->blueprint);
}

static unsigned bank_count(const MemoryMap *memory) {
    const unsigned kb = options_of(memory)->ram_kb;
    const unsigned unbanked_kb = kb >= RAM_1056_BOARD ? 48 : 32;
    return kb < RAM_PHILIPS_BOARD ? 0 : (kb - unbanked_kb) * 1024 / BANK_SIZE;
}

// A board decodes as many bits as it needs, so the 64 KB one has two numbers with no bank.
static uint8_t *current_bank(const MemoryMap *memory) {
    const unsigned count = bank_count(memory);
    unsigned decoded = 1;
    while (decoded < count) {
        decoded *= 2;
    }
    const size_t bank = memory->bank_latch % decoded;
    return bank < count ? memory->extension + BANKS_OFFSET + bank * BANK_SIZE : NULL;
}

static uint8_t *current_middle(const MemoryMap *memory) {
    if (options_of(memory)->ram_kb == RAM_SYSTEM_ONLY) {
        return NULL;
    }
    return memory->extension + (memory->other_middle ? MIDDLE_SIZE : 0);
}

// With no bytes, the range reads FF.
static void map_rom(MemoryMap *memory, uint32_t address, uint32_t size, const uint8_t *bytes) {
    for (uint32_t offset = 0; offset < size; offset += Z80_PAGE_SIZE) {
        const uint16_t page = (uint16_t)(address + offset);
        z80_map_read(memory->cpu, page, Z80_PAGE_SIZE, bytes ? bytes + offset : memory->absent);
        z80_map_write(memory->cpu, page, Z80_PAGE_SIZE, memory->sink);
    }
}

static void map_ram(MemoryMap *memory, uint32_t address, uint32_t size, uint8_t *bytes) {
    if (bytes == NULL) {
        map_rom(memory, address, size, NULL);
        return;
    }
    z80_map_read(memory->cpu, (uint16_t)address, size, bytes);
    z80_map_write(memory->cpu, (uint16_t)address, size, bytes);
}

static void map_video(MemoryMap *memory, uint32_t address) {
    const bool model_m = options_of(memory)->model == MODEL_M;
    map_ram(memory, address, VIDEO_RAM_SIZE, memory->video);
    map_ram(memory, address + VIDEO_RAM_SIZE, VIDEO_RAM_SIZE,
            model_m ? memory->video + VIDEO_RAM_SIZE : NULL);
    const uint64_t pages = (1U << sizeof memory->video / Z80_PAGE_SIZE) - 1;
    memory->cpu->watched_pages = model_m ? pages << address / Z80_PAGE_SIZE : 0;
    uint8_t *missing_bits = memory->cpu->missing_bits;
    memset(missing_bits, 0, Z80_PAGE_COUNT);
    memset(missing_bits + (address + VIDEO_RAM_SIZE) / Z80_PAGE_SIZE,
           model_m ? VIDEO_MISSING_ATTRIBUTE_BITS : 0, VIDEO_RAM_SIZE / Z80_PAGE_SIZE);
}

static void map_extension(MemoryMap *memory) {
    const uint32_t moved = memory->remapped ? SYSTEM_RAM_BASE : 0;
    map_ram(memory, MIDDLE_BASE - moved, MIDDLE_SIZE, current_middle(memory));
    map_ram(memory, BANK_BASE - moved, BANK_SIZE, current_bank(memory));
}

static void map_all(MemoryMap *memory) {
    const uint8_t *cartridge = blueprint_cartridge(memory->blueprint)->bytes;
    if (memory->remapped) {
        // Its chips see the low 14 address lines in either map, so 8000 becomes 0000.
        const uint32_t half = SYSTEM_RAM_SIZE / 2;
        map_ram(memory, 0, half, memory->system + half);
        map_ram(memory, half, half, memory->system);
        map_ram(memory, CPM_RAM_BASE, CPM_RAM_SIZE, memory->extension + CPM_RAM_OFFSET);
        map_rom(memory, CPM_ROM_BASE, CPM_ROM_SIZE, cartridge + CPM_ROM_OFFSET);
        map_video(memory, CPM_VIDEO_BASE);
    } else {
        map_rom(memory, 0, MONITOR_SIZE, blueprint_rom(memory->blueprint));
        map_rom(memory, CARTRIDGE_BASE, CARTRIDGE_SIZE, cartridge);
        map_video(memory, VIDEO_BASE);
        map_ram(memory, SYSTEM_RAM_BASE, SYSTEM_RAM_SIZE, memory->system);
    }
    map_extension(memory);
}

static size_t extension_size(const MemoryMap *memory) {
    return BANKS_OFFSET + (size_t)bank_count(memory) * BANK_SIZE;
}

bool memory_map_init(MemoryMap *memory, Z80 *cpu, const Blueprint *blueprint) {
    memory->cpu = cpu;
    memory->blueprint = blueprint;
    memset(memory->absent, 0xFF, sizeof memory->absent);
    memory->extension = pages_allocate(extension_size(memory));
    return memory->extension != NULL;
}

void memory_map_destroy(MemoryMap *memory) {
    if (memory->extension != NULL) {
        pages_free(memory->extension, extension_size(memory));
    }
}

void memory_map_reset(MemoryMap *memory) {
    memory->bank_latch = 0;
    memory->other_middle = memory->remapped = false;
    map_all(memory);
}

void memory_map_write_bank(MemoryMap *memory, uint8_t value) {
    memory->bank_latch = value;
    if (options_of(memory)->ram_kb == RAM_1056_BOARD) {
        memory->other_middle = (value & 0x80) != 0;
    }
    map_extension(memory);
}

void memory_map_write_middle(MemoryMap *memory, uint8_t value) {
    if (options_of(memory)->ram_kb == RAM_2080_BOARD) {
        memory->other_middle = (value & 0x01) != 0;
        map_extension(memory);
    }
}

void memory_map_write_cpm_unit(MemoryMap *memory, uint8_t value) {
    if (options_of(memory)->cpm_unit) {
        memory->remapped = (value & CPM_UNIT_ON) != 0;
        map_all(memory);
    }
}

// Only the later boards can read their latch back.
uint8_t memory_map_read_bank(const MemoryMap *memory) {
    return options_of(memory)->ram_kb > RAM_PHILIPS_BOARD ? memory->bank_latch : 0xFF;
}

void memory_map_snapshot(MemoryMap *memory, Stream *stream) {
    stream_begin(stream, "MEMO");
    stream_u8(stream, &memory->bank_latch);
    STREAM_BOOLS(stream, &memory->other_middle, &memory->remapped);
    stream_memory(stream, memory->video, sizeof memory->video);
    stream_ram(stream, memory->system, sizeof memory->system, NULL);
    stream_ram(stream, memory->extension, extension_size(memory), NULL);
    stream_end(stream);
    if (stream_loaded(stream)) {
        map_all(memory);
    }
}
