#include "tests/bench/crowd_load.h"

#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

enum { SPARE_FILES = 256, EVENTS_AT_ONCE = 256, POLL_MS = 100 };

size_t crowd_most_callers(void) {
    struct rlimit files;
    require(getrlimit(RLIMIT_NOFILE, &files) == 0);
    files.rlim_cur = files.rlim_max;
    require(setrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_cur > SPARE_FILES);
    return files.rlim_cur - SPARE_FILES;
}

Crowd crowd_begin(Served served, size_t capacity) {
    const Crowd crowd = {.served = served,
                         .poller = epoll_create1(EPOLL_CLOEXEC),
                         .members = calloc(capacity, sizeof(Member))};
    require(crowd.poller >= 0 && crowd.members != NULL);
    return crowd;
}

void crowd_shrink(Crowd *crowd, size_t count) {
    require(crowd->waiting == 0);
    while (crowd->count > count) {
        caller_hang_up(crowd->members[--crowd->count].caller);
    }
}

void crowd_leave(Crowd *crowd) {
    crowd_shrink(crowd, 0);
    close(crowd->poller);
    free(crowd->members);
}

void crowd_end(Crowd *crowd) {
    crowd_leave(crowd);
    served_stop(crowd->served);
}

static void await(Crowd *crowd, Member *member, const char *awaited) {
    require(member->awaited == NULL);
    member->awaited = awaited;
    member->asked_seconds = wall_seconds();
    crowd->waiting++;
}

Member *crowd_dial(Crowd *crowd, const char *awaited) {
    Member *member = &crowd->members[crowd->count++];
    await(crowd, member, awaited);
    member->caller = caller_dial(crowd->served.telnet_port, CALLER_NATIVE);
    struct epoll_event event = {.events = EPOLLIN, .data.ptr = member};
    require(epoll_ctl(crowd->poller, EPOLL_CTL_ADD, member->caller->socket, &event) == 0);
    return member;
}

void crowd_ask(Crowd *crowd, Member *member, const char *keys, const char *awaited) {
    buffer_free(&member->caller->received);
    await(crowd, member, awaited);
    caller_type(member->caller, keys);
}

static void read_member(Crowd *crowd, Member *member) {
    Caller *caller = member->caller;
    caller_read(caller, 0);
    if (member->awaited != NULL && strstr(buffer_text(&caller->received), member->awaited)) {
        member->awaited = NULL;
        member->answered_seconds = wall_seconds();
        crowd->waiting--;
    }
    if (caller->closed) {
        require(member->awaited == NULL);
        epoll_ctl(crowd->poller, EPOLL_CTL_DEL, caller->socket, NULL);
    }
}

static void read_some(Crowd *crowd, int timeout_ms) {
    struct epoll_event events[EVENTS_AT_ONCE];
    const int count = epoll_wait(crowd->poller, events, EVENTS_AT_ONCE, timeout_ms);
    for (int i = 0; i < count; i++) {
        read_member(crowd, events[i].data.ptr);
    }
}

void crowd_settle(Crowd *crowd, size_t most_waiting) {
    const Patience patience = patience_begin();
    while (crowd->waiting > most_waiting) {
        require(patience_left(patience));
        read_some(crowd, POLL_MS);
    }
}

void crowd_listen(Crowd *crowd, double seconds) {
    const double end = wall_seconds() + seconds;
    do {
        read_some(crowd, (int)(seconds * 1000) + 1);
        seconds = end - wall_seconds();
    } while (seconds > 0);
}

double member_delay_ms(const Member *member) {
    return (member->answered_seconds - member->asked_seconds) * 1000;
}

double crowd_server_seconds(const Crowd *crowd) {
    clockid_t clock;
    struct timespec used;
    require(clock_getcpuclockid(crowd->served.process, &clock) == 0);
    require(clock_gettime(clock, &used) == 0);
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

double served_status(Served served, const char *label) {
    char status[4096] = {0};
    const int file = open(text_of("/proc/%d/status", (int)served.process), O_RDONLY);
    require(file >= 0 && read(file, status, sizeof status - 1) > 0);
    close(file);
    const char *line = strstr(status, label);
    require(line != NULL);
    return strtod(line + strlen(label), NULL);
}

double crowd_server_kb(const Crowd *crowd) {
    return served_status(crowd->served, "VmRSS:") + served_status(crowd->served, "VmPTE:");
}
