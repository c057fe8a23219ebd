#include "server/bbs/node_kind.h"

#include "machine/firmware/firmware.h"
#include "machine/host_file.h"
#include "machine/media/cpm/cpm_disk.h"

#include <string.h>

// So the line's 38400 baud, the most that a P2000C has, move a file in a reasonable time.
static const double NODE_SPEED = 10;

// The command processor runs what is in its line buffer when it starts: a length, and the text.
enum { SYSTEM_TRACKS_SIZE = 8192, FIRST_COMMAND_OFFSET = 0xDC07 - 0xD600 };
static const char FIRST_COMMAND[] = "\3BBS";

enum { LARGEST_PROGRAM = 0xDC00 - 0x100 };

static bool write_system(const CpmDisk *disk, Error *error) {
    const FirmwareFile *tracks = firmware_require("p2000c/system-tracks.bin", error);
    if (tracks == NULL) {
        return false;
    }
    uint8_t bytes[SYSTEM_TRACKS_SIZE];
    memcpy(bytes, tracks->bytes, sizeof bytes);
    memcpy(bytes + FIRST_COMMAND_OFFSET, FIRST_COMMAND, sizeof FIRST_COMMAND);
    return cpm_disk_write_system(disk, bytes, sizeof bytes, error);
}

static bool write_program(const CpmDisk *disk, const char *path, Error *error) {
    CpmName name;
    if (!cpm_name_from_path(&name, "BBS.COM", 0, error)) {
        return false;
    }
    if (path == NULL) {
        const FirmwareFile *program = firmware_require("bbs/BBS.COM", error);
        return program != NULL && cpm_disk_write(disk, &name, program->bytes, program->size, error);
    }
    Buffer program = {0};
    const bool written = host_file_read(path, LARGEST_PROGRAM, &program, error) &&
                         cpm_disk_write(disk, &name, buffer_text(&program), program.size, error);
    buffer_free(&program);
    return written;
}

static MediumImage *make_floppy(const char *program, Error *error) {
    Medium *medium = medium_open(MEDIUM_FLOPPY, MEDIUM_BLANK, error);
    CpmDisk disk;
    const bool made = medium != NULL && cpm_disk_open(&disk, medium, NULL, error) &&
                      write_system(&disk, error) && write_program(&disk, program, error);
    MediumImage *image = made ? medium_freeze(medium, error) : NULL;
    medium_destroy(medium);
    return image;
}

bool node_kind_open(NodeKind *kind, Switchboard *switchboard, const char *program, Error *error) {
    MachineOptions options = options_defaults();
    options.copower_kb = 0;
    options.media[SLOT_FLOPPY1] = MEDIUM_NONE;
    options.media[SLOT_HARD_DISK1] = MEDIUM_BLANK;
    options.serial = "modem,handshake,group=" BBS_GROUP;
    *kind = (NodeKind){.floppy = make_floppy(program, error)};
    kind->blueprint = kind->floppy != NULL ? blueprint_load(&options, error) : NULL;
    kind->attachments =
        kind->blueprint != NULL
            ? attachments_open(switchboard, blueprint_options(kind->blueprint), error)
            : NULL;
    return kind->attachments != NULL;
}

void node_kind_close(NodeKind *kind) {
    attachments_close(kind->attachments, &(Error){0}); // it has no files to write
    blueprint_free(kind->blueprint);
    medium_image_release(kind->floppy);
    *kind = (NodeKind){0};
}

static bool insert_floppy(const NodeKind *kind, Machine *machine, Error *error) {
    Medium *floppy = medium_create(kind->floppy, error);
    if (floppy == NULL) {
        return false;
    }
    medium_set_write_protected(floppy, true);
    const bool inserted = machine_swap_medium(machine, SLOT_FLOPPY1, &floppy, error);
    medium_destroy(floppy);
    return inserted;
}

bool node_kind_build(const NodeKind *kind, const SharedUnit *unit, Shelf *shelf, HostedSetup *setup,
                     Error *error) {
    static const char *const names[SLOT_COUNT] = {[SLOT_HARD_DISK1] = MEDIUM_BLANK};
    shelf_init(shelf, blueprint_options(kind->blueprint));
    setup->shelf = shelf;
    setup->speed = NODE_SPEED;
    setup->machine = machine_create(kind->blueprint, error);
    if (setup->machine == NULL || !insert_floppy(kind, setup->machine, error) ||
        !shelf_fill(shelf, setup->machine, names, NULL, error)) {
        return false;
    }
    p2000c_share_unit(setup->machine, unit);
    setup->hookup = hookup_create(kind->attachments, setup->machine, error);
    return setup->hookup != NULL;
}

void node_kind_discard(Shelf *shelf, const HostedSetup *setup) {
    hookup_destroy(setup->hookup);
    shelf_free(shelf, setup->machine);
    machine_destroy(setup->machine);
}
