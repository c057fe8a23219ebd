#include "server/operations/metrics.h"

#include "protocol/array.h"
#include "server/counters.h"

#include <dirent.h>
#include <string.h>
#include <sys/resource.h>

static const struct {
    Counter counter;
    const char *name;
    const char *help;
} counters[] = {
    {COUNT_MACHINES_STARTED, "p2000_machine_starts_total", "Machines that were booted or resumed."},
    {COUNT_LOGINS, "p2000_logins_total", "Right passwords."},
    {COUNT_WRONG_PASSWORDS, "p2000_wrong_passwords_total", "Wrong names or passwords."},
    {COUNT_FAILED_SAVES, "p2000_failed_saves_total", "Tries to save a machine that failed."},
    {COUNT_RELOADS, "p2000_reloads_total", "Reloads of the config file that succeeded."},
    {COUNT_FAILED_RELOADS, "p2000_failed_reloads_total", "Reloads that were refused."},
    {COUNT_LOST_LOG_LINES, "p2000_lost_log_lines_total", "Lines that the log had no room for."},
};

// By Prometheus' convention, the name tells the type.
static void describe(Buffer *text, const char *name, const char *help) {
    const bool is_counter = strcmp(strrchr(name, '_'), "_total") == 0;
    buffer_printf(text, "# HELP %s %s\n# TYPE %s %s\n", name, help, name,
                  is_counter ? "counter" : "gauge");
}

static void append_plain(Buffer *text, const char *name, const char *help, double value) {
    describe(text, name, help);
    buffer_printf(text, "%s %.15g\n", name, value);
}

static void append_labelled(Buffer *text, const char *name, const char *label, const char *of,
                            uint64_t value) {
    buffer_printf(text, "%s{%s=\"", name, label);
    for (; *of != '\0'; of++) {
        if (strchr("\\\"\n", *of) != NULL) {
            buffer_append_byte(text, '\\');
        }
        buffer_append_byte(text, *of == '\n' ? 'n' : (uint8_t)*of);
    }
    buffer_printf(text, "\"} %ju\n", (uintmax_t)value);
}

static void append_callers(Buffer *text, const GateCensus *gate) {
    describe(text, "p2000_callers", "Connections that are open now.");
    for (const DoorCensus *door = gate->doors; door != NULL; door = door->next) {
        append_labelled(text, "p2000_callers", "listener", door->name, door->callers);
    }
    describe(text, "p2000_calls_total", "Connections that were admitted.");
    for (const DoorCensus *door = gate->doors; door != NULL; door = door->next) {
        append_labelled(text, "p2000_calls_total", "listener", door->name, door->calls);
    }
    describe(text, "p2000_refused_calls_total", "Connections that were turned away.");
    for (RefusalKind kind = 0; kind < REFUSAL_COUNT; kind++) {
        append_labelled(text, "p2000_refused_calls_total", "reason", refusals[kind].label,
                        gate->refused[kind]);
    }
    append_plain(text, "p2000_max_callers", "The most callers at once.", (double)gate->limit);
    append_plain(text, "p2000_draining", "1 while new callers are refused before a restart.",
                 gate->draining);
}

static void append_machines(Buffer *text, const Services *services) {
    const uint64_t stopped = counter_value(COUNT_MACHINES_STOPPED);
    append_plain(text, "p2000_machines", "Machines that are running, named or not.",
                 (double)(counter_value(COUNT_MACHINES_STARTED) - stopped));
    if (services->registry != NULL) {
        const RegistryCensus named = registry_census(services->registry);
        append_plain(text, "p2000_named_machines", "Named machines that are running.",
                     (double)named.running);
        append_plain(text, "p2000_write_refused_machines",
                     "Named machines whose writes cannot be kept.", (double)named.refusing);
    }
}

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static void append_process(Buffer *text, uv_loop_t *loop, double start_seconds) {
    append_plain(text, "p2000_loop_idle_seconds_total",
                 "Time in which the thread that serves the sockets had nothing to do.",
                 (double)uv_metrics_idle_time(loop) / 1e9);
    append_plain(text, "process_start_time_seconds", "When the server started, since 1970.",
                 start_seconds);
    struct rusage usage;
    if (getrusage(RUSAGE_SELF, &usage) == 0) {
        append_plain(text, "process_cpu_seconds_total", "Processor time, user and system.",
                     seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime));
    }
    size_t resident;
    if (uv_resident_set_memory(&resident) == 0) {
        append_plain(text, "process_resident_memory_bytes", "Memory in use.", (double)resident);
    }
    DIR *folder = opendir("/proc/self/fd");
    if (folder != NULL) {
        double open_files = -1; // the folder's own
        for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
            open_files += entry->d_name[0] != '.';
        }
        closedir(folder);
        append_plain(text, "process_open_fds", "Open files and sockets.", open_files);
    }
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        append_plain(text, "process_max_fds", "The limit on those.", (double)files.rlim_cur);
    }
}

void metrics_append(Buffer *text, const ReceptionSetup *server, double start_seconds) {
    append_callers(text, gate_census(server->gate));
    append_machines(text, server->services);
    for (size_t i = 0; i < ARRAY_LENGTH(counters); i++) {
        append_plain(text, counters[i].name, counters[i].help,
                     (double)counter_value(counters[i].counter));
    }
    append_process(text, server->loop, start_seconds);
}
