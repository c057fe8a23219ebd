#include "machine/options.h"

#include "protocol/array.h"
#include "protocol/line_spec.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const double SLOWEST_SPEED = 0.01;
static const double FASTEST_SPEED = 10000;

static const char *const slot_names[SLOT_COUNT] = {
    "floppy1", "floppy2", "floppy3", "floppy4", "hard-disk1", "hard-disk2", "tape",
};

// The place of `value` among choices such as "fast|real", in either letter case.
static bool choose(const char *value, const char *choices, unsigned *index, Error *error) {
    const size_t length = strlen(value);
    const char *choice = choices;
    for (*index = 0; *choice != '\0'; ++*index) {
        const size_t choice_length = strcspn(choice, "|");
        if (choice_length == length && strncasecmp(value, choice, length) == 0) {
            return true;
        }
        choice += choice_length + (choice[choice_length] == '|');
    }
    return error_set(error, ERROR_BAD_INPUT, "expected %s, not '%s'", choices, value);
}

static bool set_speed(MachineOptions *options, const char *value, Error *error) {
    options->speed_given = true;
    if (strcasecmp(value, "max") == 0) {
        options->speed = SPEED_MAX;
        return true;
    }
    if (strcasecmp(value, "real") == 0) {
        options->speed = 1;
        return true;
    }
    char *end;
    options->speed = strtod(value, &end);
    return (*end == '\0' && options->speed >= SLOWEST_SPEED && options->speed <= FASTEST_SPEED) ||
           error_set(error, ERROR_BAD_INPUT,
                     "expected real, max or a factor from 0.01 to 10000, not '%s'", value);
}

// A later RAM board goes by its own size or by the total with the machine's 16 KB.
static bool set_ram(MachineOptions *options, const char *value, Error *error) {
    static const uint16_t totals[] = {16, 32, 48, 80, 80, 1072, 1072, 2096, 2096};
    unsigned index;
    if (!choose(value, "16|32|48|64|80|1056|1072|2080|2096", &index, error)) {
        return false;
    }
    options->ram_kb = totals[index];
    return true;
}

static bool set_listed_number(uint16_t *number, const char *value, const char *choices,
                              Error *error) {
    unsigned index;
    if (!choose(value, choices, &index, error)) {
        return false;
    }
    *number = (uint16_t)strtoul(value, NULL, 10);
    return true;
}

static bool set_baud(MachineOptions *options, const char *value, Error *error) {
    return set_listed_number(&options->baud, value, "75|150|300|600|1200|2400|4800|9600", error);
}

static bool set_read_only(MachineOptions *options, const char *value, Error *error) {
    MediaSlot slot;
    if (!media_slot_parse(value, &slot, error)) {
        return false;
    }
    options->read_only[slot] = true;
    return true;
}

static bool add_put(MachineOptions *options, const char *value, Error *error) {
    if (options->put_count == OPTIONS_MAX_PUTS) {
        return error_set(error, ERROR_BAD_INPUT, "more than %d files", OPTIONS_MAX_PUTS);
    }
    options->puts[options->put_count++] = value;
    return true;
}

static bool set_serial(MachineOptions *options, const char *value, Error *error) {
    LineSpec spec;
    options->serial = value;
    return line_spec_parse(value, &spec, error) &&
           (spec.baud_to_guest == 0 ||
            error_set(error, ERROR_BAD_INPUT,
                      "baud= is for the printer port; here the guest or --baud sets the rate"));
}

static bool set_printer_port(MachineOptions *options, const char *value, Error *error) {
    options->printer_port = value;
    return line_spec_parse(value, &(LineSpec){0}, error);
}

typedef enum {
    FLAG,   // stores true
    TEXT,   // stores the string
    CHOICE, // stores the place of one of the listed values, in an enum of that order
    NUMBER, // stores one of the listed values, in a uint16_t
    PARSED,
} OptionType;

enum { C = 1 << MODEL_C, T = 1 << MODEL_T, M = 1 << MODEL_M, TM = T | M, ALL = C | TM };

typedef struct {
    const char *name;
    const char *value; // as the help shows it; NULL for a flag
    unsigned models;
    OptionType type;
    size_t field;
    bool (*parse)(MachineOptions *options, const char *value, Error *error);
    const char *help;
} Option;

#define STORED(type, name) type, offsetof(MachineOptions, name), NULL
#define PARSED_BY(parser) PARSED, 0, parser

static const char PLUGS[] = "none|loop-back|3-2|3-20";

static const Option table[] = {
    {"model", "c|t|m", ALL, STORED(CHOICE, model), "the P2000C (default), P2000T or P2000M"},
    {"rom", "FILE", ALL, STORED(TEXT, rom), "a boot ROM or monitor in place of the built-in one"},
    {"floppy1", "FILE", ALL, STORED(TEXT, media[SLOT_FLOPPY1]),
     "a disk image, 'blank' or 'none' (C: the system disk)"},
    {"floppy2", "FILE", ALL, STORED(TEXT, media[SLOT_FLOPPY2]), "the disk in drive 2"},
    {"floppy3", "FILE", ALL, STORED(TEXT, media[SLOT_FLOPPY3]), "the disk in drive 3"},
    {"floppy4", "FILE", ALL, STORED(TEXT, media[SLOT_FLOPPY4]), "the disk in drive 4"},
    {"write-protect", "DRIVE", ALL, PARSED_BY(set_read_only),
     "protect the medium in floppy1, tape, ...; repeatable"},
    {"write-through", NULL, ALL, STORED(FLAG, write_through),
     "save the guest's writes in the image files"},
    {"speed", "real|max|FACTOR", ALL, PARSED_BY(set_speed), "default real; a scripted run is max"},
    {"media-timing", "fast|real", ALL, STORED(CHOICE, media_timing),
     "whether drives take their true time (default fast)"},
    {"serial", "LINE", ALL, PARSED_BY(set_serial),
     "V24: HOST:PORT, connect=HOST:PORT, pty, null=NAME, modem"},
    {"printer", "FILE", ALL, STORED(TEXT, printer), "append what is printed to this file"},

    {"hard-disk1", "FILE", C, STORED(TEXT, media[SLOT_HARD_DISK1]),
     "C: a hard disk image or 'blank'"},
    {"hard-disk2", "FILE", C, STORED(TEXT, media[SLOT_HARD_DISK2]), "C: the second hard disk"},
    {"put", "FILE", C, PARSED_BY(add_put), "C: copy a host file to drive A; repeatable"},
    {"copower", "0|128|256|512", C, STORED(NUMBER, copower_kb),
     "C: KB on the 8088 board, 0 for none (default 512)"},
    {"fpu", NULL, C, STORED(FLAG, fpu), "C: fit an 8087 to that board"},
    {"ram-card", NULL, C, STORED(FLAG, ram_card), "C: fit the P2092 256 KB RAM card"},

    {"cartridge", "FILE", TM, STORED(TEXT, cartridge),
     "T, M: a ROM cartridge or 'none' (default: BASIC)"},
    {"tape", "FILE", TM, STORED(TEXT, media[SLOT_TAPE]), "T, M: a .cas tape image or 'blank'"},
    {"ram", "KB", TM, PARSED_BY(set_ram), "T, M: 16, 32, 48 (default), 64, 1056 or 2080"},
    {"national", "uk|de|se", TM, STORED(CHOICE, national), "T, M: the character set (default uk)"},
    {"80-columns", NULL, T, STORED(FLAG, eighty_columns), "T: fit the 80-column board"},
    {"cpm-unit", NULL, TM, STORED(FLAG, cpm_unit), "T, M: fit the P2031 CP/M remapping unit"},
    {"slot2", "none|v24|viewdata", TM, STORED(CHOICE, serial_cartridge),
     "T, M: the P2174 or P2171 serial cartridge"},
    {"baud", "RATE", TM, PARSED_BY(set_baud),
     "T, M: the P2174's switches, 75 to 9600 (default 1200)"},
    {"plug", PLUGS, TM, STORED(CHOICE, plug), "T, M: a test plug in the printer socket"},
    {"printer-port", "LINE", TM, PARSED_BY(set_printer_port),
     "T, M: that socket both ways, as for --serial"},
};
static_assert(ARRAY_LENGTH(table) <= 64, "MachineOptions.given has a bit for each");

static const Option *find_option(const char *name) {
    for (size_t i = 0; i < ARRAY_LENGTH(table); i++) {
        if (strcmp(name, table[i].name) == 0) {
            return &table[i];
        }
    }
    return NULL;
}

MachineOptions options_defaults(void) {
    return (MachineOptions){
        .model = MODEL_C, .copower_kb = 512, .ram_kb = 48, .baud = 1200, .speed = 1};
}

OptionForm options_form(const char *name) {
    const Option *option = find_option(name);
    if (option == NULL) {
        return OPTION_UNKNOWN;
    }
    return option->value == NULL ? OPTION_FLAG : OPTION_WITH_VALUE;
}

bool options_names_file(const char *name) {
    return options_form(name) == OPTION_WITH_VALUE && strcmp(find_option(name)->value, "FILE") == 0;
}

bool options_repeatable(const char *name) {
    const Option *option = find_option(name);
    return option != NULL && (option->parse == add_put || option->parse == set_read_only);
}

static bool store(MachineOptions *options, const Option *option, const char *value, Error *error) {
    void *field = (char *)options + option->field;
    switch (option->type) {
    case FLAG:
        *(bool *)field = true;
        return true;
    case TEXT:
        *(const char **)field = value;
        return true;
    case CHOICE:
        return choose(value, option->value, field, error);
    case NUMBER:
        return set_listed_number(field, value, option->value, error);
    default:
        return option->parse(options, value, error);
    }
}

bool options_set(MachineOptions *options, const char *name, const char *value, Error *error) {
    const Option *option = find_option(name);
    if (option == NULL) {
        return error_set(error, ERROR_BAD_INPUT, "unknown option '--%s'", name);
    }
    if (option->type != FLAG && (value == NULL || value[0] == '\0')) {
        return error_set(error, ERROR_BAD_INPUT, "--%s needs a value", name);
    }
    MachineOptions changed = *options;
    if (!store(&changed, option, value, error)) {
        return error_set(error, error->kind, "--%s: %s", name, error->text);
    }
    *options = changed;
    options->given |= UINT64_C(1) << (option - table);
    return true;
}

bool options_check(const MachineOptions *options, Error *error) {
    for (size_t i = 0; i < ARRAY_LENGTH(table); i++) {
        const unsigned models = table[i].models;
        if ((options->given >> i & 1) != 0 && (models >> options->model & 1) == 0) {
            return error_set(error, ERROR_BAD_INPUT, "--%s needs --model %s%s", table[i].name,
                             models == C ? "c" : "t", models == TM ? " or m" : "");
        }
    }
    if (options->printer_port != NULL && (options->printer != NULL || options->plug != PLUG_NONE)) {
        return error_set(error, ERROR_BAD_INPUT, "--printer-port needs the socket that --%s takes",
                         options->printer != NULL ? "printer" : "plug");
    }
    return !options->fpu || options->copower_kb != 0 ||
           error_set(error, ERROR_BAD_INPUT, "--fpu needs the board that --copower 0 removes");
}

bool options_name_a_floppy(const MachineOptions *options) {
    for (MediaSlot slot = SLOT_FLOPPY1; slot <= SLOT_FLOPPY4; slot++) {
        if (options->media[slot] != NULL) {
            return true;
        }
    }
    return false;
}

bool options_check_slot(const MachineOptions *options, MediaSlot slot, Error *error) {
    if ((find_option(slot_names[slot])->models >> options->model & 1) == 0) {
        return error_set(error, ERROR_BAD_INPUT, "this model has no %s", slot_names[slot]);
    }
    return options->model == MODEL_C || slot > SLOT_FLOPPY4 || options_name_a_floppy(options) ||
           error_set(error, ERROR_BAD_INPUT,
                     "this machine has no disk drives; --floppy1 none adds them");
}

bool options_parse_plug(const char *text, TestPlug *plug, Error *error) {
    return choose(text, PLUGS, plug, error);
}

void options_append_help_line(Buffer *help, const char *name, const char *value, const char *text) {
    enum { TERM_WIDTH = 27 };
    const size_t start = help->size;
    buffer_printf(help, "  --%s%s%s", name, value == NULL ? "" : " ", value == NULL ? "" : value);
    // The man page and completion find the end of a term by the two spaces after it.
    const int room = TERM_WIDTH - (int)(help->size - start);
    buffer_printf(help, "%s%*s  %s\n", room < 0 ? "\n" : "", room < 0 ? TERM_WIDTH : room, "",
                  text);
}

void options_append_help(Buffer *help) {
    for (size_t i = 0; i < ARRAY_LENGTH(table); i++) {
        options_append_help_line(help, table[i].name, table[i].value, table[i].help);
    }
}

const char *media_slot_name(MediaSlot slot) {
    return slot_names[slot];
}

bool media_slot_parse(const char *name, MediaSlot *slot, Error *error) {
    for (*slot = 0; *slot < SLOT_COUNT; ++*slot) {
        if (strcasecmp(name, slot_names[*slot]) == 0) {
            return true;
        }
    }
    return error_set(error, ERROR_BAD_INPUT,
                     "expected floppy1 to floppy4, hard-disk1, hard-disk2 or tape, not '%s'", name);
}
