// AT commands, and the syntax of a serial line. Input: a line's description or a modem's first
// commands, a NUL, then what the guest sends. There, EVENT and two more bytes make something
// happen.
#include "protocol/hayes.h"
#include "protocol/line_spec.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

enum { EVENT = 0xFF, WAIT_STEP_MS = 50 };
typedef enum { WAIT, DTR, CALLER, DIALLED, LEFT, PROFILE, NEEDS_DTR, BAUD, EVENT_COUNT } Event;

static void happen(Hayes *modem, Event event, uint8_t value) {
    static const HayesResult results[] = {HAYES_CONNECT, HAYES_NO_CARRIER, HAYES_BUSY,
                                          HAYES_NO_ANSWER};
    if (event == WAIT) {
        hayes_advance(modem, value * WAIT_STEP_MS);
    } else if (event == DTR) {
        hayes_set_dtr(modem, value % 2);
    } else if (event == CALLER && hayes_is_free(modem)) {
        hayes_caller_arrives(modem);
    } else if (event == DIALLED && modem->mode == HAYES_DIALLING) {
        hayes_dialled(modem, results[value % ARRAY_LENGTH(results)]);
    } else if (event == LEFT) {
        hayes_party_left(modem);
    } else if (event == PROFILE) { // as from a snapshot
        random_fill(&(Random){value}, &modem->active, sizeof modem->active);
    } else if (event == NEEDS_DTR) {
        modem->needs_dtr = value % 2;
    } else if (event == BAUD) {
        modem->baud = value * 150U;
    }
}

static void converse(Hayes *modem, Input input) {
    while (input.size > 0) {
        const uint8_t byte = input_byte(&input);
        if (byte == EVENT) {
            const Event event = input_byte(&input) % EVENT_COUNT;
            happen(modem, event, input_byte(&input));
        } else if (hayes_from_guest(modem, byte)) {
            require(hayes_is_connected(modem));
        }
        require(strlen(modem->number) <= HAYES_LONGEST_NUMBER);
        check_printable(modem->number);
        require(hayes_is_free(modem) || !hayes_is_ready(modem));
        require(!hayes_is_connected(modem) || (hayes_dcd(modem) && hayes_dsr(modem)));
        require(!hayes_is_connected(modem) || !hayes_ri(modem));
    }
}

static void run(Input input) {
    Buffer text = input_copy(input_part(&input, strnlen((const char *)input.bytes, input.size)));
    LineSpec spec;
    Hayes modem;
    Error error;
    if (check_outcome(line_spec_parse(buffer_text(&text), &spec, &error), &error)) {
        require(hayes_init(&modem, spec.init) && spec.number_count <= LINE_SPEC_MAX_NUMBERS);
        for (size_t i = 0; i < spec.number_count; i++) {
            require(phone_entry_find(spec.numbers, spec.number_count, spec.numbers[i].number));
        }
    } else if (!hayes_init(&modem, buffer_text(&text))) {
        require(hayes_init(&modem, ""));
    }
    converse(&modem, input);
    buffer_free(&text);
}

static void seed(Seeds *seeds) {
    SEED(seeds, "modem=127.0.0.1:2300,telnet,handshake,group=a,init=S0=1E0,555=127.0.0.1:23\0"
                "\xFF\1\1\xFF\2\0\xFF\0\x50hello\xFF\0\x20+++\xFF\0\x20"
                "ATO\r\xFF\4\0");
    SEED(seeds, "connect=[::1]:23,7e1,baud=1200/75\0ATDT555-1,2;\r\xFF\3\0\xFF\1\0A/");
    SEED(seeds, "pty=link\0ATZ&F&C1&D2&S1&W&VE1Q0V0X4I0L1M1S7=9S12?H1H0\rat\b\rATA\r");
    SEED(seeds, "null=cable\0\xFF\5\1ATS3?\r");
    SEED(seeds, "S2=255&D3\0\xFF\2\0\xFF\0\xFF"
                "ATA\r");
}

const FuzzTarget fuzz_modem = {"modem", 600, 2000, seed, run};
