// A real `p2000 serve` in a process of its own, with both listeners on free loopback ports.
#pragma once

#include <sys/types.h>

typedef struct {
    pid_t process;
    const char *log_path; // its standard output and error
    int telnet_port;
    int native_port;
} Served;

// Any program, by its path. The list ends with NULL. It never outlives the test program.
Served served_spawn(const char *const *arguments);

// More options, ended by NULL; these may give --telnet. Returns once it listens.
Served served_start(const char *const *options);
#define SERVE(...) served_start((const char *const[]){__VA_ARGS__, NULL})
#define SERVE_LOBBY() served_start((const char *const[]){NULL})

// Sends SIGTERM or another signal. Fails unless the exit status is 0, as it is not after a leak.
void served_stop(Served served);
void served_stop_with(Served served, int signal_number);
void served_wait_exit(Served served); // for one that ends by itself

// Fails unless the text comes into the log. Returns the log from that text on.
const char *served_wait_log(Served served, const char *part);

// The port that it reported for "telnet", "native" or "serial".
int served_port(Served served, const char *listener);
