// What every model has, and what the model.c in its folder supplies. Private to machine/.
#pragma once

#include "machine/key_queue.h"
#include "machine/line.h"
#include "machine/machine.h"
#include "machine/scheduler.h"
#include "machine/z80/z80.h"

typedef struct Model Model;

// The first member of each model's own struct.
struct Machine {
    const Model *model;
    const Blueprint *blueprint;
    Blueprint *kept_blueprint;
    Scheduler scheduler;
    uint64_t cycles_asked; // the sum of all runs, which the clock may be a little ahead of
    Z80 cpu;
    KeyQueue keys;
    Line lines[LINE_COUNT];
    Medium *media[SLOT_COUNT];
    TapeSide tape_side;
    BeeperEdges *listener; // or NULL
};

struct Model {
    const char *name; // "P2000C"
    size_t struct_size;
    uint32_t clock_hz;
    const char *built_in_rom; // a firmware name
    size_t rom_size;

    // Wires up a zeroed machine whose model and blueprint are set. False when memory runs out.
    bool (*init)(Machine *machine);
    void (*destroy)(Machine *machine); // also after a failed init
    void (*reset)(Machine *machine);
    void (*run_until)(Machine *machine, uint64_t time); // NULL where z80_run_until will do
    // All but what struct Machine holds, which is done first.
    void (*snapshot)(Machine *machine, Stream *stream);

    // The host has added keys, moved bytes or signals on a line, or changed what a slot holds.
    void (*keys_added)(Machine *machine);
    void (*lines_changed)(Machine *machine);
    void (*medium_changed)(Machine *machine, MediaSlot slot);

    unsigned (*take_disk_lights)(Machine *machine);
    LineReceiver (*receiver)(const Machine *machine, MachineLine line);
    void (*empty_receiver)(Machine *machine, MachineLine line);

    bool (*is_typing)(const Machine *machine); // a key it has taken; NULL if that takes no time
    bool (*tape_is_moving)(const Machine *machine);    // NULL for a model without a tape drive
    void (*set_plug)(Machine *machine, TestPlug plug); // NULL for a model that takes none

    uint32_t (*screen_revision)(Machine *machine);
    void (*read_screen)(const Machine *machine, Screen *screen);
    void (*draw_picture)(const Machine *machine, bool flash_is_dark, Picture *picture);
    bool (*flash_is_dark)(const Machine *machine); // NULL for a model that keeps no such time
    void (*observe_screen)(Machine *machine, ScreenObserver observer);
    const Board *(*board)(const Machine *machine); // NULL for a model without one
    uint8_t *(*cpm_memory)(Machine *machine); // the 64 KB that the built-in CP/M runs in, or NULL
};

const Model *model_find(MachineModel model);

extern const Model p2000c_model;
extern const Model p2000t_model;
extern const Model p2000m_model;
