#include "tests/originals/maintenance.h"

#include "tests/support/test.h"

Guest *maintenance_choose(Guest *guest, const char *keys) {
    machine_connect_line(guest->machine, LINE_PRINTER, false);
    guest_wait(guest, "SELECT NATIONAL VERSION:");
    for (; *keys != '\0'; keys++) {
        guest_type(guest, (char[]){*keys, '\0'});
        guest_run(guest, 1);
    }
    return guest;
}

void maintenance_assert_clean_pass(Guest *guest) {
    guest_wait_for(guest, "02. PASS", 1000);
    assert_lacks(guest_screen(guest), "01. PASS"); // an error leaves its line behind
}
