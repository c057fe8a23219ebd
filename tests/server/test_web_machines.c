// A browser at a machine: the screen, the files, and who may do what.
#include "tests/server/browser.h"
#include "tests/support/test.h"

#include <string.h>

enum { FLOPPY_BYTES = 640 << 10 };

static Browser *guest_at(int port, int kind, const char *prompt) {
    Browser *browser = browser_open(port);
    BROWSER_DO(browser, text_of("guest&kind=%d", kind));
    browser_wait_text(browser, prompt);
    return browser;
}

static Browser *owner_at(const Site *site, const char *name, int kind, const char *prompt) {
    site_add_user(site, name, "student");
    Browser *browser = browser_log_in(site, name);
    BROWSER_DO(browser, text_of("make&kind=%d", kind));
    browser_wait_text(browser, prompt);
    return browser;
}

static size_t count_flashing_dots(const Canvas *canvas) {
    const TileFormat *format = &canvas->format;
    size_t count = 0;
    for (size_t y = 0; y < (size_t)format->rows * format->tile_height; y++) {
        for (size_t x = 0; x < (size_t)format->columns * format->tile_width; x++) {
            count += canvas_colour(canvas, x, y, false) != canvas_colour(canvas, x, y, true);
        }
    }
    return count;
}

static void wait_for_equal_screenshot(Browser *browser) {
    const Patience patience = patience_begin();
    do {
        require(patience_pause(patience));
        BROWSER_DO(browser, "get-screenshot");
    } while (!canvas_equals_png(&browser->screen, false, &browser->download) &&
             !canvas_equals_png(&browser->screen, true, &browser->download));
}

TEST(the_tiles_are_the_screenshot_and_an_idle_screen_sends_nothing) {
    static const struct {
        int kind;
        int width;
        int lit_ms;
        const char *prompt;
        const char *keys;
    } cases[] = {
        {1, 512, 160, "A>", "BASIC\n?CHR$(27)\"3\"CHR$(27)\"M\"CHR$(99)CHR$(1)CHR$(99)6*7\n"},
        {1, 640, 500, "A>", "BASIC\n?CHR$(27)\"0\"CHR$(153)CHR$(27)\"0B\"6*7\n"},
        {2, 480, 960, "Ok", "?CHR$(136)CHR$(129)6*7CHR$(147)\"a5z\"\n"},
        {3, 640, 960, "Ok", "?6*7\n"},
    };
    const Site site = web_site_start("");
    Browser *browsers[ARRAY_LENGTH(cases)];
    size_t before[ARRAY_LENGTH(cases)];
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        browsers[i] = guest_at(web_port(&site), cases[i].kind, cases[i].prompt);
        browser_type(browsers[i], cases[i].keys);
    }
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        const Canvas *canvas = &browsers[i]->screen;
        browser_wait_text(browsers[i], " 42");
        wait_for_equal_screenshot(browsers[i]);
        assert_int_equal(canvas->format.columns * canvas->format.tile_width, cases[i].width);
        assert_int_equal(canvas->format.flash.lit_ms, cases[i].lit_ms);
        assert_true(count_flashing_dots(canvas) > 0);
        before[i] = browsers[i]->bytes_received;
    }
    // Longer than a flash. The allowance is for the last prompt and a drive light.
    for (const double start = wall_seconds(); wall_seconds() < start + 1.5;) {
        patience_pause(patience_begin());
    }
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        browser_ping(browsers[i]);
        assert_in_range(browsers[i]->bytes_received - before[i], 0, 300);
        browser_close(browsers[i]);
    }
    site_stop(&site);
}

TEST(lights_bells_and_the_beeper_come_through) {
    const Site site = web_site_start("");
    Browser *c = guest_at(web_port(&site), 1, "A>");
    Browser *t = guest_at(web_port(&site), 2, "Ok");
    browser_type(c, "DIR B:\nBASIC\n?CHR$(7)\n");
    browser_type(t, "?CHR$(7)\n");
    BROWSER_WAIT(c, c->screen.bells == 1 && c->screen.lights == 0x03);
    BROWSER_WAIT(t, t->screen.edges.size >= 20 * sizeof(uint32_t));
    uint32_t times_us[20];
    memcpy(times_us, t->screen.edges.bytes, sizeof times_us);
    assert_in_range(times_us[19] - times_us[17], 200, 5000); // a period that one can hear
    browser_close(c);
    browser_close(t);
    site_stop(&site);
}

// With a picture of new tiles in each frame, which would soon fill any queue.
TEST(a_browser_that_does_not_read_gets_the_last_screen_only) {
    const char *noise = assemble_z80(
        "noise.com", " include \"tests/server/guests/common.inc\"\n"
                     "main: ld a,ESC\n call print_character\n ld a,'3'\n call print_character\n"
                     "again: ld hl,block\n ld b,7\nhead: ld a,(hl)\n call print_character\n"
                     " inc hl\n djnz head\n ld hl,16128\n"
                     "dot: sla e\n rl d\n jr c,next\n ld a,e\n xor 2Dh\n ld e,a\n"
                     "next: ld a,e\n call print_character\n dec hl\n ld a,h\n or l\n jr nz,dot\n"
                     " jr again\nblock: db ESC,'r',0,0,251\n dw 16128\n");
    const Served served =
        SERVE("--web", "127.0.0.1:0", "--copower", "0", "--speed", "max", "--put", noise);
    Browser *slow = browser_open(served_port(served, "web"));
    browser_type(slow, "NOISE\n");
    BROWSER_WAIT(slow, slow->screen.formats > 3); // the tiles have been used up more than once
    const size_t before = slow->bytes_received;
    for (const double start = wall_seconds(); wall_seconds() < start + 2;) {
        patience_pause(patience_begin());
    }
    BROWSER_DO(slow, "reset");
    assert_in_range(slow->bytes_received - before, 1, 384 << 10);
    browser_wait_text(slow, "A>");
    wait_for_equal_screenshot(slow);
    browser_close(slow);
    served_stop(served);
}

TEST(a_guest_moves_files_disks_and_printing) {
    const Site site =
        web_site_start("[limits]\nupload-size = 700 KB\nstorage-per-user = 1000 KB\n");
    Browser *guest = guest_at(web_port(&site), 1, "A>");
    assert_done(browser_upload(guest, "put&name=../../note.txt", "Hello there\r\n\x1A", 14));
    browser_type(guest, "\x10TYPE NOTE.TXT\n");
    browser_wait_text(guest, "Hello there");
    assert_contains(BROWSER_DO(guest, "files"), "{\"name\":\"NOTE.TXT\",\"size\":128}");
    assert_contains(BROWSER_DO(guest, "files&drive=floppy2"), "\"files\":[]");
    BROWSER_DO(guest, "get&file=NOTE.TXT");
    assert_contains(buffer_text(&guest->download), "Hello there\r\n");
    assert_failed(browser_ask(guest, "get&file=/etc/passwd"), "no file matches");
    BROWSER_DO(guest, "get-printout&clear=1");
    assert_contains(buffer_text(&guest->download), "Hello there");
    assert_string_equal(json_member(guest->state, "printed"), "0");

    browser_type(guest, "XMODEM S NOTE.TXT\n");
    browser_wait_text(guest, "ancelled");

    BROWSER_DO(guest, "get-medium&drive=floppy1");
    Buffer image = guest->download;
    guest->download = (Buffer){0};
    const char *insert = "put-medium&drive=floppy2&name=blank";
    assert_done(browser_upload(guest, insert, image.bytes, FLOPPY_BYTES));
    assert_contains(BROWSER_DO(guest, "files&drive=floppy2"), "NOTE.TXT");
    assert_failed(browser_upload(guest, insert, image.bytes, FLOPPY_BYTES), "limit of 1000 KB");
    BROWSER_DO(guest, "discard&drive=floppy2");
    assert_done(browser_upload(guest, insert, image.bytes, FLOPPY_BYTES));
    assert_failed(browser_upload(guest, insert, "IMD 1.18\x1A\xFF", 10), "blank: ");
    assert_failed(browser_ask(guest, "put&name=big&size=716801"), "700 KB at most");
    assert_failed(browser_upload(guest, "put-cartridge&name=x", "x", 1), "takes no cartridge");
    assert_failed(browser_ask(guest, "files&drive=tape"), "has no tape");

    guest->answer = NULL;
    browser_say(guest, "do=put&id=7&name=short&size=1");
    browser_send(guest, true, "long", 4);
    BROWSER_WAIT(guest, guest->answer != NULL);
    assert_failed(guest->answer, "longer than its size");

    // The machine outlives its visit until the work on it is done.
    browser_say(guest, "do=get-medium&id=7&drive=floppy1");
    browser_say(guest, "do=leave");
    browser_wait_end(guest);
    buffer_free(&image);
    browser_close(guest);
    site_stop(&site);
}

TEST(transfers_are_bounded_in_memory_and_time) {
    const Site site = web_site_start("[limits]\ntransfer-memory = 4 KB\ntransfer-time = 1 s\n");
    Browser *guest = guest_at(web_port(&site), 1, "A>");
    assert_failed(browser_ask(guest, "put&name=a&size=2049"), "no room for more transfers");
    assert_failed(browser_ask(guest, "get-medium&drive=floppy1"), "no room for more transfers");
    assert_failed(browser_ask(guest, "put&name=a&size=2048"), "took too long");
    Browser *anna = owner_at(&site, "anna", 1, "A>");
    assert_failed(browser_ask(anna, "put&name=a&size=4097"), "no room for more transfers");
    assert_done(browser_upload(anna, "put&name=a", (uint8_t[4096]){0}, 4096));
    browser_close(anna);
    browser_close(guest);
    site_stop(&site);
}

TEST(uploads_last_and_count_as_storage) {
    Site site = web_site_start("[limits]\nstorage-per-user = 1000 KB\n");
    Browser *anna = owner_at(&site, "anna", 1, "A>");
    uint8_t *image = malloc(FLOPPY_BYTES);
    require(image != NULL);
    random_fill(&(Random){1}, image, FLOPPY_BYTES);
    assert_done(browser_upload(anna, "put-medium&drive=floppy2&name=a.img", image, FLOPPY_BYTES));
    BROWSER_DO(anna, "snapshot&label=one"); // which shares the image
    image[0]++;
    BROWSER_DO(anna, "discard&drive=floppy2");
    const char *second = "put-medium&drive=floppy2&name=b.img";
    assert_failed(browser_upload(anna, second, image, FLOPPY_BYTES), "storage limit");
    BROWSER_DO(anna, "delete-snapshot&label=one");
    assert_done(browser_upload(anna, second, image, FLOPPY_BYTES));
    free(image);

    const char *path = assemble_z80("greeter.bin", " org 1000h\n db 5Eh,0,0,0,0,'Greeter ',0,0,0\n"
                                                   " ld hl,text\n ld de,5000h\n ld bc,9\n ldir\n"
                                                   "stay: jr stay\ntext: db 'Greetings'\n");
    Buffer cartridge = read_file(path);
    Browser *bert = owner_at(&site, "bert", 2, "Ok");
    BROWSER_DO(bert, "snapshot&label=basic");
    assert_failed(browser_upload(bert, "put-cartridge&name=x", "x", 1), "expected a cartridge");
    assert_done(browser_upload(bert, "put-cartridge&name=g.bin", cartridge.bytes, cartridge.size));
    browser_wait_text(bert, "Greetings");
    BROWSER_DO(bert, "snapshot&label=greeter");
    BROWSER_DO(bert, "restore&label=basic");
    browser_wait_text(bert, "Ok");
    BROWSER_DO(bert, "restore&label=greeter");
    browser_close(anna);
    browser_close(bert);

    site_restart(&site);
    bert = browser_log_in(&site, "bert");
    browser_wait_text(bert, "Greetings");
    BROWSER_DO(bert, "own-cartridge");
    browser_wait_text(bert, "Ok");
    browser_close(bert);
    bert = guest_at(web_port(&site), 3, "Ok");
    assert_done(browser_upload(bert, "put-cartridge&name=g.bin", cartridge.bytes, cartridge.size));
    browser_wait_text(bert, "Greetings");
    assert_done(browser_upload(bert, "put&name=ONE.BAS", "10 END\n", 7));
    assert_contains(BROWSER_DO(bert, "files"), "ONE");
    buffer_free(&cartridge);
    browser_close(bert);
    site_stop(&site);
}

TEST(access_is_that_of_a_terminal) {
    static const char *const changes[] = {"reset",
                                          "speed&speed=0",
                                          "insert&drive=floppy1&medium=none",
                                          "files",
                                          "get-medium&drive=floppy1",
                                          "get-printout",
                                          "put&name=a&size=1",
                                          "discard&drive=floppy1",
                                          "snapshot&label=a",
                                          "share&user=bert&access=type"};
    const Site site = web_site_start("");
    Browser *anna = owner_at(&site, "anna", 1, "A>");
    Caller *terminal = site_log_in(&site, "anna");
    site_add_user(&site, "bert", "student");
    Browser *bert = browser_log_in(&site, "bert");
    assert_contains(bert->state, "\"machines\":[]");
    assert_failed(browser_ask(bert, "go&machine=anna"), "no machine of that name");
    assert_failed(browser_ask(bert, "remove&machine=anna"), "no machine of that name");
    assert_failed(browser_ask(bert, "reset"), "not at a machine");

    // A refusal leaves no page over the machine.
    assert_failed(browser_ask(anna, "password&old=wrong&new=long-enough&again=long-enough"),
                  "password");
    assert_contains(anna->state, "\"keys\":true");

    BROWSER_DO(anna, "share&user=bert&access=watch");
    BROWSER_DO(bert, "go&machine=anna");
    for (size_t i = 0; i < ARRAY_LENGTH(changes); i++) {
        assert_failed(browser_ask(bert, changes[i]), "may only watch");
    }
    BROWSER_DO(bert, "text&text=WATCHER");
    caller_type(terminal, "TELNET\r");
    browser_wait_text(bert, "A>TELNET");

    BROWSER_DO(anna, "share&user=bert&access=type");
    browser_type(bert, "BROWSER\n");
    caller_wait(terminal, "BROWSER?");
    assert_failed(browser_ask(bert, "restore&label=a"), "owner");
    assert_failed(browser_ask(bert, "speed&speed=3"), "not on offer");
    BROWSER_DO(bert, "speed&speed=2");
    browser_wait_state(anna, "\"speed\":2");

    BROWSER_DO(anna, "share&user=bert&access=none");
    browser_wait_state(bert, "\"view\":\"home\"");
    assert_contains(bert->notice, "no longer open to you");
    BROWSER_DO(anna, "remove&machine=anna");
    assert_contains(anna->state, "\"machines\":[]");
    caller_hang_up(terminal);
    browser_close(anna);
    browser_close(bert);
    site_stop(&site);
}

static void teach(Browser *tom, Browser *anna, const char *id) {
    tom->wall_student = (uint32_t)strtoul(id, NULL, 10);
    BROWSER_DO(tom, text_of("wall&students=%s", id));
    browser_type(anna, "MINE\n");
    browser_wait_text(anna, "MINE?");
    BROWSER_DO(anna, "get-screenshot");
    BROWSER_WAIT(tom, tom->wall.formats > 0);
    for (const Patience patience = patience_begin();
         !canvas_equals_png(&tom->wall, false, &anna->download);) {
        require(patience_pause(patience));
        browser_ping(tom);
        BROWSER_DO(anna, "get-screenshot");
    }
    BROWSER_DO(anna, "hand&up=1");
    browser_wait_state(tom, "\"hand\":1");
    BROWSER_DO(tom, text_of("watch&student=%s&typing=1", id));
    browser_wait_state(anna, "\"attention\":\"typing\"");
    BROWSER_DO(anna, "text&text=LOCKED");
    browser_type(tom, "HELP1\n");
    browser_wait_text(anna, "A>HELP1");
    browser_wait_text(tom, "HELP1?");
    BROWSER_DO(tom, "watch");

    BROWSER_DO(tom, "freeze&on=1");
    assert_failed(browser_ask(anna, "reset"), "until your teacher");
    assert_failed(browser_ask(anna, "home"), "until your teacher");
    BROWSER_DO(tom, "freeze&on=0");
    BROWSER_DO(tom, "message&text=%3Cb%3EWell+done");
    browser_wait_state(anna, "\"message\":\"<b>Well done\"");

    BROWSER_DO(tom, "lesson-snapshot");
    assert_lacks(assert_done(browser_upload(tom, "hand-out&name=sum.txt", "1+1\x1A", 4)), "true");
    assert_contains(BROWSER_DO(tom, "collect&pattern=SUM.TXT"), "\"name\":\"anna/SUM.TXT\"");
    assert_memory_equal(tom->download.bytes, "1+1", 3);
    BROWSER_DO(tom, text_of("lesson-reset&student=%s", id));
    assert_lacks(BROWSER_DO(anna, "files"), "SUM.TXT");
}

TEST(a_teacher_runs_a_lesson) {
    const Site site = web_site_start("");
    site_add_user(&site, "tom", "teacher");
    site_add_user(&site, "una", "teacher");
    Browser *tom = browser_log_in(&site, "tom");
    static const char list[] = "Name\nAnna\nBert\n";
    assert_contains(browser_upload(tom, "read-list&name=l.csv", list, strlen(list)),
                    "\"students\":[\"Anna\",\"Bert\"]");
    const char *first = json_member(BROWSER_DO(tom, "enrol&name=3B&kind=1"), "password");
    const char *class = json_member(strstr(tom->state, "\"class\":{"), "id");
    const char *id = json_member(strstr(tom->state, "\"students\":"), "id");

    Browser *anna = browser_open(tom->port);
    BROWSER_DO(anna, text_of("login&name=anna&password=%s", first));
    BROWSER_DO(anna, "password&new=long-enough&again=long-enough");
    assert_failed(browser_ask(anna, text_of("class&class=%s", class)), "for teachers");
    assert_failed(browser_ask(anna, "freeze&on=1"), "no class is open");

    Browser *una = browser_log_in(&site, "una");
    assert_failed(browser_ask(una, text_of("class&class=%s", class)), "class");
    assert_done(browser_upload(una, "read-list&name=l.csv", "Name\nCas\n", 9));
    BROWSER_DO(una, "enrol&name=4A&kind=1");
    assert_failed(browser_ask(una, text_of("wall&students=%s", id)), "student");
    assert_failed(browser_ask(una, text_of("watch&student=%s", id)), "student");
    assert_failed(browser_ask(una, "watch&machine=anna"), "machine");
    BROWSER_DO(una, "delete-class");
    assert_contains(una->state, "\"classes\":[]");

    teach(tom, anna, id);
    BROWSER_DO(tom, "show&machine=bert");
    browser_wait_state(anna, "\"showing\":true");
    BROWSER_WAIT(anna, !canvas_has_text(&anna->screen, "MINE?"));
    browser_drop(tom);
    browser_connect(tom);
    BROWSER_WAIT(tom, tom->wall.formats > 1);
    browser_say(tom, "do=leave");
    browser_wait_text(anna, "MINE?");
    browser_close(anna);
    browser_close(tom);
    browser_close(una);
    site_stop(&site);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tiles_are_the_screenshot_and_an_idle_screen_sends_nothing),
        cmocka_unit_test(lights_bells_and_the_beeper_come_through),
        cmocka_unit_test(a_browser_that_does_not_read_gets_the_last_screen_only),
        cmocka_unit_test(a_guest_moves_files_disks_and_printing),
        cmocka_unit_test(transfers_are_bounded_in_memory_and_time),
        cmocka_unit_test(uploads_last_and_count_as_storage),
        cmocka_unit_test(access_is_that_of_a_terminal),
        cmocka_unit_test(a_teacher_runs_a_lesson),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
