#include "server/lines/far_end.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

enum { DEVICE_NAME_SIZE = 64 };
static const char DEVICE_FOLDER[] = "/dev/pts/";

typedef struct {
    FarEnd base;
    Party party;
    uv_poll_t poll;
    int master;
    int slave; // held open, so that programs may come and go
    char device[DEVICE_NAME_SIZE];
    const char *link; // NULL unless one was made
    Buffer unwritten;
} PtyEnd;

static void write_output(PtyEnd *end) {
    for (;;) {
        if (end->unwritten.size == 0) {
            buffer_free(&end->unwritten);
            end->unwritten = party_take(&end->party);
        }
        const ssize_t written = end->unwritten.size > 0
                                    ? write(end->master, end->unwritten.bytes, end->unwritten.size)
                                    : 0;
        if (written <= 0) {
            return;
        }
        buffer_consume(&end->unwritten, (size_t)written);
    }
}

static void on_ready(uv_poll_t *poll, int status, int events);

static void pump(void *context) {
    PtyEnd *end = context;
    write_output(end);
    const int events = (party_has_room(&end->party) ? UV_READABLE : 0) |
                       (end->unwritten.size > 0 ? UV_WRITABLE : 0);
    uv_poll_start(&end->poll, events, on_ready);
}

static void on_ready(uv_poll_t *poll, int status, int events) {
    PtyEnd *end = poll->data;
    uint8_t bytes[CONNECTION_READ_SIZE];
    const ssize_t size = (events & UV_READABLE) != 0 ? read(end->master, bytes, sizeof bytes) : 0;
    if (size > 0) {
        party_send(&end->party, bytes, (size_t)size);
    }
    if (status == 0) {
        pump(end);
    }
}

static bool open_device(PtyEnd *end) {
    struct termios mode;
    end->master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
    if (end->master < 0 || grantpt(end->master) != 0 || unlockpt(end->master) != 0 ||
        ptsname_r(end->master, end->device, sizeof end->device) != 0) {
        return false;
    }
    end->slave = open(end->device, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (end->slave < 0 || tcgetattr(end->slave, &mode) != 0) {
        return false;
    }
    cfmakeraw(&mode);
    return tcsetattr(end->slave, TCSANOW, &mode) == 0;
}

static bool links_to(const char *path, const char *start_of_target) {
    char target[DEVICE_NAME_SIZE] = "";
    return readlink(path, target, sizeof target - 1) > 0 &&
           strncmp(target, start_of_target, strlen(start_of_target)) == 0;
}

// As a crash leaves it: the device has gone, or its name has been given out again since.
static bool is_stale_link(const char *path) {
    struct stat link;
    struct stat device;
    if (!links_to(path, DEVICE_FOLDER) || lstat(path, &link) != 0) {
        return false;
    }
    return stat(path, &device) != 0 || device.st_ctim.tv_sec > link.st_mtim.tv_sec ||
           (device.st_ctim.tv_sec == link.st_mtim.tv_sec &&
            device.st_ctim.tv_nsec > link.st_mtim.tv_nsec);
}

static bool make_link(PtyEnd *end, const char *path, Error *error) {
    if (is_stale_link(path)) {
        unlink(path);
    }
    if (symlink(end->device, path) != 0) {
        return error_set(error, ERROR_BAD_INPUT, "cannot make the link %s: %s", path,
                         strerror(errno));
    }
    end->link = path;
    return true;
}

static void remove_link(const PtyEnd *end) {
    if (end->link != NULL && links_to(end->link, end->device)) {
        unlink(end->link);
    }
}

static void discard(PtyEnd *end) {
    if (end->master >= 0) {
        close(end->master);
    }
    if (end->slave >= 0) {
        close(end->slave);
    }
    buffer_free(&end->unwritten);
    free(end);
}

static void on_closed(uv_handle_t *poll) {
    discard(poll->data);
}

static void close_end(FarEnd *base) {
    PtyEnd *end = (PtyEnd *)base;
    write_output(end);
    party_leave(&end->party);
    remove_link(end);
    uv_close((uv_handle_t *)&end->poll, on_closed);
}

static void announce(const FarEnd *base, const char *line_name) {
    log_event("the pseudo-terminal for %s is %s", line_name, ((const PtyEnd *)base)->device);
}

FarEnd *pty_end_open(Switchboard *switchboard, const LineSpec *spec, Cable *cable, Error *error) {
    PtyEnd *end = malloc(sizeof *end);
    if (end == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *end = (PtyEnd){.base = {announce, close_end},
                    .party = {.on_progress = pump, .context = end},
                    .master = -1,
                    .slave = -1};
    if (!open_device(end) || uv_poll_init(switchboard->loop, &end->poll, end->master) != 0) {
        error_format(error, ERROR_FAILED, "cannot open a pseudo-terminal: %s", strerror(errno));
        discard(end);
        return NULL;
    }
    end->poll.data = end;
    if (spec->target[0] != '\0' && !make_link(end, spec->target, error)) {
        close_end(&end->base);
        return NULL;
    }
    cable_join(cable, &end->party);
    pump(end);
    return &end->base;
}
