#include "protocol/array.h"
#include "protocol/hayes_parts.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

typedef enum { GO_ON, FAILED, REPORTED } Outcome;

typedef struct {
    Hayes *modem;
    const char *next;
} Reading;

static const struct {
    const char *name;
    size_t field;
    unsigned highest;
} switches[] = {
    {"E", offsetof(HayesProfile, echo), 1},          {"Q", offsetof(HayesProfile, quiet), 1},
    {"V", offsetof(HayesProfile, words), 1},         {"X", offsetof(HayesProfile, result_set), 4},
    {"&C", offsetof(HayesProfile, true_carrier), 1}, {"&D", offsetof(HayesProfile, dtr_action), 3},
    {"&S", offsetof(HayesProfile, true_dsr), 1},
};

HayesProfile hayes_factory_profile(void) {
    return (HayesProfile){.registers = {0, 0, '+', '\r', '\n', '\b', 2, 30, 2, 6, 14, 95, 50},
                          .echo = 1,
                          .words = 1,
                          .result_set = 4,
                          .true_carrier = 1,
                          .dtr_action = 2};
}

// The next character that is not a space, in upper case.
static char peek(Reading *reading) {
    reading->next += strspn(reading->next, " ");
    return (char)toupper((unsigned char)*reading->next);
}

static char take(Reading *reading) {
    const char character = peek(reading);
    reading->next += character != '\0';
    return character;
}

static bool is_among(char character, const char *set) {
    return character != '\0' && strchr(set, character) != NULL;
}

// 0 if there is none. One that is over 255 stays so, however many digits it has.
static unsigned take_number(Reading *reading) {
    unsigned number = 0;
    while (isdigit((unsigned char)peek(reading))) {
        const unsigned digit = (unsigned)(take(reading) - '0');
        number = number > UINT8_MAX ? number : number * 10 + digit;
    }
    return number;
}

static Outcome report(Hayes *modem, HayesResult result) {
    hayes_report(modem, result);
    return REPORTED;
}

// False for what is no telephone number, such as a host's name.
static bool take_telephone_number(Reading *reading, char number[HAYES_LONGEST_NUMBER + 1]) {
    size_t length = 0;
    for (char character; (character = take(reading)) != '\0';) {
        if (is_among(character, "0123456789*#") && length < HAYES_LONGEST_NUMBER) {
            number[length++] = character;
        } else if (!is_among(character, "TPRW,;!@-+/()")) {
            return false;
        }
    }
    number[length] = '\0';
    return length > 0;
}

static Outcome dial(Reading *reading) {
    Hayes *modem = reading->modem;
    char number[sizeof modem->number] = "";
    if (hayes_is_connected(modem)) {
        return FAILED;
    }
    if (peek(reading) != 'L' || modem->number[0] == '\0') {
        if (!take_telephone_number(reading, number)) {
            return report(modem, HAYES_NO_CARRIER);
        }
        memcpy(modem->number, number, sizeof number);
    }
    hayes_party_left(modem); // a caller who was waiting
    modem->mode = HAYES_DIALLING;
    return REPORTED;
}

static Outcome go_online(Hayes *modem, bool possible) {
    if (!possible) {
        return report(modem, HAYES_NO_CARRIER);
    }
    hayes_connect(modem);
    return REPORTED;
}

static Outcome set_hook(Hayes *modem, unsigned off_hook) {
    if (off_hook == 0) {
        hayes_hang_up(modem);
    } else if (off_hook == 1 && !hayes_is_connected(modem)) {
        hayes_party_left(modem);
        modem->mode = HAYES_OFF_HOOK;
    }
    return off_hook <= 1 ? GO_ON : FAILED;
}

// Registers that this modem lacks read as 0 and forget what they are given.
static Outcome use_register(Reading *reading, char operation) {
    Hayes *modem = reading->modem;
    uint8_t absent = 0;
    uint8_t *place = modem->chosen_register < HAYES_REGISTERS
                         ? &modem->active.registers[modem->chosen_register]
                         : &absent;
    if (operation == '?') {
        char digits[sizeof "255"];
        (void)snprintf(digits, sizeof digits, "%03u", *place);
        hayes_say(modem, digits);
        return GO_ON;
    }
    const unsigned value = take_number(reading);
    if (value > UINT8_MAX) {
        return FAILED;
    }
    *place = (uint8_t)value;
    return GO_ON;
}

static uint8_t *switch_at(Hayes *modem, size_t index) {
    return (uint8_t *)&modem->active + switches[index].field;
}

static void show_profile(Hayes *modem) {
    char line[(HAYES_S_GUARD_TIME + 1) * sizeof "S00:000 "];
    int length = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(switches); i++) {
        length += snprintf(line + length, sizeof line - (size_t)length, i > 0 ? " %s%u" : "%s%u",
                           switches[i].name, *switch_at(modem, i));
    }
    hayes_say(modem, line);
    length = 0;
    for (unsigned i = 0; i <= HAYES_S_GUARD_TIME; i++) {
        length += snprintf(line + length, sizeof line - (size_t)length,
                           i > 0 ? " S%u=%u" : "S%u=%u", i, modem->active.registers[i]);
    }
    hayes_say(modem, line);
}

// A name is a letter, with or without a prefix. Those for the speaker, the modulation, error
// correction and the like are taken and change nothing.
static Outcome set_switch(Hayes *modem, const char *name, unsigned value) {
    for (size_t i = 0; i < ARRAY_LENGTH(switches); i++) {
        if (strcmp(name, switches[i].name) == 0) {
            if (value > switches[i].highest) {
                return FAILED;
            }
            *switch_at(modem, i) = (uint8_t)value;
            return GO_ON;
        }
    }
    const bool known =
        name[1] != '\0' ? isalpha((unsigned char)name[1]) != 0 : is_among(name[0], "BCFLMNPTWY");
    return known ? GO_ON : FAILED;
}

static Outcome run_prefixed(Reading *reading, char prefix) {
    Hayes *modem = reading->modem;
    const char name[] = {prefix, take(reading), '\0'};
    const unsigned value = take_number(reading);
    if (strcmp(name, "&F") == 0) {
        modem->active = hayes_factory_profile();
    } else if (strcmp(name, "&W") == 0) {
        modem->stored = modem->active;
    } else if (strcmp(name, "&V") == 0) {
        show_profile(modem);
    } else {
        return set_switch(modem, name, value);
    }
    return GO_ON;
}

static Outcome run_with_number(Hayes *modem, char letter, unsigned value) {
    switch (letter) {
    case 'A':
        return hayes_is_connected(modem) ? FAILED : go_online(modem, modem->ringing);
    case 'H':
        return set_hook(modem, value);
    case 'I':
        hayes_say(modem, "p2000 modem");
        return GO_ON;
    case 'O':
        return go_online(modem, hayes_is_connected(modem));
    case 'S':
        modem->chosen_register = (uint8_t)value;
        return value <= UINT8_MAX ? GO_ON : FAILED;
    case 'Z':
        hayes_reset(modem);
        return GO_ON;
    default:
        return set_switch(modem, (char[]){letter, '\0'}, value);
    }
}

static Outcome run_next(Reading *reading) {
    const char letter = take(reading);
    if (letter == 'D') {
        return dial(reading);
    }
    if (is_among(letter, "=?")) {
        return use_register(reading, letter);
    }
    if (is_among(letter, "&%\\")) {
        return run_prefixed(reading, letter);
    }
    return run_with_number(reading->modem, letter, take_number(reading));
}

bool hayes_run(Hayes *modem, const char *commands) {
    Reading reading = {modem, commands};
    Outcome outcome = GO_ON;
    while (outcome == GO_ON && peek(&reading) != '\0') {
        outcome = run_next(&reading);
    }
    if (outcome != REPORTED) {
        hayes_report(modem, outcome == GO_ON ? HAYES_OK : HAYES_ERROR);
    }
    return outcome == GO_ON;
}
