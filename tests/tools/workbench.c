#include "tests/tools/workbench.h"

#include "machine/media/cpm/cpm_disk.h"
#include "tests/support/test.h"

#include <string.h>

enum { BLOCK_SIZE = 4096, BLANK_BLOCKS = 157 };

Guest *workbench_start(void) {
    Guest *guest = GUEST("--floppy2", "blank");
    guest_wait(guest, "A>");
    return guest;
}

const char *workbench_run(Guest *guest, const char *command) {
    guest_command(guest, "\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r\\r");
    guest_command(guest, command);
    return guest_screen(guest);
}

static CpmName open_disk(CpmDisk *disk, Guest *guest, MediaSlot slot, const char *name) {
    Error error;
    CpmName parsed;
    require_ok(cpm_disk_open(disk, machine_medium(guest->machine, slot), NULL, &error), error);
    require_ok(cpm_name_from_path(&parsed, name, 0, &error), error);
    return parsed;
}

void workbench_put(Guest *guest, MediaSlot slot, const char *name, const void *bytes, size_t size) {
    Error error;
    CpmDisk disk;
    const CpmName parsed = open_disk(&disk, guest, slot, name);
    require_ok(cpm_disk_write(&disk, &parsed, bytes, size, &error), error);
    guest_command(guest, "\\x03"); // CP/M must read the directory afresh
}

void workbench_put_text(Guest *guest, const char *name, const char *text) {
    workbench_put(guest, SLOT_FLOPPY1, name, text, strlen(text));
}

Buffer workbench_get(Guest *guest, MediaSlot slot, const char *name) {
    Error error;
    CpmDisk disk;
    Buffer contents = {0};
    const CpmName parsed = open_disk(&disk, guest, slot, name);
    if (!cpm_disk_read(&disk, &parsed, &contents, &error)) {
        fail_msg("%s\n%s", error.text, guest_screen(guest));
    }
    return contents;
}

const char *workbench_text(Guest *guest, MediaSlot slot, const char *name) {
    Buffer contents = workbench_get(guest, slot, name);
    const char *all = buffer_text(&contents);
    const char *text = text_of("%.*s", (int)strcspn(all, "\x1A"), all);
    buffer_free(&contents);
    return text;
}

void workbench_fill_b(Guest *guest, size_t free_blocks) {
    static const uint8_t zeros[BLANK_BLOCKS * BLOCK_SIZE];
    workbench_put(guest, SLOT_FLOPPY2, "FILLER", zeros, sizeof zeros - free_blocks * BLOCK_SIZE);
}

void workbench_check_format(Guest *guest) {
    guest_command(guest, "COPY *.ASM B:");
    assert_contains(workbench_run(guest, "FORMAT B: /S\\rN"), "Nothing was changed");
    assert_contains(workbench_run(guest, "DIR B:"), "HELLO");
    assert_contains(workbench_run(guest, "FORMAT B: /S\\rY"), "B: is formatted, and boots.");
    guest_command(guest, "COPY FORMAT.COM B: /V");

    medium_destroy(guest_swap(guest, SLOT_FLOPPY1, guest_swap(guest, SLOT_FLOPPY2, NULL)));
    machine_reset(guest->machine);
    guest_wait(guest, "A>");
    assert_contains(workbench_run(guest, "DIR"), "A: FORMAT   COM\n");
}
