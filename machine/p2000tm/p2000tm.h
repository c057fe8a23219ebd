// The parts of a P2000T or M. p2000tm.c wires them together, and model.c is the host's way in.
#pragma once

#include "machine/chips/bit_receiver.h"
#include "machine/chips/bit_sender.h"
#include "machine/model.h"
#include "machine/p2000tm/cassette.h"
#include "machine/p2000tm/clock.h"
#include "machine/p2000tm/extension_board.h"
#include "machine/p2000tm/keyboard.h"
#include "machine/p2000tm/memory.h"
#include "machine/p2000tm/serial_cartridge.h"
#include "machine/p2000tm/video.h"

typedef struct {
    Machine base;
    const MachineOptions *options;
    MemoryMap memory;
    Video video;
    Keyboard keyboard;
    Cassette cassette;
    BitReceiver printer;
    BitSender printer_input;
    SerialCartridge slot2;
    bool has_extension_board;
    ExtensionBoard extension;
    Event field;

    uint8_t output_latch;
    TestPlug plug;
    bool beeper;
    uint64_t last_beeper_edge;
    uint32_t beeper_edges;
    uint32_t bells;
} P2000TM;

static inline uint64_t p2000tm_field_cycles(const P2000TM *t) {
    return t->options->model == MODEL_M ? M_FIELD_CYCLES : T_FIELD_CYCLES;
}

// As their namesakes in Model.
bool p2000tm_init(Machine *machine);
void p2000tm_destroy(Machine *machine);
void p2000tm_reset(Machine *machine);
void p2000tm_set_plug(Machine *machine, TestPlug plug);
void p2000tm_lines_changed(Machine *machine);
LineReceiver p2000tm_receiver(const Machine *machine, MachineLine line);
