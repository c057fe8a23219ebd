// The BBS with all its lines in use, with callers who vanish, and with nodes and servers that die.
#include "tests/server/bbs_kit.h"
#include "tests/support/caller.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { LINES = 8, HANG_UPS = 200, FRAME_DATA = 128, FRAME_SIZE = FRAME_DATA + 5 };

static void read_all_posts(ModemLine *line) {
    const char *seen = bbs_say(line, "r 1\r\r\r\r\r\r\r\r\r", "No more messages.");
    for (int writer = 0; writer < LINES; writer++) {
        assert_contains(
            seen, text_of("From: Caller %d\r\nTo:   All\r\nSubj: Subject %d\r\n", writer, writer));
        assert_contains(seen, text_of("-\r\nThe words of caller %d.\r\n-", writer));
    }
}

TEST(eight_post_at_once_the_ninth_is_refused_and_a_kill_loses_nothing) {
    Site site = bbs_start("");
    ModemLine lines[LINES];
    for (int i = 0; i < LINES; i++) {
        lines[i] = bbs_dial(&site, NULL);
    }
    for (int i = 0; i < LINES; i++) {
        modem_line_wait(&lines[i], "Your name");
    }
    for (int i = 0; i < LINES; i++) {
        modem_line_type(&lines[i], text_of("%sm 1\rp\rSubject %d\rThe words of caller %d.\r/s\r",
                                           bbs_sign_up_keys(text_of("Caller %d", i)), i, i));
    }
    for (int i = 0; i < LINES; i++) {
        modem_line_wait(&lines[i], "Saved as message");
    }
    ModemLine ninth = bbs_dial(&site, NULL);
    bbs_expect_end(&ninth, "all lines are busy");
    for (int i = 0; i < LINES; i++) {
        read_all_posts(&lines[i]);
    }
    const char *who = bbs_say(&lines[0], "q\rw\r", " 8 Caller");
    assert_contains(who, "At the boards");

    site_kill(&site);
    site_start_again(&site);
    assert_contains(SITE_ASK(&site, "bbs", "check"), "consistent: 8 users, 8 messages");
    for (int i = 0; i < LINES; i++) {
        bbs_hang_up(&lines[i]);
        lines[i] = bbs_log_in(&site, text_of("caller %d", i), BBS_PASSWORD);
        modem_line_type(&lines[i], "m 1\r");
        read_all_posts(&lines[i]);
    }
    assert_lacks(SITE_ASK(&site, "user", "list"), "Caller");
    assert_string_equal(SITE_ASK(&site, "list", "--json"), "[]\n");
    assert_string_equal(state_sql(site.state, "SELECT count(*) FROM bbs_blocks WHERE "
                                              "instr(bytes, CAST('sesame' AS BLOB))"),
                        "0\n");
    site_stop(&site); // with every line in use
    for (int i = 0; i < LINES; i++) {
        bbs_hang_up(&lines[i]);
    }
}

// A call goes step by step: each is typed whole once the last has drawn its answer.
typedef struct {
    Buffer keys;
    const char *answer;
} Step;

enum { MOST_STEPS = 5 };

static int plan_transfers(Step *steps, int number) {
    static const uint8_t frame_of_zeros[FRAME_SIZE] = {0x01, 1, 0xFE}; // whose CRC is 0
    buffer_printf(&steps[0].keys, "f 1\ru\rZeros\rx\rf%d.bin\r", number);
    steps[0].answer = "cancels.\r\nC";
    buffer_append(&steps[1].keys, frame_of_zeros, sizeof frame_of_zeros);
    buffer_append_byte(&steps[1].keys, 0x04);
    steps[1].answer = "received: 1";
    buffer_printf(&steps[2].keys, "d f%d.bin\rx\r", number);
    steps[2].answer = "cancels.";
    buffer_append_text(&steps[3].keys, "C\x06\x06");
    steps[3].answer = "is sent";
    buffer_printf(&steps[4].keys, "e f%d.bin\ry\r", number);
    return MOST_STEPS;
}

// Returns how many steps the call has. The last one's answer is never waited for.
static int plan_call(Step steps[MOST_STEPS], int number) {
    if (number % 4 == 0) {
        buffer_printf(&steps[0].keys, "new\rUser %d\r" BBS_PASSWORD "\r" BBS_PASSWORD "\rn\r",
                      number);
    } else {
        buffer_append_text(&steps[0].keys, "regular\r" BBS_PASSWORD "\r");
    }
    if (number % 3 == 0) {
        return plan_transfers(steps, number);
    }
    buffer_append_text(&steps[0].keys, number % 3 == 1 ? "m 1\rp\r" : "p\rs regular\r");
    steps[0].answer = "Subject:";
    buffer_printf(&steps[1].keys, "Call %d\rSome words.\r/s\r", number);
    steps[1].answer = "Saved as";
    buffer_append_text(&steps[2].keys, "r\r\rd\ry\rq\rq\rg\r");
    return 3;
}

typedef struct {
    ModemLine line;
    Step steps[MOST_STEPS];
    int step;          // -1 until the board has answered
    int last_step;     // in which it hangs up:
    size_t keys_typed; // after so many keys,
    size_t bytes_read; // and so many bytes or a pause
    double give_up_at;
    bool by_reset;
} Quitter;

static void begin_call(Quitter *quitter, const Site *site, Random *random, int number) {
    *quitter = (Quitter){.line = bbs_dial(site, NULL), .step = -1};
    const int steps = plan_call(quitter->steps, number);
    quitter->last_step = (int)random_below(random, (uint32_t)steps + 1) - 1;
    const size_t size = quitter->last_step < 0 ? 0 : quitter->steps[quitter->last_step].keys.size;
    quitter->keys_typed = random_below(random, 2) ? size : random_below(random, (uint32_t)size + 1);
    quitter->bytes_read = random_below(random, quitter->last_step == 0 ? 1000 : 200);
    quitter->by_reset = random_below(random, 2);
    quitter->give_up_at = wall_seconds() + random_below(random, 200) / 1000.0;
}

static void end_call(Quitter *quitter) {
    const struct linger linger = {.l_onoff = quitter->by_reset};
    setsockopt(quitter->line.socket, SOL_SOCKET, SO_LINGER, &linger, sizeof linger);
    bbs_hang_up(&quitter->line);
    quitter->line.socket = -1;
    for (int i = 0; i < MOST_STEPS; i++) {
        buffer_free(&quitter->steps[i].keys);
    }
}

// Returns false once the call is to end. `refused` is for one that came just before a line was
// free.
static bool go_on(Quitter *quitter, bool *refused) {
    Buffer *seen = &quitter->line.seen;
    uint8_t bytes[64];
    const ssize_t size = recv(quitter->line.socket, bytes, sizeof bytes, MSG_DONTWAIT);
    buffer_append(seen, bytes, size > 0 ? (size_t)size : 0);
    *refused = memmem(buffer_text(seen), seen->size, "BUSY", strlen("BUSY")) != NULL;
    if (*refused || quitter->step == quitter->last_step) {
        return !*refused && seen->size < quitter->bytes_read &&
               wall_seconds() < quitter->give_up_at;
    }
    const char *answer = quitter->step < 0 ? "Your name" : quitter->steps[quitter->step].answer;
    if (memmem(buffer_text(seen), seen->size, answer, strlen(answer)) == NULL) {
        if (size == 0) {
            fail_msg("the board hung up after: %s", buffer_text(seen));
        }
        return true;
    }
    buffer_free(seen);
    const Buffer *keys = &quitter->steps[++quitter->step].keys;
    const size_t count = quitter->step == quitter->last_step ? quitter->keys_typed : keys->size;
    require(send(quitter->line.socket, keys->bytes, count, MSG_NOSIGNAL) == (ssize_t)count);
    quitter->give_up_at = wall_seconds() + 0.1;
    return true;
}

static void hang_up_at_random(const Site *site) {
    Random random = {7};
    Quitter quitters[LINES];
    int begun = 0;
    for (int i = 0; i < LINES; i++) {
        begin_call(&quitters[i], site, &random, begun++);
    }
    Patience patience = patience_begin();
    for (int ended = 0; ended < HANG_UPS;) {
        struct pollfd sockets[LINES];
        for (int i = 0; i < LINES; i++) {
            sockets[i] = (struct pollfd){.fd = quitters[i].line.socket, .events = POLLIN};
        }
        require(poll(sockets, LINES, 20) >= 0 && patience_left(patience));
        for (int i = 0; i < LINES; i++) {
            bool refused;
            if (quitters[i].line.socket >= 0 && !go_on(&quitters[i], &refused)) {
                end_call(&quitters[i]);
                ended += !refused;
                patience = refused ? patience : patience_begin();
                begin_call(&quitters[i], site, &random, begun++);
            }
        }
    }
    for (int i = 0; i < LINES; i++) {
        end_call(&quitters[i]);
    }
}

TEST(hang_ups_at_random_points_free_every_line_and_damage_nothing) {
    const Site site = bbs_start("");
    bbs_set_limits(&site, "posts-per-day = 4000\nuploads-per-day = 400\ntime-per-day = 24 h\n");
    SITE_ASK(&site, "bbs", "install", scratch_file("welcome.txt", "", 0)); // less to emulate
    ModemLine lines[LINES] = {bbs_sign_up(&site, "Regular")};
    bbs_hang_up(&lines[0]);
    hang_up_at_random(&site);

    bbs_wait_free(&site, LINES);
    const char *report = SITE_ASK(&site, "bbs", "check");
    assert_true(strtol(strstr(report, "users, ") + strlen("users, "), NULL, 10) > HANG_UPS / 20);
    assert_lacks(report, " 0 files");
    for (int i = 0; i < LINES; i++) {
        lines[i] = bbs_log_in(&site, "Regular", BBS_PASSWORD);
    }
    for (int i = 0; i < LINES; i++) {
        bbs_hang_up(&lines[i]);
    }
    site_stop(&site);
    assert_lacks(served_wait_log(site.served, "listening"), "stuck");
}

// It answers a call, writes to the shared disk, and falls back to CP/M with the disk reserved.
static const char FAULTY_NODE[] = "  include \"machine/firmware/p2000c/ports.inc\"\n"
                                  "  org 100h\n"
                                  "  ld a,5\n"
                                  "  out (COMMS_CONTROL),a\n"
                                  "  ld a,SIO_SEND_8_BITS | SIO_RTS | SIO_DTR\n"
                                  "  out (COMMS_CONTROL),a\n"
                                  "  ld hl,answering\n"
                                  "  call say\n"
                                  "await: ld hl,reserve\n"
                                  "  call sasi\n"
                                  "  ld a,10h\n"
                                  "  out (COMMS_CONTROL),a\n"
                                  "  in a,(COMMS_CONTROL)\n"
                                  "  and 8\n"
                                  "  halt\n"
                                  "  jr z,await\n"
                                  "  ld hl,write\n"
                                  "  call sasi\n"
                                  "  ld hl,greeting\n"
                                  "  call say\n"
                                  "  jp 0\n"
                                  "say: ld c,(hl)\n"
                                  "  push hl\n"
                                  "  call 0F612h\n"
                                  "  pop hl\n"
                                  "  inc hl\n"
                                  "  ld a,c\n"
                                  "  cp 13\n"
                                  "  jr nz,say\n"
                                  "  ret\n"
                                  "sasi: ld a,1\n"
                                  "  out (SASI_DATA),a\n"
                                  "  ld a,SASI_SELECT\n"
                                  "  out (SASI_CONTROL),a\n"
                                  "  ld bc,6 * 256 + SASI_DATA\n"
                                  "  otir\n"
                                  "data: ld a,'x'\n"
                                  "  out (SASI_DATA),a\n"
                                  "  in a,(SASI_CONTROL)\n"
                                  "  cp SASI_STATUS_PHASE\n"
                                  "  jr nz,data\n"
                                  "  in a,(SASI_DATA)\n"
                                  "  in a,(SASI_DATA)\n"
                                  "  ret\n"
                                  "reserve: db 16h, 20h, 0, 0, 0, 0\n"
                                  "write: db 0Ah, 20h, 0, 0, 1, 0\n"
                                  "answering: db 'ATS0=1', 13\n"
                                  "greeting: db 'crashing', 13\n";

TEST(a_crashed_node_shows_no_prompt_writes_nothing_and_starts_again) {
    const Site site =
        bbs_start(text_of("[bbs]\nbbs-lines = 1\nbbs-patience = 1 s\nbbs-program = %s\n",
                          assemble_z80("faulty.com", FAULTY_NODE)));
    for (int round = 0; round < 2; round++) {
        Caller *caller = caller_dial(bbs_port(&site), CALLER_RAW);
        caller_wait(caller, "crashing");
        caller_type(caller, "\rDIR\r\x03");
        caller_wait_closed(caller);
        assert_string_equal(buffer_text(&caller->received), "crashing\r");
        caller_hang_up(caller);
    }
    served_wait_log(site.served, "line 1 kept the disk too long");
    served_wait_log(site.served, "line 1 is stuck, and starts again");
    assert_contains(SITE_ASK(&site, "bbs", "check"), "consistent: 0 users");
    site_stop(&site);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(eight_post_at_once_the_ninth_is_refused_and_a_kill_loses_nothing),
        cmocka_unit_test(hang_ups_at_random_points_free_every_line_and_damage_nothing),
        cmocka_unit_test(a_crashed_node_shows_no_prompt_writes_nothing_and_starts_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
