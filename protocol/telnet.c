#include "protocol/telnet.h"

#include <libtelnet.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NEGOTIATIONS = 1024, CONTROL_C = 0x03, BACKSPACE = 0x08 };

// Where we are in the framing of RFC 854.
typedef enum {
    IN_DATA,
    AFTER_IAC,
    BEFORE_OPTION,
    IN_SUBNEGOTIATION,
    IN_SUBNEGOTIATION_AFTER_IAC,
} ReadState;

struct Telnet {
    telnet_t *library;
    Buffer *data; // these two are borrowed for the length of a call
    Buffer *wire;
    TelnetTerminal terminal;
    ReadState state;
    uint8_t verb;
    uint8_t subnegotiation[48]; // the option, then as much of the rest as fits
    size_t subnegotiation_size;
    unsigned negotiations;
    // In a direction where binary was turned down, a CR with no LF travels as CR NUL.
    bool sends_text;
    bool receives_text;
    bool after_return;
};

static const telnet_telopt_t server_options[] = {
    {TELNET_TELOPT_ECHO, TELNET_WILL, TELNET_DONT}, {TELNET_TELOPT_SGA, TELNET_WILL, TELNET_DO},
    {TELNET_TELOPT_BINARY, TELNET_WILL, TELNET_DO}, {TELNET_TELOPT_TTYPE, TELNET_WONT, TELNET_DO},
    {TELNET_TELOPT_NAWS, TELNET_WONT, TELNET_DO},   {-1, 0, 0},
};

static const telnet_telopt_t client_options[] = {
    {TELNET_TELOPT_ECHO, TELNET_WONT, TELNET_DO},
    {TELNET_TELOPT_SGA, TELNET_WILL, TELNET_DO},
    {TELNET_TELOPT_BINARY, TELNET_WILL, TELNET_DO},
    {-1, 0, 0},
};

static void take_data(Telnet *telnet, const char *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] != '\0' || !telnet->after_return) {
            buffer_append_byte(telnet->data, (uint8_t)bytes[i]);
        }
        telnet->after_return = telnet->receives_text && bytes[i] == '\r';
    }
}

static void on_event(telnet_t *library, telnet_event_t *event, void *context) {
    Telnet *telnet = context;
    if (event->type == TELNET_EV_DATA) {
        take_data(telnet, event->data.buffer, event->data.size);
    } else if (event->type == TELNET_EV_SEND) {
        buffer_append(telnet->wire, event->data.buffer, event->data.size);
    } else if (event->type == TELNET_EV_WILL && event->neg.telopt == TELNET_TELOPT_TTYPE) {
        telnet_ttype_send(library);
    } else if (event->type == TELNET_EV_IAC && event->iac.cmd == TELNET_IP) {
        buffer_append_byte(telnet->data, CONTROL_C);
    } else if (event->type == TELNET_EV_IAC && event->iac.cmd == TELNET_EC) {
        buffer_append_byte(telnet->data, BACKSPACE);
    }
}

Telnet *telnet_open(TelnetRole role, Buffer *wire) {
    Telnet *telnet = calloc(1, sizeof *telnet);
    if (telnet == NULL) {
        return NULL;
    }
    const telnet_telopt_t *options = role == TELNET_SERVER ? server_options : client_options;
    telnet->library = telnet_init(options, on_event, 0, telnet);
    if (telnet->library == NULL) {
        free(telnet);
        return NULL;
    }
    telnet->wire = wire;
    for (const telnet_telopt_t *option = options; option->telopt >= 0; option++) {
        if (option->us == TELNET_WILL) {
            telnet_negotiate(telnet->library, TELNET_WILL, (uint8_t)option->telopt);
        }
        if (option->him == TELNET_DO) {
            telnet_negotiate(telnet->library, TELNET_DO, (uint8_t)option->telopt);
        }
    }
    return telnet;
}

void telnet_close(Telnet *telnet) {
    if (telnet != NULL) {
        telnet_free(telnet->library);
        free(telnet);
    }
}

static void negotiate(Telnet *telnet, uint8_t option) {
    if (telnet->negotiations == MAX_NEGOTIATIONS) {
        return;
    }
    telnet->negotiations++;
    // libtelnet does not report the refusal of an offer.
    if (option == TELNET_TELOPT_BINARY) {
        if (telnet->verb == TELNET_DO || telnet->verb == TELNET_DONT) {
            telnet->sends_text = telnet->verb == TELNET_DONT;
        } else {
            telnet->receives_text = telnet->verb == TELNET_WONT;
        }
    }
    const uint8_t command[] = {TELNET_IAC, telnet->verb, option};
    telnet_recv(telnet->library, (const char *)command, sizeof command);
}

static void end_subnegotiation(Telnet *telnet) {
    const uint8_t *bytes = telnet->subnegotiation;
    const size_t size = telnet->subnegotiation_size;
    TelnetTerminal *terminal = &telnet->terminal;
    if (size == 5 && bytes[0] == TELNET_TELOPT_NAWS) {
        terminal->columns = (uint16_t)(bytes[1] << 8 | bytes[2]);
        terminal->rows = (uint16_t)(bytes[3] << 8 | bytes[4]);
    } else if (size >= 2 && bytes[0] == TELNET_TELOPT_TTYPE && bytes[1] == TELNET_TTYPE_IS) {
        memset(terminal->type, 0, sizeof terminal->type);
        for (size_t i = 0; i < size - 2 && i < sizeof terminal->type - 1; i++) {
            const uint8_t byte = bytes[i + 2];
            terminal->type[i] = (char)(byte >= ' ' && byte <= '~' ? byte : '?');
        }
    }
}

static ReadState take_command(Telnet *telnet, uint8_t command) {
    if (command == TELNET_SB) {
        telnet->subnegotiation_size = 0;
        return IN_SUBNEGOTIATION;
    }
    if (command >= TELNET_WILL && command <= TELNET_DONT) {
        telnet->verb = command;
        return BEFORE_OPTION;
    }
    const uint8_t pair[] = {TELNET_IAC, command};
    telnet_recv(telnet->library, (const char *)pair, sizeof pair);
    return IN_DATA;
}

static ReadState collect(Telnet *telnet, uint8_t byte) {
    if (telnet->subnegotiation_size < sizeof telnet->subnegotiation) {
        telnet->subnegotiation[telnet->subnegotiation_size++] = byte;
    }
    return IN_SUBNEGOTIATION;
}

static ReadState take_byte(Telnet *telnet, uint8_t byte) {
    switch (telnet->state) {
    case IN_DATA:
        if (byte == TELNET_IAC) {
            return AFTER_IAC;
        }
        telnet_recv(telnet->library, (const char *)&byte, 1);
        break;
    case AFTER_IAC:
        return take_command(telnet, byte);
    case BEFORE_OPTION:
        negotiate(telnet, byte);
        break;
    case IN_SUBNEGOTIATION:
        return byte == TELNET_IAC ? IN_SUBNEGOTIATION_AFTER_IAC : collect(telnet, byte);
    case IN_SUBNEGOTIATION_AFTER_IAC:
        if (byte == TELNET_IAC) {
            return collect(telnet, byte);
        }
        if (byte != TELNET_SE) {
            return take_command(telnet, byte);
        }
        end_subnegotiation(telnet);
        break;
    }
    return IN_DATA;
}

void telnet_decode(Telnet *telnet, const uint8_t *bytes, size_t size, Buffer *data, Buffer *wire) {
    telnet->data = data;
    telnet->wire = wire;
    for (size_t i = 0; i < size; i++) {
        telnet->state = take_byte(telnet, bytes[i]);
    }
}

void telnet_encode(Telnet *telnet, const uint8_t *bytes, size_t size, Buffer *wire) {
    telnet->wire = wire;
    size_t start = 0;
    for (size_t i = 0; i < size; i++) {
        const bool last = i + 1 == size;
        const bool bare_return =
            telnet->sends_text && bytes[i] == '\r' && (last || bytes[i + 1] != '\n');
        if (last || bare_return) {
            telnet_send(telnet->library, (const char *)bytes + start, i + 1 - start);
            start = i + 1;
        }
        if (bare_return) {
            buffer_append_byte(wire, '\0');
        }
    }
}

void telnet_probe(Telnet *telnet, Buffer *wire) {
    telnet->wire = wire;
    telnet_iac(telnet->library, TELNET_NOP);
}

const TelnetTerminal *telnet_terminal(const Telnet *telnet) {
    return &telnet->terminal;
}
