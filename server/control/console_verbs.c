// The verbs for a machine's screen, keyboard and reset button.
#include "server/control/groups.h"

#include "machine/script.h"
#include "protocol/array.h"
#include "server/clock.h"
#include "server/registry/operation.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_WAITING_KEYS = 1 << 20, DEFAULT_WAIT_SECONDS = 600, MOST_WAIT_SECONDS = 1000000 };

static void *start(Order *order, const OperationKind *kind, Error *error) {
    return operation_start(registry_target(order->services->registry, order_word(order, 1)), kind,
                           order_finish, order, error);
}

static bool print_screen(Operation *operation, Error *error) {
    (void)error;
    Order *order = operation->context;
    Screen screen;
    machine_read_screen(operation->machine, &screen);
    screen_append_text(&screen, &order->output);
    return true;
}

static bool screen(Order *order, Error *error) {
    static const OperationKind kind = {.size = sizeof(Operation), .begin = print_screen};
    return start(order, &kind, error) != NULL;
}

static bool press_reset(Operation *operation, Error *error) {
    (void)error;
    hosted_reset(operation->hosted);
    hosted_obey(operation->hosted);
    return true;
}

static bool reset(Order *order, Error *error) {
    static const OperationKind kind = {.size = sizeof(Operation), .begin = press_reset};
    return start(order, &kind, error) != NULL;
}

static bool queue_keys(Operation *operation, Error *error) {
    if (hosted_keys_waiting(operation->hosted) > MOST_WAITING_KEYS) {
        return error_set(error, ERROR_FAILED, "the guest has yet to take over %d keys",
                         MOST_WAITING_KEYS);
    }
    Buffer keys = {0};
    const char *text = order_word(operation->context, 3);
    const bool done =
        script_parse_keys(text != NULL ? text : order_word(operation->context, 2), &keys, error) &&
        (hosted_type_keys(operation->hosted, &keys) || error_no_memory(error));
    buffer_free(&keys);
    return done;
}

bool order_type_last_word(Order *order, const char *machine, Error *error) {
    static const OperationKind kind = {.size = sizeof(Operation), .begin = queue_keys};
    return operation_start(registry_target(order->services->registry, machine), &kind, order_finish,
                           order, error) != NULL;
}

static bool type(Order *order, Error *error) {
    return order_type_last_word(order, order_word(order, 1), error);
}

typedef struct {
    Operation operation;
    const char *text;
    double seconds;
} Wait;

static bool shows_text(Operation *operation, Machine *machine) {
    Screen screen;
    machine_read_screen(machine, &screen);
    return screen_contains(&screen, ((Wait *)operation)->text);
}

static bool judge_wait(Operation *operation, Error *error) {
    const Wait *wait = (Wait *)operation;
    return !operation->timed_out ||
           error_set(error, ERROR_TIMED_OUT, "'%s' did not appear within %g seconds", wait->text,
                     wait->seconds);
}

static void give_up(Order *order) {
    Operation *const *operation = order->state;
    (*operation)->deadline_ns = 0;
}

static bool read_timeout(const char *text, double *seconds, Error *error) {
    if (text == NULL) {
        *seconds = DEFAULT_WAIT_SECONDS;
        return true;
    }
    char *end;
    *seconds = strtod(text, &end);
    return (end != text && *end == '\0' && *seconds >= 0 && *seconds <= MOST_WAIT_SECONDS) ||
           error_set(error, ERROR_BAD_INPUT, "--timeout: expected seconds from 0 to %d, not '%s'",
                     MOST_WAIT_SECONDS, text);
}

static bool wait_for_text(Order *order, Error *error) {
    static const OperationKind kind = {
        .size = sizeof(Wait), .is_ready = shows_text, .begin = judge_wait};
    double seconds;
    if (!read_timeout(order_option(order, "timeout"), &seconds, error)) {
        return false;
    }
    Operation **operation = order->state = malloc(sizeof(Operation *));
    if (operation == NULL) {
        return error_no_memory(error);
    }
    Wait *wait = start(order, &kind, error);
    if (wait == NULL) {
        return false;
    }
    wait->text = order_word(order, 2);
    wait->seconds = seconds;
    wait->operation.deadline_ns = uv_hrtime() + (uint64_t)(seconds * (double)SECOND_NS);
    *operation = &wait->operation;
    order->on_abandoned = give_up;
    return true;
}

static const ControlVerb verbs[] = {
    {"screen", "NAME", "print the screen as text", 1, 1, .run = screen},
    {"type", "NAME TEXT", "queue keys; TEXT may hold \\r \\n \\t \\e \\\\ \\xNN", 2, 2,
     .run = type},
    {"wait", "NAME TEXT [--timeout SECONDS]",
     "until a row holds TEXT; 600 seconds at most by default", 2, 2, .options = {"timeout="},
     .run = wait_for_text},
    {"reset", "NAME", "press the reset button", 1, 1, .run = reset},
};

const VerbGroup console_verbs = {"Screen and keyboard", verbs, ARRAY_LENGTH(verbs)};
