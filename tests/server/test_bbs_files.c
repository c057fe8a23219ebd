// Files into and out of the BBS, with lrzsz and with ctl.
#include "tests/server/bbs_kit.h"
#include "tests/support/test.h"

#include <string.h>

static Site site;

// With every byte value, and the pairs that telnet and modems treat specially.
static const char *make_file(const char *name, size_t size) {
    static const char awkward[] = "\xFF\xFF\r\0\r\n+++\x18\x18\x1C\x04\xFF\xFB\x01";
    uint8_t *bytes = malloc(size + sizeof awkward);
    require(bytes != NULL);
    random_fill(&(Random){size}, bytes, size);
    memcpy(bytes, awkward, sizeof awkward);
    const char *path = scratch_file(name, bytes, size);
    free(bytes);
    return path;
}

static void assert_same(const char *name, const char *other) {
    assert_status(RUN("cmp", scratch_path(name), scratch_path(other)), 0);
}

static void transfer(ModemLine *line, const char *keys, const char *command, const char *outcome) {
    bbs_say(line, keys, "Esc cancels.\r\n");
    assert_int_equal(modem_line_lend(line, command), 0);
    modem_line_wait(line, outcome);
}

// Only YMODEM brings down a file that is not whole records, and lrzsz takes seconds over that.
static void up_and_down(ModemLine *line, const char *name, size_t size) {
    const bool exact = size % 128 != 0;
    make_file(name, size);
    transfer(line, "u\rA test\r\r", text_of("sb -k %s", name), "Files received: 1.");
    assert_status(RUN("mv", scratch_path(name), scratch_path("sent")), 0);
    transfer(line, text_of("d %s\r%c\r", name, exact ? 'y' : 'x'),
             exact ? "rb" : text_of("rx -c %s", name), "The file is sent.");
    assert_same(name, "sent");
}

static int start(void **state) {
    (void)state;
    site = bbs_start("");
    bbs_set_limits(&site, "");
    return 0;
}

TEST(files_go_up_and_come_down_intact_on_a_raw_socket) {
    ModemLine line = bbs_sign_up(&site, "Raw");
    bbs_say(&line, "f 1\r", "In, ");
    up_and_down(&line, "Long-Name.tar.gz", 20001);

    make_file("records.bin", 11 * 128);
    transfer(&line, "u\rBy XMODEM\rx\rrecords.bin\r", "sx records.bin", "Files received: 1.");
    transfer(&line, "d 2\rx\r", "rx by-checksum", "The file is sent.");
    assert_same("records.bin", "by-checksum");

    make_file("empty", 0);
    make_file(".\x1B[2J odd", 1024);
    transfer(&line, "u\rTwo\ry\r", "sb empty .*odd", "Files received: 2.");
    assert_contains(bbs_say(&line, "l\r", "1024 bytes"), "4 ___2J_odd");
    SITE_DO(&site, "bbs", "get", "in", "long*", scratch_path("got"));
    assert_same("got", "sent");
    bbs_hang_up(&line);
}

TEST(they_do_so_through_telnet_too_and_from_the_lobby) {
    ModemLine line = modem_line_dial(bbs_port(&site), CLIENT_TEXT);
    bbs_say(&line, text_of("%sf 1\r", bbs_sign_up_keys("Tel")), "In, ");
    up_and_down(&line, "telnet.bin", 2048);
    modem_line_hang_up(&line);

    line = modem_line_dial(site.served.telnet_port, CLIENT_BINARY);
    modem_line_wait(&line, "BBS");
    bbs_say(&line, "b", "Your name");
    bbs_say(&line, "tel\r" BBS_PASSWORD "\rf 1\r", "In, ");
    up_and_down(&line, "lobby.bin", 2176);
    modem_line_hang_up(&line);
}

static void assert_harmless(const char *seen) {
    for (const uint8_t *at = (const uint8_t *)seen; *at != '\0'; at++) {
        assert_false(*at == 0x1B || (*at >= 0x80 && *at <= 0x9F));
    }
}

TEST(a_person_who_starts_a_download_by_hand_gets_no_escape_codes) {
    // The plain header of this name and size has a CRC of 1B 63, which resets a terminal.
    static const char name[] = "trap245333";
    static const char trap[] = "\x1B]0;title\x07\x9B?25l";
    SITE_ASK(&site, "bbs", "put", "1", scratch_file(name, trap, sizeof trap - 1));
    ModemLine line = bbs_sign_up(&site, "Curious");
    assert_harmless(bbs_say(&line, text_of("f 1\rd %s\rx\rCCancel\r", name), "Do not type"));
    assert_harmless(bbs_say(&line, "\x1B", "The transfer was cancelled."));
    assert_harmless(bbs_say(&line, text_of("d %s\ry\rCC\x1B", name), "was cancelled."));
    assert_contains(buffer_text(&line.seen), " 100644");
    bbs_hang_up(&line);
}

static void expect_refusal(ModemLine *line, const char *name, size_t size, const char *reason) {
    make_file(name, size);
    bbs_say(line, "u\rToo much\ry\r", "Esc cancels.\r\n");
    assert_int_not_equal(modem_line_lend(line, text_of("sb %s", name)), 0);
    modem_line_wait(line, reason);
}

TEST(what_does_not_fit_or_is_not_one_s_own_is_refused) {
    const char *note = scratch_file("note.txt", "Plain\x1B[2J text\r\n\x1Ajunk", 21);
    SITE_ASK(&site, "bbs", "put", "2", note, "--about", "A note");
    SITE_ASK(&site, "bbs", "put", "1", note, "--as", "taken");
    assert_bad_input(SITE_CTL(&site, "bbs", "put", "2", note), "has a file note.txt already");
    assert_bad_input(SITE_CTL(&site, "bbs", "put", "3", note), "no file area '3'");
    assert_bad_input(SITE_CTL(&site, "bbs", "put", "1", make_file("huge", (1 << 20) + 1)), "1 MB");
    bbs_set_limits(&site, "upload-size-per-day = 2 KB\nfile-space = 72 KB\n");
    assert_bad_input(SITE_CTL(&site, "bbs", "put", "1", make_file("big", 65000)), "areas are full");

    ModemLine line = bbs_sign_up(&site, "Greedy");
    bbs_say(&line, "f 2\rv note.txt\r", "Plain?[2J text\r\n\r\n");
    bbs_say(&line, "u\r", "Only the sysop uploads");
    bbs_say(&line, "e note.txt\r", "Only its uploader or the sysop");
    bbs_say(&line, "d note.txt\r\r\x1B", "The transfer was cancelled.");
    bbs_say(&line,
            "d note.txt\r\r**\x18"
            "B01",
            "Your terminal uses ZMODEM");
    bbs_say(&line, "a 1\ru\rAgain\rx\rTAKEN\r", "has a file of this name already");
    expect_refusal(&line, "huge", (1 << 20) + 1, "1 MB at most");
    expect_refusal(&line, "big", 65000, "The file areas are full");
    expect_refusal(&line, "some", 2049, "more than you may upload in one day");

    SITE_ASK(&site, "bbs", "sysop", "Greedy");
    bbs_say(&line, "m taken\r2\ra 2\rc taken\rMoved here\re note.txt\ry\r", "Erased.");
    const char *files = SITE_ASK(&site, "bbs", "files");
    assert_contains(files, " 2  taken");
    assert_contains(files, "Moved here");
    assert_lacks(files, "note.txt");
    bbs_hang_up(&line);
}

TEST(the_message_base_is_consistent_and_the_server_ends_cleanly) {
    assert_contains(SITE_ASK(&site, "bbs", "check"), "consistent");
    site_stop(&site);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_go_up_and_come_down_intact_on_a_raw_socket),
        cmocka_unit_test(they_do_so_through_telnet_too_and_from_the_lobby),
        cmocka_unit_test(a_person_who_starts_a_download_by_hand_gets_no_escape_codes),
        cmocka_unit_test(what_does_not_fit_or_is_not_one_s_own_is_refused),
        cmocka_unit_test(the_message_base_is_consistent_and_the_server_ends_cleanly),
    };
    return cmocka_run_group_tests(tests, start, NULL);
}
