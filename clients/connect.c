// `p2000 connect`: a P2000C terminal board in this terminal, on a call to a native listener.
#include "clients/command_loop.h"
#include "clients/commands.h"
#include "clients/connect/board_terminal.h"
#include "clients/connect/dial.h"
#include "clients/console.h"
#include "protocol/telnet.h"
#include "server/net/connection.h"

#include <stdio.h>

typedef struct {
    uv_loop_t loop;
    Console *console;
    Connection *connection;
    Telnet *telnet;
    BoardTerminal terminal;
    uv_timer_t key_timer;
    bool lost;
} Client;

static void on_finished(void *context) {
    Client *client = context;
    uv_stop(&client->loop);
}

static void on_lost(void *context) {
    Client *client = context;
    client->lost = true;
    on_finished(client);
}

static void on_key_timeout(uv_timer_t *timer);

// Sends on what the terminal has made for each side, and reads keys only while they can be sent.
static void pump(void *context) {
    Client *client = context;
    BoardTerminal *terminal = &client->terminal;
    Buffer wire = {.failed = terminal->typed.failed};
    telnet_encode(client->telnet, terminal->typed.bytes, terminal->typed.size, &wire);
    connection_write(client->connection, &wire);
    buffer_free(&terminal->typed);
    console_write(client->console, &terminal->shown);

    const bool is_held_back = connection_busy(client->connection);
    console_set_reading(client->console, !is_held_back);
    console_stay(client->console, is_held_back);
    if (is_held_back || !key_decoder_waiting(&terminal->decoder)) {
        uv_timer_stop(&client->key_timer);
    } else if (!uv_is_active((uv_handle_t *)&client->key_timer)) {
        uv_update_time(&client->loop);
        uv_timer_start(&client->key_timer, on_key_timeout, KEY_DECODER_TIMEOUT_MS, 0);
    }
    if (terminal->quit) {
        on_finished(client);
    }
}

static void on_key_timeout(uv_timer_t *timer) {
    Client *client = timer->data;
    board_terminal_flush_keys(&client->terminal);
    pump(client);
}

static void on_typed(void *context, const uint8_t *bytes, size_t size) {
    Client *client = context;
    uv_timer_stop(&client->key_timer);
    board_terminal_type(&client->terminal, bytes, size);
    pump(client);
}

static void on_received(void *context, const uint8_t *bytes, size_t size) {
    Client *client = context;
    Buffer codes = {0};
    Buffer wire = {0};
    telnet_decode(client->telnet, bytes, size, &codes, &wire);
    wire.failed |= codes.failed;
    connection_write(client->connection, &wire);
    if (codes.size > 0) {
        board_terminal_receive(&client->terminal, codes.bytes, codes.size);
        pump(client);
    }
    buffer_free(&codes);
}

static void on_window_changed(void *context) {
    Client *client = context;
    const ConsoleWindow window = console_window();
    board_terminal_redraw(&client->terminal, window.columns, window.rows, window.charset);
    pump(client);
}

static bool converse(Client *client, Error *error) {
    static const ConsoleEvents events = {on_typed, on_window_changed, on_finished};
    Buffer greeting = {0};
    client->telnet = telnet_open(TELNET_CLIENT, &greeting);
    connection_write(client->connection, &greeting);
    if (client->telnet == NULL || !board_terminal_init(&client->terminal)) {
        return error_no_memory(error);
    }
    client->console = console_open(&client->loop, &events, client);
    if (client->console == NULL) {
        return error_no_memory(error);
    }
    uv_timer_init(&client->loop, &client->key_timer);
    client->key_timer.data = client;
    on_window_changed(client);
    connection_set_reading(client->connection, true);
    uv_run(&client->loop, UV_RUN_DEFAULT);

    ansi_renderer_end(client->terminal.renderer, &client->terminal.shown);
    console_write(client->console, &client->terminal.shown);
    uv_close((uv_handle_t *)&client->key_timer, NULL);
    return console_close(client->console, error);
}

static bool call(const char *address, Error *error) {
    static const ConnectionEvents events = {on_received, on_finished, pump, on_lost};
    Client client = {0};
    if (!command_loop_open(&client.loop, error)) {
        return false;
    }
    bool done = false;
    client.connection = dial(&client.loop, address, &events, &client, error);
    if (client.connection != NULL) {
        done = converse(&client, error);
        connection_close(client.connection);
        done = done &&
               (!client.lost || error_set(error, ERROR_FAILED, "%s: the line dropped", address));
    }
    telnet_close(client.telnet);
    board_terminal_free(&client.terminal);
    command_loop_close(&client.loop);
    return done;
}

bool command_connect(Arguments *arguments, Error *error) {
    const char *address = NULL;
    while (arguments_next(arguments)) {
        if (arguments_is(arguments, "help")) {
            puts("usage: p2000 connect HOST:PORT\n\n"
                 "Calls the native listener of a server (p2000 serve --native), and acts as a\n"
                 "P2000C's terminal board in this terminal. Ctrl-] hangs up.");
            return true;
        }
        if (arguments->word == NULL || address != NULL) {
            return arguments_reject(arguments, error);
        }
        address = arguments->word;
    }
    if (address == NULL) {
        return error_set(error, ERROR_BAD_INPUT, "no HOST:PORT given; see 'p2000 connect --help'");
    }
    return call(address, error);
}
