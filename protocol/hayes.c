#include "protocol/array.h"
#include "protocol/hayes_parts.h"

#include <stdio.h>

enum {
    RING_EVERY_MS = 6000,
    RING_LASTS_MS = 2000,
    ANSWER_AFTER_MS = 200, // so that the guest can see RI
    PAUSE_MS = 150,        // longer than a character at 75 baud
    GUARD_UNIT_MS = 20,
    ESCAPES = 3,
    LAST_ASCII = 0x7F,
    RESULT_SET_WITH_BUSY = 3,
};

enum { DTR_IGNORED, DTR_ESCAPES, DTR_HANGS_UP, DTR_RESETS };

static uint8_t register_of(const Hayes *modem, unsigned number) {
    return modem->active.registers[number];
}

static void put(Hayes *modem, uint8_t byte) {
    byte_queue_push(&modem->replies, byte);
}

static void put_text(Hayes *modem, const char *text) {
    for (; *text != '\0'; text++) {
        put(modem, (uint8_t)*text);
    }
}

static void put_line_end(Hayes *modem) {
    put(modem, register_of(modem, HAYES_S_RETURN));
    put(modem, register_of(modem, HAYES_S_LINE_FEED));
}

void hayes_say(Hayes *modem, const char *line) {
    if (modem->active.words) {
        put_line_end(modem);
    }
    put_text(modem, line);
    put_line_end(modem);
}

static void put_result(Hayes *modem, unsigned code, const char *words) {
    if (modem->active.quiet) {
        return;
    }
    if (modem->active.words) {
        hayes_say(modem, words);
        return;
    }
    char digits[sizeof "4294967295"];
    (void)snprintf(digits, sizeof digits, "%u", code);
    put_text(modem, digits);
    put(modem, register_of(modem, HAYES_S_RETURN));
}

void hayes_report(Hayes *modem, HayesResult result) {
    static const char *const words[] = {
        [HAYES_OK] = "OK",
        [HAYES_CONNECT] = "CONNECT",
        [HAYES_RING] = "RING",
        [HAYES_NO_CARRIER] = "NO CARRIER",
        [HAYES_ERROR] = "ERROR",
        [HAYES_BUSY] = "BUSY",
        [HAYES_NO_ANSWER] = "NO ANSWER",
    };
    if (result >= HAYES_BUSY && modem->active.result_set < RESULT_SET_WITH_BUSY) {
        result = HAYES_NO_CARRIER;
    }
    put_result(modem, result, words[result]);
}

static void report_connection(Hayes *modem) {
    static const struct {
        uint32_t baud;
        unsigned code;
        const char *words;
    } rates[] = {
        {19200, 14, "CONNECT 19200"}, {9600, 12, "CONNECT 9600"}, {4800, 11, "CONNECT 4800"},
        {2400, 10, "CONNECT 2400"},   {1200, 5, "CONNECT 1200"},  {600, 9, "CONNECT 600"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(rates) && modem->active.result_set > 0; i++) {
        if (modem->baud >= rates[i].baud / 4 * 3) {
            put_result(modem, rates[i].code, rates[i].words);
            return;
        }
    }
    hayes_report(modem, HAYES_CONNECT);
}

static void stop_ringing(Hayes *modem) {
    modem->caller_waiting = modem->ringing = false;
    modem->active.registers[HAYES_S_RINGS] = 0;
}

void hayes_connect(Hayes *modem) {
    stop_ringing(modem);
    modem->mode = HAYES_ONLINE;
    modem->typing = HAYES_BEFORE_A;
    modem->escapes = 0;
    report_connection(modem);
}

// A caller who is only waiting goes on waiting.
void hayes_hang_up(Hayes *modem) {
    if (hayes_is_connected(modem)) {
        modem->rest_ms = 0;
        modem->had_call = true;
    }
    modem->calls_ended += hayes_is_connected(modem) || modem->mode == HAYES_DIALLING;
    modem->mode = HAYES_ON_HOOK;
}

void hayes_reset(Hayes *modem) {
    hayes_hang_up(modem);
    modem->active = modem->stored;
    modem->active.registers[HAYES_S_RINGS] = 0;
    modem->dtr_seen = modem->dtr;
}

bool hayes_init(Hayes *modem, const char *commands) {
    Hayes trial = {.active = hayes_factory_profile(), .stored = hayes_factory_profile()};
    const bool valid = hayes_run(&trial, commands) && trial.mode == HAYES_ON_HOOK;
    *modem = (Hayes){.active = trial.active, .stored = trial.active};
    return valid;
}

// The guest's bytes

static uint32_t guard_ms(const Hayes *modem) {
    return register_of(modem, HAYES_S_GUARD_TIME) * (uint32_t)GUARD_UNIT_MS;
}

static void escape(Hayes *modem) {
    modem->mode = HAYES_ESCAPED;
    modem->escapes = 0;
    hayes_report(modem, HAYES_OK);
}

static void watch_for_escape(Hayes *modem, uint8_t byte) {
    const bool is_escape = byte == register_of(modem, HAYES_S_ESCAPE) && byte <= LAST_ASCII;
    if (is_escape && guard_ms(modem) > 0 && modem->quiet_ms >= guard_ms(modem)) {
        modem->escapes = 1;
    } else if (is_escape && modem->escapes < ESCAPES &&
               (modem->escapes > 0 || guard_ms(modem) == 0)) {
        modem->escapes++;
    } else {
        modem->escapes = 0;
    }
}

static void run_command_line(Hayes *modem) {
    modem->typing = HAYES_BEFORE_A;
    if (modem->command_length > HAYES_LONGEST_COMMAND) {
        hayes_report(modem, HAYES_ERROR);
        return;
    }
    modem->command[modem->command_length] = '\0';
    if (hayes_run(modem, modem->command)) {
        modem->unaware = false;
    }
}

static void add_to_command(Hayes *modem, char character) {
    const bool too_long = modem->command_length > HAYES_LONGEST_COMMAND;
    if (character == (char)register_of(modem, HAYES_S_RETURN)) {
        run_command_line(modem);
    } else if (character == (char)register_of(modem, HAYES_S_BACKSPACE) ||
               character == LAST_ASCII) {
        modem->command_length -= modem->command_length > 0 && !too_long;
    } else if (character >= ' ' && !too_long) {
        modem->command[modem->command_length++] = character;
    }
}

// The parity bit plays no part in a command.
static void type_command(Hayes *modem, uint8_t byte) {
    const char character = (char)(byte & LAST_ASCII);
    if (modem->active.echo) {
        put(modem, byte);
    }
    if (modem->typing == HAYES_IN_COMMAND) {
        add_to_command(modem, character);
    } else if (modem->typing == HAYES_BEFORE_T && (character == 'T' || character == 't')) {
        modem->typing = HAYES_IN_COMMAND;
        modem->command_length = 0;
    } else if (modem->typing == HAYES_BEFORE_T && character == '/') {
        run_command_line(modem);
    } else {
        modem->typing = character == 'A' || character == 'a' ? HAYES_BEFORE_T : HAYES_BEFORE_A;
    }
}

bool hayes_from_guest(Hayes *modem, uint8_t byte) {
    const bool is_data = modem->mode == HAYES_ONLINE;
    if (is_data) {
        watch_for_escape(modem, byte);
    } else if (modem->mode != HAYES_DIALLING && !modem->deaf) {
        type_command(modem, byte);
    } else if (modem->mode == HAYES_DIALLING &&
               (byte & LAST_ASCII) != register_of(modem, HAYES_S_LINE_FEED)) {
        hayes_dialled(modem, HAYES_NO_CARRIER); // any key gives up
    }
    modem->quiet_ms = 0;
    return is_data;
}

void hayes_set_dtr(Hayes *modem, bool on) {
    const bool falls = modem->dtr && !on;
    const uint8_t action = modem->active.dtr_action;
    modem->dtr = on;
    modem->deaf = modem->deaf && !falls;
    modem->unaware = modem->unaware && !falls;
    modem->dtr_seen = modem->dtr_seen || on;
    if (falls && action == DTR_ESCAPES && modem->mode == HAYES_ONLINE) {
        escape(modem);
    } else if (falls && action >= DTR_HANGS_UP) {
        if (modem->mode >= HAYES_DIALLING) {
            hayes_report(modem, HAYES_OK);
        }
        hayes_hang_up(modem);
        if (action == DTR_RESETS) {
            modem->active = modem->stored;
        }
    }
}

// Time

static bool has_rested(const Hayes *modem) {
    return modem->rest_ms >= HAYES_REST_MS &&
           (!modem->had_call || modem->quiet_ms >= HAYES_QUIET_MS ||
            (!modem->unaware && modem->rest_ms >= HAYES_LONGEST_REST_MS));
}

static bool dtr_lets_answer(const Hayes *modem) {
    return modem->dtr || modem->active.dtr_action == DTR_IGNORED ||
           !(modem->dtr_seen || modem->needs_dtr);
}

static void ring(Hayes *modem) {
    if (modem->had_call) {
        // What the guest went on sending to the last caller has been echoed to it.
        byte_queue_clear(&modem->replies);
        modem->typing = HAYES_BEFORE_A;
        modem->stale_input = true;
        modem->had_call = modem->unaware = false;
    }
    uint8_t *rings = &modem->active.registers[HAYES_S_RINGS];
    *rings = *rings < UINT8_MAX ? *rings + 1 : UINT8_MAX;
    modem->ringing = true;
    modem->ring_ms = 0;
    hayes_report(modem, HAYES_RING);
}

static void attend_to_caller(Hayes *modem) {
    const uint8_t wanted = register_of(modem, HAYES_S_RINGS_TO_ANSWER);
    if (modem->ringing && modem->ring_ms >= ANSWER_AFTER_MS && wanted > 0 &&
        register_of(modem, HAYES_S_RINGS) >= wanted && dtr_lets_answer(modem)) {
        hayes_connect(modem);
    } else if (modem->ringing ? modem->ring_ms >= RING_EVERY_MS : has_rested(modem)) {
        ring(modem);
    }
}

static void count(uint32_t *timer, uint32_t ms) {
    *timer = ms < UINT32_MAX - *timer ? *timer + ms : UINT32_MAX;
}

void hayes_advance(Hayes *modem, uint32_t ms) {
    count(&modem->quiet_ms, ms);
    count(&modem->rest_ms, ms);
    count(&modem->ring_ms, ms);
    modem->deaf = modem->deaf && modem->quiet_ms < PAUSE_MS && !has_rested(modem);
    if (modem->mode == HAYES_ONLINE && modem->escapes == ESCAPES &&
        modem->quiet_ms >= guard_ms(modem)) {
        escape(modem);
    } else if (modem->mode == HAYES_ON_HOOK && modem->caller_waiting) {
        attend_to_caller(modem);
    }
}

// Signals and the telephone line

bool hayes_is_connected(const Hayes *modem) {
    return modem->mode >= HAYES_ONLINE;
}

bool hayes_dcd(const Hayes *modem) {
    return hayes_is_connected(modem) || !modem->active.true_carrier;
}

bool hayes_dsr(const Hayes *modem) {
    return hayes_is_connected(modem) || !modem->active.true_dsr;
}

bool hayes_ri(const Hayes *modem) {
    return modem->ringing && modem->ring_ms < RING_LASTS_MS;
}

bool hayes_is_free(const Hayes *modem) {
    return modem->mode == HAYES_ON_HOOK && !modem->caller_waiting;
}

bool hayes_is_ready(const Hayes *modem) {
    return hayes_is_free(modem) && has_rested(modem) && dtr_lets_answer(modem);
}

void hayes_caller_arrives(Hayes *modem) {
    modem->caller_waiting = true;
}

void hayes_dialled(Hayes *modem, HayesResult result) {
    if (result == HAYES_CONNECT) {
        hayes_connect(modem);
    } else {
        hayes_hang_up(modem);
        hayes_report(modem, result);
    }
}

void hayes_party_left(Hayes *modem) {
    if (hayes_is_connected(modem)) {
        modem->deaf = modem->mode == HAYES_ONLINE && modem->quiet_ms < PAUSE_MS;
        modem->unaware = true;
        hayes_hang_up(modem);
        hayes_report(modem, HAYES_NO_CARRIER);
    } else if (modem->caller_waiting) {
        stop_ringing(modem);
        modem->calls_ended++;
    }
}
