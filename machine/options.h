// The machine options, which mean the same on every command line. Each is declared once, in the
// table in options.c.
#pragma once

#include "protocol/buffer.h"
#include "protocol/error.h"
#include "terminal/teletext/national.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { MODEL_C, MODEL_T, MODEL_M } MachineModel;

typedef enum { MEDIA_TIMING_FAST, MEDIA_TIMING_REAL } MediaTiming;

typedef enum { SERIAL_NONE, SERIAL_V24, SERIAL_VIEWDATA } SerialCartridgeKind;

// What is in the T's printer socket in place of a printer: Philips' test plugs.
typedef enum { PLUG_NONE, PLUG_LOOP_BACK, PLUG_PINS_3_2, PLUG_PINS_3_20 } TestPlug;

// Where a medium goes. The names are those of the options: "floppy1", "hard-disk2".
typedef enum {
    SLOT_FLOPPY1,
    SLOT_FLOPPY2,
    SLOT_FLOPPY3,
    SLOT_FLOPPY4,
    SLOT_HARD_DISK1,
    SLOT_HARD_DISK2,
    SLOT_TAPE,
    SLOT_COUNT,
} MediaSlot;

enum { OPTIONS_MAX_PUTS = 128 }; // a 640K disk's directory

// In place of a path, for an empty drive.
#define MEDIUM_NONE "none"

// A speed is a factor of the true one, or this.
#define SPEED_MAX 0.0

// The strings are borrowed from whoever set them.
typedef struct {
    MachineModel model;
    const char *rom;               // NULL for the built-in one
    const char *media[SLOT_COUNT]; // a path, "blank", "none", or NULL for the model's default
    bool read_only[SLOT_COUNT];    // the write-protect tab
    const char *puts[OPTIONS_MAX_PUTS];
    size_t put_count;
    uint16_t copower_kb; // 0 for no board
    bool fpu;
    bool ram_card;
    const char *cartridge; // a path, "none", or NULL for the built-in BASIC
    uint16_t ram_kb;
    bool eighty_columns;
    bool cpm_unit;
    NationalSet national;
    SerialCartridgeKind serial_cartridge;
    uint16_t baud;
    TestPlug plug;
    double speed;
    bool speed_given;
    MediaTiming media_timing;
    bool write_through;
    const char *serial; // these two as protocol/line_spec.h reads them, or NULL
    const char *printer_port;
    const char *printer; // a path, or NULL
    uint64_t given;      // a bit for each option that was set
} MachineOptions;

typedef enum { OPTION_UNKNOWN, OPTION_FLAG, OPTION_WITH_VALUE } OptionForm;

MachineOptions options_defaults(void);

// Names come without their dashes.
OptionForm options_form(const char *name);

// Whether its value is a path; and whether giving it again adds to it.
bool options_names_file(const char *name);
bool options_repeatable(const char *name);

// A flag's value is NULL.
bool options_set(MachineOptions *options, const char *name, const char *value, Error *error);

// Refuses an option that the chosen model has no use for. Call it once all are set.
bool options_check(const MachineOptions *options, Error *error);

// On a T or M, naming any floppy, even as "none", brings the extension board.
bool options_name_a_floppy(const MachineOptions *options);

// Whether a machine with these options has this drive.
bool options_check_slot(const MachineOptions *options, MediaSlot slot, Error *error);

bool options_parse_plug(const char *text, TestPlug *plug, Error *error);

// Appends one help line for each option.
void options_append_help(Buffer *help);

// One such line, for a command's own option. A flag's value is NULL.
void options_append_help_line(Buffer *help, const char *name, const char *value, const char *text);

const char *media_slot_name(MediaSlot slot);
bool media_slot_parse(const char *name, MediaSlot *slot, Error *error);
