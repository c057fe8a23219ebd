#include "tests/support/guest.h"

#include "clients/arguments.h"
#include "tests/support/test.h"

#include <stdio.h>

static const double DEFAULT_WAIT_SECONDS = 120;

static void drain(Guest *guest, MachineLine line, Buffer *into) {
    uint8_t bytes[256];
    buffer_append(into, bytes, machine_read_line(guest->machine, line, bytes, sizeof bytes));
}

static bool drain_lines(void *context, Error *error) {
    Guest *guest = context;
    drain(guest, LINE_PRINTER, &guest->printed);
    drain(guest, LINE_SERIAL, &guest->sent);
    return !(guest->printed.failed || guest->sent.failed) || error_no_memory(error);
}

Guest *guest_start(const char *const *options) {
    Arguments arguments = {.command = "guest", .values = (char **)options};
    while (options[arguments.count] != NULL) {
        arguments.count++;
    }
    MachineOptions parsed = options_defaults();
    Error error;
    while (arguments_next(&arguments)) {
        require_ok(arguments_machine_option(&arguments, &parsed, &error), error);
    }
    Guest *guest = calloc(1, sizeof *guest);
    require(guest != NULL);
    guest->blueprint = blueprint_load(&parsed, &error);
    require_ok(guest->blueprint != NULL, error);
    guest->machine = machine_create(guest->blueprint, &error);
    require_ok(guest->machine != NULL, error);
    machine_connect_line(guest->machine, LINE_PRINTER, true);
    machine_connect_line(guest->machine, LINE_SERIAL, true);
    guest->script =
        (Script){.machine = guest->machine, .after_slice = drain_lines, .context = guest};
    return guest;
}

void guest_stop(Guest *guest) {
    script_free(&guest->script);
    machine_destroy(guest->machine);
    blueprint_free(guest->blueprint);
    buffer_free(&guest->printed);
    buffer_free(&guest->sent);
    free(guest);
}

void guest_type(Guest *guest, const char *text) {
    Error error;
    require_ok(script_type(&guest->script, text, &error), error);
}

void guest_run(Guest *guest, double seconds) {
    Error error;
    require_ok(script_run(&guest->script, seconds, &error), error);
}

void guest_wait_for(Guest *guest, const char *text, double seconds) {
    Error error;
    if (!script_wait(&guest->script, text, seconds, &error)) {
        fputs(guest_screen(guest), stderr);
        fail_msg("%s", error.text);
    }
}

void guest_wait(Guest *guest, const char *text) {
    guest_wait_for(guest, text, DEFAULT_WAIT_SECONDS);
}

void guest_answer(Guest *guest, const char *question, const char *keys) {
    guest_wait_for(guest, question, 600);
    guest_run(guest, 2); // some programs throw away what is typed while they draw
    guest_type(guest, keys);
}

// The cursor is in a row that holds only a drive letter, perhaps a user number, and ">".
static bool at_prompt(const Guest *guest) {
    Screen screen;
    machine_read_screen(guest->machine, &screen);
    const ScreenCell *row = screen.cells[screen.cursor_row];
    return screen.cursor_column >= 2 && screen.cursor_column <= 4 && row[0].character >= 'A' &&
           row[0].character <= 'P' && row[screen.cursor_column - 1].character == '>';
}

void guest_command(Guest *guest, const char *line) {
    const double rest_seconds = 0.1;
    Error error;
    guest_type(guest, text_of("%s\\r", line));
    require_ok(script_finish_typing(&guest->script, DEFAULT_WAIT_SECONDS, &error), error);
    for (int rests = 0; rests < DEFAULT_WAIT_SECONDS / rest_seconds; rests++) {
        const uint32_t revision = machine_screen_revision(guest->machine);
        guest_run(guest, rest_seconds);
        if (machine_screen_revision(guest->machine) == revision && at_prompt(guest)) {
            return;
        }
    }
    fputs(guest_screen(guest), stderr);
    fail_msg("no prompt after '%s'", line);
}

void guest_expect(Guest *guest, const char *line, const char *text) {
    guest_command(guest, line);
    assert_contains(guest_screen(guest), text);
}

Medium *guest_swap(Guest *guest, MediaSlot slot, Medium *medium) {
    Error error;
    require_ok(machine_swap_medium(guest->machine, slot, &medium, &error), error);
    return medium;
}

void guest_insert(Guest *guest, MediaSlot slot, const char *path) {
    Error error;
    Medium *medium = medium_open(slot == SLOT_TAPE ? MEDIUM_TAPE : MEDIUM_FLOPPY, path, &error);
    require_ok(medium != NULL, error);
    medium_destroy(guest_swap(guest, slot, medium));
}

void guest_finish_having_sent(Guest *guest, const char *bytes, size_t size) {
    guest_run(guest, 0.1);
    assert_int_equal(guest->sent.size, size);
    assert_memory_equal(guest->sent.bytes, bytes, size);
    guest_stop(guest);
}

const char *guest_screen(const Guest *guest) {
    Screen screen;
    machine_read_screen(guest->machine, &screen);
    Buffer text = {0};
    screen_append_text(&screen, &text);
    const char *kept = text_of("%s", buffer_text(&text));
    buffer_free(&text);
    return kept;
}
