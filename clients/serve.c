// `p2000 serve`: reads the server's settings from the command line, and runs it.
#include "clients/commands.h"
#include "clients/page.h"
#include "server/config/settings.h"
#include "server/server.h"

#include <stdio.h>

static void print_listeners(void) {
    for (ListenerKind kind = 0; kind < LISTEN_COUNT; kind++) {
        const ListenerDescription *listener = &listener_descriptions[kind];
        char option[32];
        snprintf(option, sizeof option, "%s HOST:PORT", listener->name);
        printf("  --%-24s %s", option, listener->help);
        if (listener->standard != NULL) {
            printf(" (default %s)", listener->standard);
        }
        putchar('\n');
    }
}

static void print_help(void) {
    Buffer machine_help = {0};
    options_append_help(&machine_help);
    printf(
        "usage: p2000 serve [OPTION...] [MACHINE OPTION...]\n\n"
        "Gives each caller a machine of their own, until SIGTERM or Ctrl-C. SIGHUP reloads the\n"
        "config file. SIGUSR1 drains: the server takes no new callers, and exits after the "
        "last.\n\n"
        "  --config FILE              listeners, machine kinds and limits; options override it\n");
    print_listeners();
    printf("  --viewdata-baud N          the pace of a viewdata terminal's line (default %s)\n"
           "  --viewdata-parity yes|no   whether it is sent even parity (default %s)\n",
           setting_find("viewdata-baud")->standard, setting_find("viewdata-parity")->standard);
    printf("  --metrics HOST:PORT|off    /metrics and /health (default " DEFAULT_METRICS_ADDRESS
           ", or a free port)\n"
           "  --max-callers N            callers past this many are told so (default %s)\n"
           "  --state DIR                where machines are kept (default ~/.local/state/p2000)\n\n"
           "Naming a listener turns the defaults off. Port 0 picks a free port.\n"
           "Callers choose a machine in the lobby. With any of these options, they go straight to\n"
           "a fresh machine of that kind:\n\n%s",
           setting_find("max-callers")->standard, buffer_text(&machine_help));
    buffer_free(&machine_help);
}

typedef struct {
    Config config;
    const char *config_path;
    MachineOptions machine;
} Request;

static bool read_option(Arguments *arguments, Request *request, Error *error) {
    if (config_has_option(arguments->option)) {
        const char *value = arguments_value(arguments, error);
        return value != NULL &&
               config_set_option(&request->config, arguments->option, value, error);
    }
    if (!arguments_is(arguments, "config")) {
        return arguments_machine_option(arguments, &request->machine, error);
    }
    if (request->config_path != NULL) {
        return error_set(error, ERROR_BAD_INPUT, "--config is given twice");
    }
    request->config_path = arguments_value(arguments, error);
    return request->config_path != NULL;
}

static bool serve(Arguments *arguments, Request *request, Error *error) {
    while (arguments_next(arguments)) {
        if (arguments_is(arguments, "help")) {
            print_help();
            return true;
        }
        if (!read_option(arguments, request, error)) {
            return false;
        }
    }
    Config *config = &request->config;
    return config_load(config, request->config_path, error) &&
           server_run(config, request->machine.given != 0 ? &request->machine : NULL, error);
}

bool command_serve(Arguments *arguments, Error *error) {
    Request request = {.machine = options_defaults()};
    config_init(&request.config);
    request.config.page = page_files;
    const bool done = serve(arguments, &request, error);
    config_free(&request.config);
    return done;
}
