#include "server/attach/printer.h"

#include "server/attach/chore.h"
#include "server/channel.h"
#include "server/clock.h"
#include "server/log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LARGEST_JOB = 64 << 10, BACKLOG_BYTES = 1 << 20 };

struct Printer {
    const char *path;
    int file;
    uint64_t most_bytes;
    Channel backlog;
    Chore writer;
};

// It asks the file, so that emptying that makes room.
static bool check_room(const Printer *printer, Error *error) {
    struct stat status;
    return fstat(printer->file, &status) != 0 || (uint64_t)status.st_size < printer->most_bytes ||
           error_set(error, ERROR_FAILED, "%s: it has reached printer-size; copy it and empty it",
                     printer->path);
}

static bool write_backlog(void *context, Error *error) {
    Printer *printer = context;
    uint8_t bytes[LARGEST_JOB];
    size_t size;
    while ((size = channel_peek(&printer->backlog, bytes, sizeof bytes)) > 0) {
        if (!check_room(printer, error)) {
            return false;
        }
        const ssize_t written = write(printer->file, bytes, size);
        if (written >= 0) {
            channel_consume(&printer->backlog, (size_t)written);
        } else if (errno != EINTR) {
            return error_set(error, ERROR_FAILED, "%s: cannot write: %s", printer->path,
                             strerror(errno));
        }
    }
    return true;
}

static void destroy(Printer *printer) {
    close(printer->file);
    channel_free(&printer->backlog);
    free(printer);
}

Printer *printer_open(const char *path, uint64_t most_bytes, Error *error) {
    // Without O_NONBLOCK, opening a named pipe would wait for a reader.
    const int file =
        open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, 0666);
    if (file < 0) {
        error_format(error, ERROR_BAD_INPUT, "%s: cannot write: %s", path, strerror(errno));
        return NULL;
    }
    fcntl(file, F_SETFL, O_APPEND);
    Printer *printer = malloc(sizeof *printer);
    if (printer == NULL) {
        close(file);
        (void)error_no_memory(error);
        return NULL;
    }
    printer->path = path;
    printer->file = file;
    printer->most_bytes = most_bytes;
    channel_init(&printer->backlog, BACKLOG_BYTES);
    if (!chore_start(&printer->writer, write_backlog, printer, error)) {
        destroy(printer);
        return NULL;
    }
    return printer;
}

bool printer_close(Printer *printer, Error *error) {
    const bool done = chore_finish(&printer->writer, error);
    destroy(printer);
    return done;
}

void printer_submit(Printer *printer, PrintJob *job) {
    if (!channel_write(&printer->backlog, job->bytes.bytes, job->bytes.size) || job->bytes.failed) {
        log_event("%s: out of memory; printing was lost", printer->path);
    }
    buffer_free(&job->bytes);
    chore_request(&printer->writer);
}

bool printer_has_room(Printer *printer) {
    return channel_room(&printer->backlog) > 0;
}

void print_job_add(PrintJob *job, const uint8_t *bytes, size_t size) {
    buffer_append(&job->bytes, bytes, size);
    job->last_byte_ns = uv_hrtime();
}

void printer_serve(Printer *printer, PrintJob *job) {
    if (job->bytes.size >= LARGEST_JOB ||
        (job->bytes.size > 0 && uv_hrtime() - job->last_byte_ns >= SECOND_NS)) {
        printer_submit(printer, job);
    }
}
