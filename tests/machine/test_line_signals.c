// Modem signals as guests see and drive them, and the input of the T's printer port.
#include "machine/line_signals.h"
#include "machine/snapshot.h"
#include "tests/machine/monitor_kit.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

static void set_inputs(Guest *guest, LineInputs inputs) {
    machine_set_line_inputs(guest->machine, LINE_SERIAL, inputs);
    guest_run(guest, 0.2);
}

static void go_through_a_snapshot(Guest *guest) {
    Buffer bytes = {0};
    Error error;
    require_ok(snapshot_save(guest->machine, SNAPSHOT_WITH_TRACKS, &bytes, &error), error);
    machine_destroy(guest->machine);
    guest->machine = snapshot_restore(guest->blueprint, bytes.bytes, bytes.size, NULL, &error);
    require_ok(guest->machine != NULL, error);
    guest->script.machine = guest->machine;
    buffer_free(&bytes);
}

TEST(the_sio_interrupts_when_carrier_or_cts_changes) {
    const char *program = assemble_z80("status.com", " org 100h\n"
                                                     " ld hl,changed\n ld (0FFEAh),hl\n"
                                                     " ld hl,settings\n ld bc,429h\n otir\n"
                                                     " jr $\n"
                                                     "settings: db 1,1, 5,0EAh\n"
                                                     "changed: in a,(29h)\n and 28h\n out (28h),a\n"
                                                     " ld a,10h\n out (29h),a\n ei\n reti\n");
    Guest *guest = GUEST("--copower", "0", "--put", program);
    guest_wait(guest, "A>");
    assert_false(machine_line_outputs(guest->machine, LINE_SERIAL).dtr);
    guest_type(guest, "STATUS\\r");
    guest_run(guest, 2);
    const LineOutputs outputs = machine_line_outputs(guest->machine, LINE_SERIAL);
    assert_true(outputs.dtr && outputs.rts && !outputs.dtr_fell);
    assert_in_range(machine_line_baud(guest->machine, LINE_SERIAL), 9550, 9650);

    set_inputs(guest, (LineInputs){.clear_to_send = true});
    go_through_a_snapshot(guest);
    set_inputs(guest, (LineInputs){.clear_to_send = true, .ring = true});
    set_inputs(guest, (LineInputs){0});
    set_inputs(guest, (LineInputs){.carrier = true});
    assert_int_equal(guest->sent.size, 3);
    assert_memory_equal(guest->sent.bytes, "\x20\x00\x08", 3);

    // A drop that is over before the handler looks is latched, and its end interrupts again.
    machine_set_line_inputs(guest->machine, LINE_SERIAL, (LineInputs){0});
    machine_set_line_inputs(guest->machine, LINE_SERIAL, (LineInputs){.carrier = true});
    go_through_a_snapshot(guest);
    guest_run(guest, 0.2);
    assert_int_equal(guest->sent.size, 5);
    assert_memory_equal(guest->sent.bytes + 3, "\x00\x08", 2);

    machine_write_line(guest->machine, LINE_SERIAL, (const uint8_t *)"abc", 3);
    guest_run(guest, 0.2);
    assert_int_equal(machine_line_outputs(guest->machine, LINE_SERIAL).unread, 3);
    machine_discard_line_input(guest->machine, LINE_SERIAL);
    machine_reset(guest->machine);
    assert_true(machine_line_outputs(guest->machine, LINE_SERIAL).dtr_fell);
    assert_int_equal(machine_line_outputs(guest->machine, LINE_SERIAL).unread, 0);
    guest_stop(guest);
}

static void expect(Guest *guest, const char *statements, const char *answer) {
    guest_type(guest, text_of("%s:PRINT\"END\"\\r", statements));
    guest_wait(guest, text_of("%s END", answer));
}

TEST(the_v24_cartridge_has_all_six_signals) {
    static const char *const look = "PRINT INP(65) AND 130;INP(97) AND 12;";
    Guest *guest = GUEST("--model", "m", "--slot2", "v24");
    expect(guest, text_of("OUT 65,78:OUT 65,7:%s", look), " 128  4");
    assert_true(machine_line_outputs(guest->machine, LINE_SERIAL).dtr);

    set_inputs(guest, (LineInputs){.ring = true, .obeys_rts = true});
    machine_write_line(guest->machine, LINE_SERIAL, (const uint8_t *)"x", 1);
    go_through_a_snapshot(guest);
    expect(guest, text_of("OUT 64,33:%s", look), " 0  8");
    assert_int_equal(guest->sent.size, 0);

    set_inputs(guest, (LineInputs){.clear_to_send = true, .obeys_rts = true});
    expect(guest, text_of("OUT 65,37:FOR I=1 TO 99:NEXT:%s", look), " 2  12");
    assert_string_equal(buffer_text(&guest->sent), "!");
    const LineOutputs outputs = machine_line_outputs(guest->machine, LINE_SERIAL);
    assert_true(!outputs.dtr && outputs.dtr_fell && outputs.rts);
    guest_stop(guest);
}

TEST(the_viewdata_cartridge_waits_for_cts_only_at_1200_baud) {
    Guest *guest = GUEST("--model", "m", "--slot2", "viewdata");
    set_inputs(guest, (LineInputs){0});
    expect(guest, "OUT 65,78:OUT 65,7:OUT 64,65:WAIT 65,4:PRINT 75;", " 75");
    assert_string_equal(buffer_text(&guest->sent), "A");
    expect(guest, "FOR I=1 TO 99:NEXT:OUT 96,64:OUT 64,66:PRINT 1200;", " 1200");
    guest_run(guest, 0.2);
    assert_string_equal(buffer_text(&guest->sent), "A");
    set_inputs(guest, (LineInputs){.clear_to_send = true});
    assert_string_equal(buffer_text(&guest->sent), "AB");
    guest_stop(guest);
}

// It takes characters bit by bit at 2400 baud, and sends each on through the cartridge. Between
// them it dawdles, and glances at the port as a printer driver does.
static const char RECEIVER[] = " di\n"
                               "next: in a,(20h)\n ld b,0\n djnz $\n in a,(20h)\n djnz $\n"
                               "watch: in a,(20h)\n rra\n jr c,watch\n"
                               " ld b,38\n djnz $\n ld d,8\n"
                               "sample: ld b,77\n djnz $\n in a,(20h)\n rra\n rr e\n"
                               " dec d\n jr nz,sample\n"
                               " ld a,e\n out (40h),a\n jr next\n";

TEST(the_printer_port_receives_all_values_when_the_guest_watches) {
    Guest *guest = MONITOR_GUEST(monitor_kit_cartridge(KIND_PLAIN, RECEIVER, ""), "--model", "t");
    machine_set_line_inputs(guest->machine, LINE_PRINTER, (LineInputs){.baud_to_guest = 2400});
    uint8_t bytes[256];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)(i * 37);
    }
    size_t given = 0;
    for (int step = 0; step < 100 && guest->sent.size < sizeof bytes; step++) {
        given +=
            machine_write_line(guest->machine, LINE_PRINTER, bytes + given, sizeof bytes - given);
        guest_run(guest, 0.101);
        go_through_a_snapshot(guest);
    }
    assert_int_equal(guest->sent.size, sizeof bytes);
    assert_memory_equal(guest->sent.bytes, bytes, sizeof bytes);
    guest_stop(guest);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sio_interrupts_when_carrier_or_cts_changes),
        cmocka_unit_test(the_v24_cartridge_has_all_six_signals),
        cmocka_unit_test(the_viewdata_cartridge_waits_for_cts_only_at_1200_baud),
        cmocka_unit_test(the_printer_port_receives_all_values_when_the_guest_watches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
