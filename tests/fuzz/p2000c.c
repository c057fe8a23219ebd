// Any program on a P2000C with all its devices. random_guest.h has the input.
#include "machine/shared_unit.h"
#include "tests/fuzz/random_guest.h"

#include <string.h>

enum { WITH_RAM_CARD = 2, WITH_COPOWER = 4 };

enum {
    DMA_ADDRESS = 0x00,
    DMA_COUNT = 0x01,
    DMA_TERMINAL = 0x06,
    DMA_MODE = 0x08,
    PRINTER = 0x14,
    SASI_DATA = 0x16,
    SASI_CONTROL = 0x18,
    FDC_STATUS = 0x1A,
    FDC_DATA = 0x1B,
    MEMORY_MAP = 0x1E,
    LATCH = 0x1F,
    CTC = 0x20,
    COMMS = 0x28,
    TERMINAL = 0x2A,
    COPOWER = 0x30,
    RAM_CARD = 0xFF,
    TO_MEMORY = 0x40,
    FROM_MEMORY = 0x80,
};

#define ARM_DMA(direction, last)                                                                   \
    OUT_LIST(DMA_ADDRESS, 0, GUEST_BUFFER >> 8), OUT_LIST(DMA_COUNT, last, direction),             \
        OUT(DMA_MODE, 0x41)
#define FDC(...) OUT_LIST(FDC_DATA, __VA_ARGS__), STEP_POLL, FDC_STATUS, 0x40
#define RESULT(count) STEP_IN_BLOCK, FDC_DATA, count
#define SASI(...)                                                                                  \
    OUT(SASI_DATA, 1), OUT(SASI_CONTROL, 4), OUT_LIST(SASI_DATA, __VA_ARGS__), STEP_DELAY, 60,     \
        STEP_IN, SASI_CONTROL, STEP_IN_BLOCK, SASI_DATA, 2

static MachineOptions options(unsigned hardware) {
    MachineOptions result = options_defaults();
    result.media[SLOT_FLOPPY2] = result.media[SLOT_HARD_DISK1] = MEDIUM_BLANK;
    result.ram_card = hardware & WITH_RAM_CARD;
    result.fpu = hardware & WITH_COPOWER;
    result.copower_kb = hardware & WITH_COPOWER ? 128 : 0;
    return result;
}

static SharedOutcome serve(void *context, SharedCommand command, uint32_t block,
                           uint8_t bytes[HARD_DISK_BLOCK_SIZE]) {
    (void)context;
    if (command == SHARED_READ) {
        memset(bytes, (uint8_t)block, HARD_DISK_BLOCK_SIZE);
    }
    return block / 4 % (SHARED_FAILED + 1);
}

static void share_unit(Machine *machine) {
    static const SharedUnit unit = {serve, NULL};
    p2000c_share_unit(machine, &unit);
}

static void run(Input input) {
    static GuestKind kind = {.options = options, .attach = share_unit};
    random_guest_run(&kind, input);
}

static void seed(Seeds *seeds) {
    random_guest_seed_common(seeds);
    // A program for the terminal's Z80, by DMA: JR to itself.
    SEED_STEPS(seeds,
               STORE(GUEST_BUFFER, 0x1B, 'p', ':', '0', '2', '9', '0', '0', '0', '0', '0', '1', '8',
                     'F', 'E', '5', '8'),
               STORE(GUEST_BUFFER + 17, ':', '0', '0', '9', '0', '0', '0', '0', '1', '0', '0', 0x1B,
                     ':', 0x1B, 'x'),
               OUT_LIST(DMA_TERMINAL, 0, GUEST_BUFFER >> 8),
               OUT_LIST(DMA_TERMINAL + 1, 31, FROM_MEMORY), OUT(DMA_MODE, 0x48));
    SEED_STEPS(seeds, OUT(LATCH, 0x30), OUT_LIST(FDC_DATA, 3, 0xFF, 2, 0x0F, 1, 2), STEP_DELAY, 9,
               FDC(8), RESULT(2), ARM_DMA(TO_MEMORY, 0xFF), FDC(0x46, 0, 0, 0, 1, 1, 2, 0x0E, 0xFF),
               RESULT(7), ARM_DMA(FROM_MEMORY, 0xFF), FDC(0x45, 0, 0, 0, 1, 1, 2, 0x0E, 0xFF),
               RESULT(7), FDC(0x4A, 1), RESULT(7), FDC(4, 1), RESULT(1));
    SEED_STEPS(seeds, OUT(LATCH, 0x30), STORE(GUEST_BUFFER, 0, 0, 1, 1, 0, 0, 2, 1),
               ARM_DMA(FROM_MEMORY, 7), FDC(0x4D, 1, 1, 2, 0x32, 0xE5), RESULT(7),
               ARM_DMA(FROM_MEMORY, 0xFF), FDC(0x51, 1, 0, 0, 1, 1, 2, 0x0E, 1), RESULT(7),
               ARM_DMA(TO_MEMORY, 0xFF), FDC(0x42, 1, 0, 0, 1, 1, 2, 0x0E, 0xFF), RESULT(7));
    SEED_STEPS(seeds, OUT(LATCH, 0xB0), ARM_DMA(FROM_MEMORY, 0xFF), SASI(0x0A, 0, 1, 0, 1, 0),
               ARM_DMA(TO_MEMORY, 0xFF), SASI(0x08, 0, 1, 0, 1, 0), SASI(0x06, 0, 0, 0x20, 1, 0),
               ARM_DMA(TO_MEMORY, 3), SASI(0x03, 0, 0, 0, 0, 0));
    SEED_STEPS(seeds, OUT(LATCH, 0xB0), SASI(0x16, 0x20, 0, 0, 0, 0), ARM_DMA(FROM_MEMORY, 0xFF),
               SASI(0x0A, 0x20, 0, 1, 1, 0), SASI(0x17, 0x20, 0, 0, 0, 0), ARM_DMA(TO_MEMORY, 0xFF),
               SASI(0x08, 0x20, 0, 4, 1, 0));
    SEED_STEPS(seeds, OUT_LIST(CTC, 0x47, 1), OUT_LIST(CTC + 1, 0x47, 1),
               OUT_LIST(CTC + 4, 0, 0xA7, 9),
               OUT_LIST(COMMS + 1, 4, 0x04, 3, 0xC1, 5, 0xEA, 1, 0x13),
               OUT_LIST(TERMINAL + 1, 4, 0x04, 3, 0xE1, 5, 0xEA, 2, 0x10, 1, 0x14),
               STORE(GUEST_BUFFER, 0x55, 0xAA, 'A', 0x1B, '?'),
               OUT_LIST(DMA_TERMINAL, 0, GUEST_BUFFER >> 8),
               OUT_LIST(DMA_TERMINAL + 1, 4, FROM_MEMORY), OUT(DMA_MODE, 0x48), OUT(COMMS, 'a'),
               STEP_IN, COMMS, STEP_DELAY, 0, STEP_IN_BLOCK, TERMINAL, 2, STEP_INTERRUPTS);
    SEED_STEPS(seeds, OUT_LIST(CTC + 2, 0x47, 1), OUT_LIST(PRINTER + 1, 0x4D, 0x27),
               OUT(PRINTER, 'p'), OUT(MEMORY_MAP, 2), OUT(RAM_CARD, 0xE8), OUT(RAM_CARD, 0),
               OUT_LIST(CTC + 6, 0xC7, 1), STORE(0xFFF0, 0xFB, 0xE6, 0, 0xD9, 0xEB, 0xEB, 0xFA),
               OUT(COPOWER + 1, 2), STEP_INTERRUPTS, STEP_DELAY, 9, OUT(COPOWER + 1, 3),
               OUT(COPOWER, 0x40), STEP_DELAY, 9, OUT(COPOWER + 1, 2), STEP_CODE, 6, 0xDD, 0xCB, 1,
               6, 0xED, 0x57);
}

const FuzzTarget fuzz_p2000c = {"p2000c", GUEST_LONGEST_INPUT, 40, seed, run};
