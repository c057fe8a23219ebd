// TERM: a terminal on the V24 port, which can dial with a Hayes modem and move files with XMODEM.
#include "lib/console.h"
#include "lib/output.h"
#include "term/display.h"
#include "term/line_link.h"
#include "term/port.h"
#include "transfer/receive.h"
#include "transfer/send.h"

#define COMMAND_KEY CONTROL('T')
#define LONGEST_ANSWER 40

static bool echoes;

static void send_text(const char *text) {
    while (*text != '\0') {
        port_put(*text++);
    }
}

// Empty if it is given up. The BDOS's line editor would end the program at a Ctrl-C.
static const char *ask(const char *question) {
    static char answer[LONGEST_ANSWER + 1];
    uint8_t length = 0;
    print(question);
    for (uint8_t key; (key = terminal_get()) != '\r';) {
        if (key == CONTROL('C') || key == ESCAPE) {
            length = 0;
            break;
        }
        if ((key == '\b' || key == DELETE) && length > 0) {
            length--;
            print("\b \b");
        } else if (key >= ' ' && key < DELETE && length < LONGEST_ANSWER) {
            answer[length++] = key;
            print_character(key);
        }
    }
    print_character('\n');
    answer[length] = '\0';
    return answer;
}

static void dial(const char *number) {
    if (*number != '\0') {
        send_text("ATDT");
        send_text(number);
        port_put('\r');
    }
}

static void set_baud(const char *text) {
    uint16_t baud = 0;
    while (is_digit(*text) && baud <= UINT16_MAX / 10 - 1) {
        baud = baud * 10 + (*text++ - '0');
    }
    if (*text != '\0' || !port_set_baud(baud)) {
        print_line("The rates are 75, 150, 300, 600, 1200, 2400, 4800, 9600 and 19200.");
    }
}

static void transfer(bool sending, bool long_blocks) {
    static File file;
    const char *name = ask(sending ? "File to send: " : "File to receive: ");
    if (*name == '\0') {
        return;
    }
    Problem problem = file_parse_single(&file, name);
    if (problem == NULL) {
        problem = sending ? file_open(&file) : output_begin(&file);
    }
    if (problem != NULL) {
        link_fail(name, problem);
    }
    link_file = &file;
    link_has_draft = !sending;
    link_open(sending);
    if (sending) {
        send_await_receiver();
        send_file(&file, long_blocks, true);
    } else {
        receive_file(WANT_CRC, true, UNKNOWN_SIZE);
    }
    print(file_text(&file));
    print_line(sending ? " sent." : " received.");
}

static void take_command(void) {
    print("\n[Dial, Hang up, Send, send 1K, Receive, Baud, Echo, Quit] ");
    const uint8_t key = upper_case(terminal_get());
    print_character('\n');
    switch (key) {
    case 'D':
        dial(ask("Number: "));
        break;
    case 'H':
        port_hang_up();
        break;
    case 'S':
    case 'K':
    case 'R':
        transfer(key != 'R', key == 'K');
        break;
    case 'B':
        set_baud(ask("Baud rate: "));
        break;
    case 'E':
        echoes = !echoes;
        break;
    case 'Q':
        port_hang_up();
        quit();
    case COMMAND_KEY:
        port_put(key);
        break;
    }
}

static void take_key(void) {
    const uint8_t key = terminal_get();
    if (key == COMMAND_KEY) {
        take_command();
        return;
    }
    port_put(key);
    if (echoes) {
        display(key);
        if (key == '\r') {
            display('\n');
        }
    }
}

void main(void) {
    const char *number = next_argument();
    if (*next_argument() != '\0') {
        fail("Usage: TERM [NUMBER]  is a terminal on the serial line, and dials the number");
    }
    print_line("Terminal on the serial line. Ctrl-T gives the commands, and Ctrl-T Q leaves.");
    port_open();
    dial(number);
    setjmp(line_link_failed);
    for (;;) {
        if (port_has_byte()) {
            display(port_get(0));
        }
        if (KEY_IS_WAITING && (port_can_send() || WAITING_KEY == COMMAND_KEY)) {
            take_key();
        }
    }
}
