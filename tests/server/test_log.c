#include "protocol/utf8.h"
#include "server/counters.h"
#include "server/log.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { LINES = 20000 }; // far more than a pipe and the queue hold

typedef struct {
    int ends[2];
    int standard_error;
    Buffer text;
} Tap;

static Tap tap_log(void) {
    Tap tap = {.standard_error = dup(STDERR_FILENO)};
    require(pipe(tap.ends) == 0 && fcntl(tap.ends[0], F_SETFL, O_NONBLOCK) == 0);
    require(tap.standard_error >= 0 && dup2(tap.ends[1], STDERR_FILENO) >= 0);
    return tap;
}

static void read_until(Tap *tap, const char *part) {
    const Patience patience = patience_begin();
    do {
        char bytes[4096];
        for (ssize_t size; (size = read(tap->ends[0], bytes, sizeof bytes)) > 0;) {
            buffer_append(&tap->text, bytes, (size_t)size);
        }
    } while (strstr(buffer_text(&tap->text), part) == NULL && patience_pause(patience));
}

static const char *end_tap(Tap *tap) {
    require(dup2(tap->standard_error, STDERR_FILENO) >= 0);
    close(tap->standard_error);
    close(tap->ends[0]);
    close(tap->ends[1]);
    const char *text = text_of("%s", buffer_text(&tap->text));
    buffer_free(&tap->text);
    return text;
}

TEST(a_log_that_nobody_reads_drops_lines_and_says_how_many) {
    Tap tap = tap_log();
    alarm(60); // a log that waits would hang here
    for (int line = 0; line < LINES; line++) {
        log_event("line %d", line);
    }
    log_flush();
    alarm(0);
    read_until(&tap, "lines are missing");
    log_event("read again");
    read_until(&tap, "read again");
    const char *text = end_tap(&tap);

    const size_t kept = lines_in(text) - 2;
    assert_in_range(kept, 1, LINES - 1);
    assert_contains(text, text_of(" line %zu\n", kept - 1));
    assert_contains(text, text_of(" %zu lines are missing", LINES - kept));
    assert_contains(text, " read again\n");
    assert_int_equal(counter_value(COUNT_LOST_LOG_LINES), LINES - kept);
}

TEST(no_text_can_end_or_colour_a_line) {
    char turn[UTF8_MAX_BYTES + 1] = "";
    utf8_encode(0x202E, turn);
    Tap tap = tap_log();
    log_event("Zoë%s%s.", "\r\n\x1B[31m\xC2\x9B\xFF\u2028", turn);
    log_event("%04000d", 0);
    log_event("the end");
    read_until(&tap, "the end");
    const char *text = end_tap(&tap);
    assert_contains(text, "Z Zoë???[31m?????????.\n");
    assert_int_equal(lines_in(text), 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_log_that_nobody_reads_drops_lines_and_says_how_many),
        cmocka_unit_test(no_text_can_end_or_colour_a_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
