// Catches a field that is added to a device and left out of its snapshot, by reading the source.
#include "tests/support/test.h"

#include <ctype.h>
#include <string.h>

// Each field of each struct in `declared`, pointers apart, must be named in a function of `saved`
// whose name ends in "snapshot", or else be listed as no part of the guest's state.
static const struct {
    const char *declared, *saved, *not_state;
} devices[] = {
    {"machine/model.h", "machine/snapshot.c", "struct_size clock_hz rom_size"},
    {"machine/line.h", "machine/line.c", "bit_cycles unread"},
    {"machine/line_signals.h", "machine/line.c", "unread"},
    {"machine/key_queue.h", "machine/snapshot.c", ""},
    {"machine/scheduler.h", "machine/scheduler.c", "deadline for_viewers"},
    {"machine/z80/z80.h", "machine/z80/z80.c",
     "read_pages write_pages watched_pages bus last_cycle flags_written_at skips_idle_loops "
     "port_access_repeats missing_bits idle backoff pass_cycles handler_cycles interrupted_at"},
    {"machine/chips/bit_receiver.h", "machine/chips/bit_receiver.c", "pins"},
    {"machine/chips/bit_sender.h", "machine/chips/bit_sender.c", ""},
    {"machine/chips/ctc.h", "machine/chips/ctc.c", "daisy"},
    {"machine/chips/daisy.h", "machine/chips/daisy.c", "number first"},
    {"machine/chips/dma8257.h", "machine/chips/dma8257.c", "serving pins"},
    {"machine/chips/pulse_train.h", "machine/chips/pulse_train.c", ""},
    {"machine/chips/sasi.h", "machine/chips/sasi.c", "clock_hz timing in_request lights"},
    {"machine/chips/sio.h", "machine/chips/sio.c", "pins daisy"},
    {"machine/chips/transmitter.h", "machine/chips/transmitter.c", "pins"},
    {"machine/chips/upd765.h", "machine/chips/upd765_snapshot.c",
     "clock_hz timing ready_tied_active in_request lights"},
    {"machine/chips/usart8251.h", "machine/chips/usart8251.c", "pins"},
    {"machine/media/floppy/floppy.h",
     "machine/media/floppy/floppy.c machine/media/medium_archive.c", ""},
    {"machine/media/tape/tape.h", "machine/p2000tm/cassette.c machine/media/medium_archive.c", ""},
    {"machine/p2000c/p2000c.h", "machine/p2000c/model.c", "base idle"},
    {"machine/p2000c/board_cpu.h", "machine/p2000c/board_cpu.c", ""},
    {"machine/p2000c/copower_link.h", "machine/p2000c/copower_link.c",
     "wiring channel stolen_cycles port_writes"},
    {"machine/p2000c/terminal_link.h", "machine/p2000c/terminal_link.c", ""},
    {"machine/p2000tm/p2000tm.h", "machine/p2000tm/model.c", "base"},
    {"machine/p2000tm/cassette.h", "machine/p2000tm/cassette.c", "side"},
    {"machine/p2000tm/extension_board.h", "machine/p2000tm/extension_board.c", ""},
    {"machine/p2000tm/held_keys.h", "machine/p2000tm/held_keys.c", ""},
    {"machine/p2000tm/keyboard.h", "machine/p2000tm/keyboard.c", ""},
    {"machine/p2000tm/memory.h", "machine/p2000tm/memory.c", "absent sink"},
    {"machine/p2000tm/serial_cartridge.h", "machine/p2000tm/serial_cartridge.c",
     "kind switched_baud looped_back"},
    {"machine/p2000tm/video.h", "machine/p2000tm/video.c",
     "registers_seen register_changes last_whole_cycle last_change_cycle look observer"},
    {"terminal/board/board.h", "terminal/board/snapshot.c", "revision cpu observer"},
    {"terminal/board/state.h", "terminal/board/snapshot.c terminal/board/loader.c", ""},
    {"copower/copower.c", "copower/copower.c", ""},
    {"copower/bus.h", "copower/bus.c", "mainboard shared_bytes"},
    {"copower/i8087/i8087.h", "copower/i8087/control.c",
     "address busy operand bytes_read bytes_written clocks"},
    {"copower/i8088/i8088.h", "copower/i8088/i8088.c",
     "bytes length bytes_given in_memory segment offset next_ip shift_count clocks fetched_bytes "
     "data_bytes data_words jumped shared_before library library_counters has_fpu step in_library "
     "clocks_left"},
};

static char *read_source(const char *path) {
    Buffer file = read_file(text_of(P2000_SOURCE_DIR "/%s", path));
    return (char *)file.bytes;
}

static bool is_in_name(char character) {
    return isalnum((unsigned char)character) || character == '_';
}

// As a whole word, just after one of the characters in `before`.
static bool mentions(const char *text, const char *before, const char *name) {
    for (const char *at = text; (at = strstr(at + 1, name)) != NULL;) {
        if (strchr(before, at[-1]) != NULL && !is_in_name(at[strlen(name)])) {
            return true;
        }
    }
    return false;
}

static void append_snapshot_functions(const char *path, Buffer *code) {
    char *source = read_source(path);
    bool inside = false;
    for (char *rest = source, *line; (line = strsep(&rest, "\n")) != NULL;) {
        inside = isalpha((unsigned char)line[0]) ? strstr(line, "snapshot(") != NULL : inside;
        buffer_printf(code, " %s\n", inside ? line : "");
    }
    free(source);
}

// Returns how many fields the line declares.
static int check_declaration(char *line, const char *code, const char *not_state,
                             const char *path) {
    int count = 0;
    line[strcspn(line, ";/")] = '\0';
    if (strpbrk(line, "*{}") != NULL) {
        return 0;
    }
    for (char *rest = line, *part; (part = strsep(&rest, ",")) != NULL;) {
        part[strcspn(part, "[")] = '\0';
        const char *space = strrchr(part, ' ');
        if (space == NULL || !is_in_name(space[1]) || strpbrk(part, "()") != NULL) {
            continue;
        }
        if (!mentions(code, ">.", space + 1) && !mentions(not_state, " ", space + 1)) {
            fail_msg("%s: no snapshot function names the field%s", path, space);
        }
        count++;
    }
    return count;
}

TEST(every_field_is_saved_or_known_not_to_need_it) {
    for (size_t i = 0; i < ARRAY_LENGTH(devices); i++) {
        Buffer code = {0};
        for (char *rest = (char *)text_of("%s", devices[i].saved); rest != NULL;) {
            append_snapshot_functions(strsep(&rest, " "), &code);
        }
        const char *not_state = text_of(" %s", devices[i].not_state);
        char *source = read_source(devices[i].declared);
        bool inside = false;
        int fields = 0;
        for (char *rest = source, *line; (line = strsep(&rest, "\n")) != NULL;) {
            if (line[0] != ' ' && line[0] != '\0') {
                inside = strstr(line, "struct ") != NULL && line[strlen(line) - 1] == '{';
            } else if (inside) {
                fields +=
                    check_declaration(line, buffer_text(&code), not_state, devices[i].declared);
            }
        }
        assert_true(fields > 0);
        free(source);
        buffer_free(&code);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_field_is_saved_or_known_not_to_need_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
