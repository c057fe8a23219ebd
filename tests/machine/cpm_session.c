#include "tests/machine/cpm_session.h"

#include "machine/media/cpm/cpm_disk.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <stdio.h>
#include <string.h>

const char *cpm_program(const char *name, const char *source) {
    return assemble_z80(
        name, text_of(" include \"machine/firmware/cpm/layout.inc\"\n org TPA\n%s\n", source));
}

void cpm_insert_disk(Guest *guest, MediaSlot slot, const char *path) {
    Error error;
    Medium *medium = NULL;
    if (path != NULL) {
        CpmDisk disk;
        medium = medium_open(MEDIUM_FLOPPY, MEDIUM_BLANK, &error);
        require_ok(medium != NULL, error);
        require_ok(cpm_disk_open(&disk, medium, NULL, &error), error);
        require_ok(cpm_disk_put(&disk, path, &error), error);
    }
    medium_destroy(guest_swap(guest, slot, medium));
}

Buffer cpm_extract(Guest *guest, MediaSlot slot, const char *name) {
    const char *definitions = P2000_SOURCE_DIR "/docs"; // cpmtools looks for ./diskdefs
    const char *image = scratch_path("extracted.flp");
    const char *file = scratch_path("extracted");
    Error error;
    (void)remove(image);
    (void)remove(file);
    require_ok(medium_save(machine_medium(guest->machine, slot), image, &error), error);
    assert_status(RUN("env", "-C", definitions, "fsck.cpm", "-n", "-f", "p2000c-640k", image), 0);
    assert_status(RUN("env", "-C", definitions, "cpmcp", "-f", "p2000c-640k", image, name, file),
                  0);
    return read_file(file);
}
