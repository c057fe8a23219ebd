#include "tests/machine/firmware_kit.h"

#include "machine/media/cpm/cpm_disk.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

const char *kit_program(const char *name, const char *source) {
    return assemble_z80(text_of("%s.COM", name),
                        text_of(" include \"tests/machine/firmware_kit.inc\"\n%s\n", source));
}

Guest *kit_boot(Guest *guest) {
    guest_wait(guest, "A>");
    return guest;
}

const char *kit_command(Guest *guest, const char *command) {
    for (int row = 0; row < SCREEN_MAX_ROWS; row++) {
        guest_type(guest, "\\r");
    }
    guest_command(guest, command);
    return guest_screen(guest);
}

void kit_expect(Guest *guest, const char *command, const char *report) {
    assert_contains(kit_command(guest, command), text_of("[%s]", report));
}

void kit_reset(Guest *guest) {
    machine_reset(guest->machine);
    guest_run(guest, 0.01);
    guest_wait(guest, "A>");
}

void kit_swap_floppies(Guest *guest, MediaSlot one, MediaSlot other) {
    guest_swap(guest, one, guest_swap(guest, other, guest_swap(guest, one, NULL)));
}

// Runs `step` on one record after another, for as long as it returns Z.
static const char *file_program(const char *name, const char *opening, const char *step) {
    return kit_program(name, text_of(" bdos_call %s,DEFAULT_FCB\n"
                                     "next: call step\n jr nz,done\n"
                                     " ld hl,count\n inc (hl)\n ld a,(hl)\n inc a\n jr nz,next\n"
                                     "done: bdos_call F_CLOSE,DEFAULT_FCB\n"
                                     " ld a,(count)\n jp report\n"
                                     "pattern: ld hl,DEFAULT_DMA\n ld b,RECORD_SIZE\n"
                                     " ld a,(DEFAULT_FCB+FCB_NAME)\n add a,0\n"
                                     "count equ $-1\n ret\n"
                                     "step: %s",
                                     opening, step));
}

const char *kit_fill_program(void) {
    return file_program("FILL", "F_MAKE",
                        "call pattern\n call fill_pattern\n"
                        " bdos_call F_WRITE,DEFAULT_FCB\n or a\n ret");
}

const char *kit_check_program(void) {
    return file_program("CHECK", "F_OPEN",
                        "bdos_call F_READ,DEFAULT_FCB\n or a\n ret nz\n"
                        " call pattern\n jp check_pattern");
}

Buffer kit_read_file(Medium *medium, const char *file) {
    CpmDisk disk;
    CpmName name;
    Buffer contents = {0};
    Error error;
    require_ok(cpm_disk_open(&disk, medium, NULL, &error) &&
                   cpm_name_parse(&name, file, 0, &error) &&
                   cpm_disk_read(&disk, &name, &contents, &error),
               error);
    return contents;
}
