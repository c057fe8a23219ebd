#include "machine/blueprint.h"

#include "machine/firmware/firmware.h"
#include "machine/hardware.h"
#include "machine/host_file.h"
#include "machine/media/cartridge.h"
#include "machine/media/cpm/cpm_disk.h"
#include "machine/media/system_disk.h"
#include "machine/model.h"

#include <stdlib.h>
#include <string.h>

struct Blueprint {
    MachineOptions options;
    Buffer rom;
    Cartridge cartridge;
    MediumImage *images[SLOT_COUNT];
};

MediumKind media_slot_kind(MachineModel model, MediaSlot slot) {
    if (slot <= SLOT_FLOPPY4) {
        return model == MODEL_C ? MEDIUM_FLOPPY : MEDIUM_TM_FLOPPY;
    }
    return slot == SLOT_TAPE ? MEDIUM_TAPE : MEDIUM_HARD_DISK;
}

bool blueprint_check_medium(const Blueprint *blueprint, MediaSlot slot, MediumKind kind,
                            Error *error) {
    return options_check_slot(&blueprint->options, slot, error) &&
           (kind == media_slot_kind(blueprint->options.model, slot) ||
            error_set(error, ERROR_BAD_INPUT, "that kind of medium does not fit %s",
                      media_slot_name(slot)));
}

static bool load_rom(Blueprint *blueprint, Error *error) {
    enum { LARGEST_FILE = 16 << 20 }; // far above any ROM, so that the message below names the size
    const Model *model = model_find(blueprint->options.model);
    const char *path = blueprint->options.rom;
    if (path == NULL) {
        const FirmwareFile *rom = firmware_require(model->built_in_rom, error);
        if (rom == NULL) {
            return false;
        }
        path = rom->name;
        buffer_append(&blueprint->rom, rom->bytes, rom->size);
    } else if (!host_file_read(path, LARGEST_FILE, &blueprint->rom, error)) {
        return false;
    }
    if (blueprint->rom.failed) {
        return error_no_memory(error);
    }
    return blueprint->rom.size == model->rom_size ||
           error_set(error, ERROR_BAD_INPUT, "%s: is %zu bytes; a %s ROM is %zu", path,
                     blueprint->rom.size, model->name, model->rom_size);
}

static bool load_cartridge(Blueprint *blueprint, Error *error) {
    const char *name = blueprint->options.cartridge;
    if (blueprint->options.model == MODEL_C || (name != NULL && strcmp(name, MEDIUM_NONE) == 0)) {
        cartridge_empty(&blueprint->cartridge);
        return true;
    }
    if (name != NULL) {
        return cartridge_load(&blueprint->cartridge, name, error);
    }
    const FirmwareFile *basic = firmware_require("p2000t/basic.cartridge", error);
    return basic != NULL &&
           cartridge_decode(&blueprint->cartridge, basic->bytes, basic->size, error);
}

static bool load_image(Blueprint *blueprint, MediaSlot slot, Error *error) {
    const char *name = blueprint->options.media[slot];
    if (name == NULL && slot == SLOT_FLOPPY1 && blueprint->options.model == MODEL_C) {
        blueprint->images[slot] = system_disk_image(error);
    } else if (name != NULL && strcmp(name, MEDIUM_NONE) != 0) {
        blueprint->images[slot] =
            medium_image_open(media_slot_kind(blueprint->options.model, slot), name, error);
    } else {
        return true;
    }
    return blueprint->images[slot] != NULL;
}

// Two host files must not become one CP/M file without a word.
static bool check_put_names(const MachineOptions *options, Error *error) {
    CpmName names[OPTIONS_MAX_PUTS];
    for (size_t i = 0; i < options->put_count; i++) {
        if (!cpm_name_from_path(&names[i], options->puts[i], 0, error)) {
            return false;
        }
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (cpm_name_matches(&names[earlier], &names[i])) {
                return error_set(error, ERROR_BAD_INPUT, "%s and %s would both be %s",
                                 options->puts[earlier], options->puts[i],
                                 cpm_name_text(&names[i]).text);
            }
        }
    }
    return true;
}

// Drive A is the first of the boot ROM's choices that holds a medium.
static MediaSlot drive_a(const Blueprint *blueprint) {
    if (blueprint->images[SLOT_FLOPPY1] != NULL) {
        return SLOT_FLOPPY1;
    }
    return blueprint->images[SLOT_HARD_DISK1] != NULL ? SLOT_HARD_DISK1 : SLOT_FLOPPY2;
}

static bool put_files(Blueprint *blueprint, Error *error) {
    const MachineOptions *options = &blueprint->options;
    const MediaSlot slot = drive_a(blueprint);
    const char *name = options->media[slot] != NULL ? options->media[slot] : "the system disk";
    MediumImage **image = &blueprint->images[slot];
    if (*image == NULL) {
        return error_set(error, ERROR_BAD_INPUT, "drive A is empty");
    }
    Medium *medium = medium_create(*image, error);
    CpmDisk disk;
    bool done = medium != NULL && check_put_names(options, error) &&
                (cpm_disk_open(&disk, medium, NULL, error) ||
                 error_set(error, error->kind, "%s: %s", name, error->text));
    for (size_t i = 0; done && i < options->put_count; i++) {
        done = cpm_disk_put(&disk, options->puts[i], error);
    }
    medium_image_release(*image);
    *image = done ? medium_freeze(medium, error) : NULL;
    medium_destroy(medium);
    return *image != NULL;
}

static bool load(Blueprint *blueprint, Error *error) {
    const MachineOptions *options = &blueprint->options;
    if (!options_check(options, error) || !load_rom(blueprint, error) ||
        !load_cartridge(blueprint, error)) {
        return false;
    }
    for (MediaSlot slot = 0; slot < SLOT_COUNT; slot++) {
        if (!load_image(blueprint, slot, error)) {
            return false;
        }
    }
    return options->put_count == 0 || put_files(blueprint, error) ||
           error_set(error, error->kind, "--put: %s", error->text);
}

Blueprint *blueprint_load(const MachineOptions *options, Error *error) {
    Blueprint *blueprint = calloc(1, sizeof *blueprint);
    if (blueprint == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    blueprint->options = *options;
    if (!load(blueprint, error)) {
        blueprint_free(blueprint);
        return NULL;
    }
    return blueprint;
}

static const StreamFormat stored_format = {"P2000KND", "stored kind of machine"};

static bool blueprint_snapshot(Blueprint *blueprint, Stream *stream) {
    hardware_snapshot(&blueprint->options, stream);
    stream_begin(stream, "PREP");
    stream_enum(stream, &blueprint->options.plug, PLUG_PINS_3_20);
    for (MediaSlot slot = 0; slot < SLOT_COUNT; slot++) {
        stream_bool(stream, &blueprint->options.read_only[slot]);
    }
    stream_end(stream);

    stream_begin(stream, "ROMS");
    const size_t rom_size = model_find(blueprint->options.model)->rom_size;
    while (blueprint->rom.size < rom_size && !blueprint->rom.failed) {
        buffer_append_byte(&blueprint->rom, 0);
    }
    stream_memory(stream, blueprint->rom.bytes, blueprint->rom.size);
    uint16_t cartridge_size = (uint16_t)blueprint->cartridge.size;
    stream_u16(stream, &cartridge_size);
    if (stream_require(stream, cartridge_size <= CARTRIDGE_SIZE) && stream_loading(stream)) {
        blueprint->cartridge.size = cartridge_size;
    }
    stream_memory(stream, blueprint->cartridge.bytes, blueprint->cartridge.size);
    stream_end(stream);
    return blueprint->rom.failed ? error_no_memory(stream->error) : stream_finish(stream);
}

bool blueprint_encode(const Blueprint *blueprint, Buffer *bytes, Error *error) {
    Stream stream = stream_for_saving(&stored_format, bytes, error);
    return blueprint_snapshot((Blueprint *)blueprint, &stream);
}

Blueprint *blueprint_decode(const uint8_t *bytes, size_t size, const MachineOptions *host,
                            MediumImage *const images[SLOT_COUNT], Error *error) {
    Blueprint *blueprint = calloc(1, sizeof *blueprint);
    if (blueprint == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    MachineOptions *options = &blueprint->options;
    *options = (MachineOptions){.speed = host->speed,
                                .speed_given = host->speed_given,
                                .printer_port = host->printer_port,
                                .printer = host->printer};
    cartridge_empty(&blueprint->cartridge);
    Stream stream = stream_for_loading(&stored_format, bytes, size, error);
    bool done = blueprint_snapshot(blueprint, &stream);
    // An address must not bring a serial cartridge that the stored machine lacks.
    if (options->model == MODEL_C || options->serial_cartridge != SERIAL_NONE) {
        options->serial = host->serial;
    }
    for (MediaSlot slot = 0; done && slot < SLOT_COUNT; slot++) {
        blueprint->images[slot] = medium_image_retain(images[slot]);
        done = images[slot] == NULL ||
               blueprint_check_medium(blueprint, slot, medium_image_kind(images[slot]), error);
    }
    if (!done) {
        blueprint_free(blueprint);
        return NULL;
    }
    return blueprint;
}

Blueprint *blueprint_with_cartridge(const Blueprint *original, const Cartridge *cartridge,
                                    Error *error) {
    Blueprint *blueprint = calloc(1, sizeof *blueprint);
    if (blueprint != NULL) {
        blueprint->options = original->options;
        blueprint->cartridge = *cartridge;
        buffer_append(&blueprint->rom, original->rom.bytes, original->rom.size);
    }
    if (blueprint == NULL || blueprint->rom.failed) {
        blueprint_free(blueprint);
        (void)error_no_memory(error);
        return NULL;
    }
    return blueprint;
}

void blueprint_free(Blueprint *blueprint) {
    if (blueprint == NULL) {
        return;
    }
    for (MediaSlot slot = 0; slot < SLOT_COUNT; slot++) {
        medium_image_release(blueprint->images[slot]);
    }
    buffer_free(&blueprint->rom);
    free(blueprint);
}

const MachineOptions *blueprint_options(const Blueprint *blueprint) {
    return &blueprint->options;
}

const uint8_t *blueprint_rom(const Blueprint *blueprint) {
    return blueprint->rom.bytes;
}

const Cartridge *blueprint_cartridge(const Blueprint *blueprint) {
    return &blueprint->cartridge;
}

MediumImage *blueprint_image(const Blueprint *blueprint, MediaSlot slot) {
    return blueprint->images[slot];
}
