#include "clients/run/interactive.h"

#include "clients/console.h"
#include "server/log.h"
#include "server/session/session.h"

typedef struct {
    uv_loop_t *loop;
    Console *console;
    Session *session;
} Sitting;

static void show_output(Sitting *sitting) {
    Buffer output = session_take_output(sitting->session);
    console_write(sitting->console, &output);
}

static void on_finished(void *context) {
    const Sitting *sitting = context;
    uv_stop(sitting->loop);
}

static void pump(void *context) {
    Sitting *sitting = context;
    show_output(sitting);
    console_set_reading(sitting->console, session_wants_input(sitting->session));
    console_stay(sitting->console, session_typing(sitting->session));
    if (session_ended(sitting->session)) {
        on_finished(sitting);
    }
}

static void on_bytes(void *context, const uint8_t *bytes, size_t size) {
    Sitting *sitting = context;
    session_input(sitting->session, bytes, size);
    pump(sitting);
}

static void on_window_changed(void *context) {
    Sitting *sitting = context;
    const ConsoleWindow window = console_window();
    session_suggest_charset(sitting->session, window.charset);
    session_resize(sitting->session, window.columns, window.rows);
    pump(sitting);
}

static bool sit(Pool *pool, const Catalog *catalog, Error *error) {
    static const ConsoleEvents events = {on_bytes, on_window_changed, on_finished};
    const Services services = {.pool = pool, .catalog = catalog};
    Sitting sitting = {.loop = pool_loop(pool)};
    sitting.session = session_create(&(VisitSetup){
        .services = &services, .terminal = VIEWER_ANSI, .on_progress = pump, .context = &sitting});
    if (sitting.session == NULL) {
        return error_no_memory(error);
    }
    const bool started = !session_ended(sitting.session);
    sitting.console = console_open(sitting.loop, &events, &sitting);
    if (sitting.console == NULL) {
        session_destroy(sitting.session);
        return error_no_memory(error);
    }
    on_window_changed(&sitting);
    uv_run(sitting.loop, UV_RUN_DEFAULT);

    session_end(sitting.session, NULL);
    show_output(&sitting);
    session_destroy(sitting.session);
    return console_close(sitting.console, error) &&
           (started || error_set(error, ERROR_FAILED, "the machine could not start"));
}

bool run_interactive(uv_loop_t *loop, const MachineOptions *options, Error *error) {
    Switchboard switchboard = {.loop = loop};
    Catalog *catalog = catalog_open(&switchboard, options, NULL, error);
    if (catalog == NULL) {
        return false;
    }
    attachments_announce(catalog->kinds[0].attachments);
    log_flush(); // before the screen is taken over
    Pool *pool = pool_open(loop, 1, error);
    const bool done = pool != NULL && sit(pool, catalog, error);
    pool_close(pool);
    return catalog_close(catalog, error) && done;
}
