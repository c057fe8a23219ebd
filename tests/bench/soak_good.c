// The soak's callers who behave, and must be served.
#include "tests/bench/soak.h"

#include "tests/server/bbs_kit.h"
#include "tests/server/browser.h"
#include "tests/server/people.h"
#include "tests/terminal/prestel.h"

#include <signal.h>
#include <string.h>

enum { NOTES_PER_FILE = 32, RECORD_SIZE = 128, WRITES_PER_SNAPSHOT = 4, SNAPSHOT_LABELS = 2 };

static const char *prompt_of(unsigned kind) {
    return kind < SOAK_FIRST_TM_KIND ? "A>" : "Ok";
}

// What has the machine print 42.
static const char *sum_for(unsigned kind) {
    return kind < SOAK_FIRST_TM_KIND ? "BASIC\rPRINT 6*7\r" : "PRINT 6*7\r";
}

static void telnet_guest(const SoakRound *round) {
    const unsigned kind = round->number % SOAK_KINDS;
    Caller *caller = caller_dial(round->soak->ports[PORT_TELNET], CALLER_TELNET);
    caller_type(caller, text_of("%u", kind + 1));
    caller_wait(caller, prompt_of(kind));
    caller_type(caller, sum_for(kind));
    caller_wait(caller, " 42");
    if (random_below(round->random, 2) == 0) {
        caller_type(caller, MENU "q");
        caller_wait_closed(caller);
    }
    caller_hang_up(caller);
}

static void native_guest(const SoakRound *round) {
    Caller *caller = caller_dial(round->soak->ports[PORT_NATIVE], CALLER_NATIVE);
    caller_type(caller, "1");
    caller_wait_received(caller, "A>", 2);
    caller_type(caller, "SAVE 9 M:X\rHELLO\r");
    caller_wait_received(caller, "HELLO?", 6);
    caller_hang_up(caller);
}

static void viewdata_guest(const SoakRound *round) {
    Caller *caller = caller_dial(round->soak->ports[PORT_VIEWDATA], CALLER_BYTES);
    Prestel terminal = prestel_switch_on();
    caller_type(caller, "3");
    prestel_wait(&terminal, caller, "Ok");
    caller_type(caller, "PRINT 40+2\r");
    prestel_wait(&terminal, caller, " 42");
    caller_hang_up(caller);
}

static void web_guest(const SoakRound *round) {
    const unsigned kind = round->number % SOAK_KINDS;
    const int port = round->soak->ports[PORT_WEB];
    assert_contains(http_exchange(port, "GET / HTTP/1.0\r\nHost: localhost\r\n\r\n"), "200 OK");
    Browser *browser = browser_open(port);
    BROWSER_DO(browser, text_of("guest&kind=%u", kind));
    browser_wait_text(browser, prompt_of(kind));
    browser_drop(browser);
    browser_connect(browser);
    browser_type(browser, sum_for(kind));
    browser_wait_text(browser, " 42");
    BROWSER_DO(browser, "get-screenshot");
    browser_close(browser);
}

static void add_user(const Soak *soak, const char *name) {
    const Site site = soak->site;
    site_add_user(&site, name, "student");
    caller_hang_up(site_first_machine(&site, name));
}

static const char *file_for(unsigned note) {
    return text_of("F%03u", note / NOTES_PER_FILE);
}

static const char *note_for(unsigned note) {
    return text_of(" B:%s N%06u", file_for(note), note);
}

static bool takes_snapshot(const SoakRound *round) {
    return round->number % WRITES_PER_SNAPSHOT == 0;
}

static const char *label_for(const SoakRound *round) {
    return text_of("s%u", round->number / WRITES_PER_SNAPSHOT % SNAPSHOT_LABELS);
}

static void telnet_user(const SoakRound *round) {
    const Site site = round->soak->site;
    Caller *caller = site_log_in(&site, round->name);
    caller_type(caller, text_of("NOTE%s\r", note_for(round->number)));
    caller_wait(caller, text_of("Noted%s", note_for(round->number)));
    if (takes_snapshot(round)) {
        caller_type(caller, text_of(MENU "vs%s\r", label_for(round)));
        caller_wait(caller, " is saved");
    }
    caller_hang_up(caller);
}

static void web_user(const SoakRound *round) {
    Browser *browser = browser_open(round->soak->ports[PORT_WEB]);
    BROWSER_DO(browser,
               text_of("login&name=%s&password=%s", round->name, password_of(round->name)));
    browser_wait_text(browser, "A>");
    const char *note = note_for(round->number);
    assert_done(browser_upload(browser, "put&name=last.txt", note, strlen(note)));
    browser_type(browser, text_of("NOTE%s\n", note));
    browser_wait_text(browser, text_of("Noted%s", note));
    if (takes_snapshot(round)) {
        BROWSER_DO(browser, text_of("snapshot&label=%s", label_for(round)));
    }
    BROWSER_DO(browser, "get&file=LAST.TXT");
    assert_contains(buffer_text(&browser->download), note);
    browser_close(browser);
}

static void check_notes(const Soak *soak, const char *name, unsigned rounds) {
    Buffer file = {0};
    for (unsigned note = 0; note < rounds; note++) {
        const size_t place = (size_t)(note % NOTES_PER_FILE) * RECORD_SIZE;
        if (place == 0) {
            buffer_free(&file);
            file = site_checked_file(&soak->site, name, "floppy2", file_for(note));
        }
        require(file.size >= place + RECORD_SIZE);
        assert_string_equal(buffer_text(&file) + place + 1, note_for(note));
    }
    buffer_free(&file);
}

// A sysop has no daily limits.
static void add_poster(const Soak *soak, const char *name) {
    ModemLine line = bbs_new_sysop(&soak->site, name);
    bbs_hang_up(&line);
}

static const char *subject_for(const char *name, unsigned post) {
    return text_of("%s %06u", name, post);
}

static void bbs_poster(const SoakRound *round) {
    ModemLine line = bbs_log_in(&round->soak->site, round->name, BBS_PASSWORD);
    bbs_post(&line, subject_for(round->name, round->number));
    bbs_hang_up(&line);
}

static void check_posts(const Soak *soak, const char *name, unsigned rounds) {
    assert_contains(SITE_DO(&soak->site, "bbs", "check"), "consistent");
    ModemLine line = bbs_log_in(&soak->site, name, BBS_PASSWORD);
    bbs_say(&line, "m 1\rr 1\r", "Subj: ");
    for (unsigned post = 0; post < rounds; post++) {
        modem_line_wait(&line, text_of("On %s.", subject_for(name, post)));
        modem_line_type(&line, "\r");
    }
    bbs_hang_up(&line);
}

static void operate(const SoakRound *round) {
    const Site *site = &round->soak->site;
    require(kill(site->served.process, SIGHUP) == 0);
    SITE_DO(site, "create", "passing", "--floppy2", "blank");
    site_say(site, "passing", "save 4 b:x\\rhello\\r", "HELLO?");
    SITE_DO(site, "snapshot", "passing", "here");
    SITE_DO(site, "restore", "passing", "here");
    SITE_DO(site, "get", "passing", "x", "-", "--drive", "floppy2");
    SITE_DO(site, "remove", "passing");
    SITE_DO(site, "list", "--json");
    SITE_DO(site, "bbs", "who");
    assert_contains(
        http_exchange(round->soak->ports[PORT_METRICS], "GET /metrics HTTP/1.0\r\n\r\n"),
        "\np2000_failed_saves_total 0\n");
}

// Only one of them may run other programs, since those share their output files.
const SoakRole soak_good_roles[] = {
    {"telnet-guest", telnet_guest, .every_seconds = 2},
    {"native-guest", native_guest, .every_seconds = 5},
    {"viewdata-guest", viewdata_guest, .every_seconds = 5},
    {"web-guest", web_guest, .every_seconds = 4},
    {"telnet-user", telnet_user, 3, add_user, check_notes},
    {"slower-user", telnet_user, 9, add_user, check_notes}, // finds the machine suspended
    {"web-user", web_user, 5, add_user, check_notes},
    {"poster", bbs_poster, 5, add_poster, check_posts},
    {"operator", operate, .every_seconds = 10},
    {0},
};
