#include "node/modem.h"

#include "node/call.h"

__sfr __at(0x21) baud_timer;
__sfr __at(0x28) sio_data;
__sfr __at(0x29) sio_control;

// The ROM counts 60 a second of the machine's own time, which is faster than the caller's.
#define TICKS (*(volatile uint8_t *)0xFFC0)

enum { CTC_COUNT = 0x47, DIVIDE_FOR_38400 = 1 };
enum { RESET_STATUS = 0x10, RECEIVED = 0x01, CAN_SEND = 0x04, CARRIER = 0x08, ALL_SENT = 0x01 };
enum {
    CLOCK_16_ONE_STOP = 0x44,
    RECEIVE_8_BITS = 0xC1,
    SEND_8_BITS = 0x68,
    RTS = 0x02,
    DTR = 0x80
};
enum { SPINS_BEFORE_HALT = 16, CLOCK_TICKS = 60, IDLE_CLOCK_TICKS = 240 };
enum { DTR_DOWN_TICKS = 6, PURGE_TICKS = 120, ANSWER_SECONDS = 3 };

// No echo, no answering by itself, no +++; DCD follows the carrier, and DTR hangs up.
static const char SETTINGS[] = "ATE0Q0V1S0=0S2=255&C1&D2\r";

static uint8_t clock_ticks;
static uint8_t spins;
static uint8_t dtr; // DTR or 0

static void write_register(uint8_t number, uint8_t value) {
    sio_control = number;
    sio_control = value;
}

void modem_hold_back(bool held) {
    write_register(5, SEND_8_BITS | dtr | (held ? 0 : RTS));
}

static void set_dtr(bool on) {
    dtr = on ? DTR : 0;
    modem_hold_back(false);
}

// The modem's signals stay latched until the reset.
static uint8_t signals(void) {
    sio_control = RESET_STATUS;
    return sio_control;
}

static void halt(void) {
    __asm__("halt");
}

static void keep_time(uint8_t ticks) {
    if ((uint8_t)(TICKS - clock_ticks) >= ticks) {
        clock_ticks = TICKS;
        call_look_at_clock();
    }
}

// Spins for as long as a byte takes, and after that sleeps from tick to tick.
static void wait(void) {
    if (spins < SPINS_BEFORE_HALT) {
        spins++;
    } else {
        halt();
    }
}

static uint8_t signals_in_call(void) {
    keep_time(CLOCK_TICKS);
    const uint8_t now = signals();
    if (!(now & CARRIER)) {
        call_end(NULL);
    }
    return now;
}

// A caller who stops reading must not keep the line.
void modem_put(uint8_t byte) {
    static uint32_t since;
    for (spins = 0; !(signals_in_call() & CAN_SEND); wait()) {
        if (spins < SPINS_BEFORE_HALT) {
            since = status.seconds;
        } else if (status.seconds - since > setup.idle_seconds) {
            call_end(NULL);
        }
    }
    sio_data = byte;
}

static bool await_byte(uint16_t seconds) {
    const uint32_t until = status.seconds + seconds;
    for (spins = 0; !(signals_in_call() & RECEIVED) && !call_time_is_up; wait()) {
        if (status.seconds > until) {
            return false;
        }
    }
    return true;
}

int16_t modem_get(uint16_t seconds) {
    if (!(signals_in_call() & RECEIVED) && !await_byte(seconds)) {
        return SILENCE;
    }
    if (call_time_is_up) {
        call_end("Your time is up. Please call again.");
    }
    return sio_data;
}

void modem_purge(void) {
    for (uint8_t since = TICKS; (uint8_t)(TICKS - since) < PURGE_TICKS;) {
        if (signals_in_call() & RECEIVED) {
            modem_get(0);
            since = TICKS;
            spins = 0;
        }
        wait();
    }
}

static void send_command(const char *command) {
    for (; *command != '\0'; command++) {
        while (!(signals() & CAN_SEND)) {
        }
        sio_data = *command;
    }
}

// Reads the modem's lines until one starts with this letter, or else for so many seconds.
static bool await_result(char initial, uint8_t seconds) {
    const uint32_t until = status.seconds + seconds;
    char first = '\0';
    for (spins = 0; seconds == 0 || status.seconds <= until; keep_time(IDLE_CLOCK_TICKS)) {
        if (!(signals() & RECEIVED)) {
            wait();
            continue;
        }
        spins = 0;
        const char code = sio_data;
        if (code == '\n' && first == initial) {
            return true;
        }
        first = code == '\n' ? '\0' : first != '\0' ? first : code;
    }
    return false;
}

void modem_hang_up(void) {
    for (uint8_t ticks = 0; ticks < DTR_DOWN_TICKS; ticks++) {
        sio_control = 1;
        if (sio_control & ALL_SENT) {
            break;
        }
        halt();
    }
    set_dtr(false);
    for (uint8_t since = TICKS; (uint8_t)(TICKS - since) < DTR_DOWN_TICKS;) {
        if (signals() & RECEIVED) {
            spins = sio_data; // the last caller's, and not to be taken for the modem's
            since = TICKS;
            spins = 0;
        }
        keep_time(CLOCK_TICKS);
        wait();
    }
}

static bool answer_next_ring(void) {
    set_dtr(true);
    call_look_at_clock();
    send_command(SETTINGS);
    if (!await_result('O', ANSWER_SECONDS)) {
        return false;
    }
    await_result('R', 0);
    call_look_at_clock();
    send_command("ATA\r");
    return await_result('C', ANSWER_SECONDS);
}

void modem_await_call(void) {
    baud_timer = CTC_COUNT;
    baud_timer = DIVIDE_FOR_38400;
    write_register(4, CLOCK_16_ONE_STOP);
    write_register(3, RECEIVE_8_BITS);
    while (!answer_next_ring()) {
        modem_hang_up();
    }
}
