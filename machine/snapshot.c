#include "machine/snapshot.h"

#include "machine/hardware.h"
#include "machine/media/medium_archive.h"
#include "machine/model.h"
#include "protocol/content_hash.h"

typedef struct {
    bool present;
    ContentHash image; // as medium_image_hash gives it
    uint32_t revision;
    bool write_protected;
} SnapshotMedium;

// What restoring needs to know before it can build the machine.
typedef struct {
    MachineOptions hardware; // the defaults, but for what shapes the hardware
    ContentHash rom;
    ContentHash cartridge;
    SnapshotExtent extent;
    SnapshotMedium media[SLOT_COUNT];
} SnapshotSummary;

static const StreamFormat format = {"P2000SNP", "snapshot"};

static void summary_snapshot(SnapshotSummary *summary, Stream *stream) {
    hardware_snapshot(&summary->hardware, stream);
    stream_begin(stream, "HASH");
    stream_bytes(stream, summary->rom.bytes, CONTENT_HASH_SIZE);
    stream_bytes(stream, summary->cartridge.bytes, CONTENT_HASH_SIZE);
    stream_end(stream);
    stream_begin(stream, "MDIA");
    stream_enum(stream, &summary->extent, SNAPSHOT_WITH_TRACKS);
    for (MediaSlot slot = 0; slot < SLOT_COUNT; slot++) {
        SnapshotMedium *medium = &summary->media[slot];
        stream_begin(stream, "SLOT");
        stream_bool(stream, &medium->present);
        if (medium->present) {
            stream_bytes(stream, medium->image.bytes, CONTENT_HASH_SIZE);
            stream_u32(stream, &medium->revision);
            stream_bool(stream, &medium->write_protected);
        }
        stream_end(stream);
    }
    stream_end(stream);
}

static void tracks_snapshot(Machine *machine, const SnapshotSummary *summary, Stream *stream) {
    stream_begin(stream, "WRIT");
    for (MediaSlot slot = 0; slot < SLOT_COUNT; slot++) {
        Medium *medium = machine->media[slot];
        if (medium != NULL && summary->extent == SNAPSHOT_WITH_TRACKS) {
            medium_snapshot(medium, stream);
            stream_require(stream, medium_revision(medium) == summary->media[slot].revision);
        }
    }
    stream_end(stream);
}

static void keys_snapshot(KeyQueue *keys, Stream *stream) {
    stream_begin(stream, "KEYS");
    stream_u8(stream, &keys->count);
    for (unsigned i = 0; i < keys->count && stream_require(stream, i < KEY_QUEUE_CAPACITY); i++) {
        stream_u32(stream, &keys->keys[(keys->first + i) % KEY_QUEUE_CAPACITY]);
    }
    stream_end(stream);
}

static void machine_snapshot(Machine *machine, Stream *stream) {
    stream_begin(stream, "BASE");
    const uint8_t event_count = scheduler_snapshot(&machine->scheduler, stream);
    stream_u64(stream, &machine->cycles_asked);
    stream_require(stream, machine->cycles_asked <= machine->scheduler.now);
    TapeSide side = machine->tape_side;
    stream_enum(stream, &side, TAPE_SIDE_B);
    if (side != machine->tape_side) {
        stream_check(stream, machine_turn_tape(machine, &(Error){0}), "a tape");
    }
    z80_snapshot(&machine->cpu, stream);
    keys_snapshot(&machine->keys, stream);
    for (MachineLine line = 0; line < LINE_COUNT; line++) {
        line_snapshot(&machine->lines[line], &machine->scheduler, stream);
    }
    stream_end(stream);

    stream_begin(stream, "MODL");
    machine->model->snapshot(machine, stream);
    scheduler_end_snapshot(&machine->scheduler, event_count, stream);
    stream_end(stream);
}

static SnapshotSummary summarise_blueprint(const Blueprint *blueprint) {
    const MachineOptions *options = blueprint_options(blueprint);
    const Cartridge *cartridge = blueprint_cartridge(blueprint);
    return (SnapshotSummary){
        .hardware = *options,
        .rom = content_hash(blueprint_rom(blueprint), model_find(options->model)->rom_size),
        .cartridge = content_hash(cartridge->bytes, cartridge->size),
    };
}

bool snapshot_save(const Machine *machine, SnapshotExtent extent, Buffer *bytes, Error *error) {
    SnapshotSummary summary = summarise_blueprint(machine->blueprint);
    summary.extent = extent;
    for (MediaSlot slot = 0; slot < SLOT_COUNT; slot++) {
        const Medium *medium = machine->media[slot];
        if (medium == NULL) {
            continue;
        }
        summary.media[slot] = (SnapshotMedium){.present = true,
                                               .revision = medium_revision(medium),
                                               .write_protected = medium_write_protected(medium)};
        if (!medium_image_hash(medium_image(medium), &summary.media[slot].image, error)) {
            return false;
        }
    }
    Stream stream = stream_for_saving(&format, bytes, error);
    summary_snapshot(&summary, &stream);
    tracks_snapshot((Machine *)machine, &summary, &stream);
    machine_snapshot((Machine *)machine, &stream);
    return stream_finish(&stream);
}

static bool check_kind(const SnapshotSummary *saved, const Blueprint *blueprint, Error *error) {
    const SnapshotSummary here = summarise_blueprint(blueprint);
    if (saved->hardware.model != here.hardware.model) {
        return error_set(error, ERROR_BAD_INPUT, "the snapshot is of a %s, and this is a %s",
                         model_find(saved->hardware.model)->name,
                         model_find(here.hardware.model)->name);
    }
    const char *option = hardware_difference(&saved->hardware, &here.hardware);
    if (option == NULL && !content_hash_equal(saved->rom, here.rom)) {
        option = "rom";
    }
    if (option == NULL && !content_hash_equal(saved->cartridge, here.cartridge)) {
        option = "cartridge";
    }
    return option == NULL ||
           error_set(error, ERROR_BAD_INPUT,
                     "the snapshot is of another kind of machine: it differs in --%s", option);
}

// `given` may be NULL.
static Medium *make_medium(const Blueprint *blueprint, const SnapshotSummary *summary,
                           MediaSlot slot, const Medium *given, Error *error) {
    const SnapshotMedium *saved = &summary->media[slot];
    MediumImage *image = given != NULL ? medium_image(given) : blueprint_image(blueprint, slot);
    ContentHash hash;
    if (image != NULL && !medium_image_hash(image, &hash, error)) {
        return NULL;
    }
    if (image == NULL || !content_hash_equal(hash, saved->image)) {
        error_format(error, ERROR_BAD_INPUT, "the snapshot was taken with another medium in %s",
                     media_slot_name(slot));
        return NULL;
    }
    const bool has_tracks = summary->extent == SNAPSHOT_WITH_TRACKS;
    Medium *medium =
        has_tracks || given == NULL ? medium_create(image, error) : medium_copy(given, error);
    if (medium == NULL) {
        return NULL;
    }
    if (!has_tracks && medium_revision(medium) != saved->revision) {
        error_format(error, ERROR_BAD_INPUT, "the medium in %s is not as the snapshot left it",
                     media_slot_name(slot));
        medium_destroy(medium);
        return NULL;
    }
    medium_set_write_protected(medium, saved->write_protected);
    return medium;
}

static bool insert_media(Machine *machine, const SnapshotSummary *summary, Medium *const *media,
                         Error *error) {
    bool done = true;
    for (MediaSlot slot = 0; done && slot < SLOT_COUNT; slot++) {
        Medium *medium = NULL;
        if (summary->media[slot].present) {
            medium = make_medium(machine->blueprint, summary, slot,
                                 media != NULL ? media[slot] : NULL, error);
            done = medium != NULL;
        }
        if (done && medium != machine->media[slot]) {
            done = machine_swap_medium(machine, slot, &medium, error);
        }
        medium_destroy(medium);
    }
    return done;
}

Machine *snapshot_restore(const Blueprint *blueprint, const uint8_t *bytes, size_t size,
                          Medium *const media[SLOT_COUNT], Error *error) {
    Stream stream = stream_for_loading(&format, bytes, size, error);
    SnapshotSummary summary = {.hardware = options_defaults()};
    summary_snapshot(&summary, &stream);
    if (stream.failed || !check_kind(&summary, blueprint, error)) {
        return NULL;
    }
    Machine *machine = machine_create(blueprint, error);
    if (machine != NULL && insert_media(machine, &summary, media, error)) {
        tracks_snapshot(machine, &summary, &stream);
        machine_snapshot(machine, &stream);
        if (stream_finish(&stream)) {
            return machine;
        }
    }
    machine_destroy(machine);
    return NULL;
}
