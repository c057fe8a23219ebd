#include "server/log.h"

#include "protocol/utf8.h"
#include "server/counters.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { QUEUE_SIZE = 256 << 10, LONGEST_TEXT = 768, LONGEST_LINE = LONGEST_TEXT + 32 };
enum { FLUSH_PATIENCE_SECONDS = 1 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t moved = PTHREAD_COND_INITIALIZER;

static struct {
    bool has_writer;
    uint64_t queued; // these two count bytes from the start
    uint64_t written;
    uint64_t missing; // lines since the last that was queued
    char ring[QUEUE_SIZE];
} queue;

static void enqueue(const char *text) {
    const time_t now = time(NULL);
    struct tm utc;
    char line[LONGEST_LINE];
    const size_t stamp = strftime(line, sizeof line, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &utc));
    snprintf(line + stamp, sizeof line - stamp, " %s\n", text);
    for (const char *at = line; *at != '\0'; at++) {
        queue.ring[queue.queued++ % QUEUE_SIZE] = *at;
    }
    pthread_cond_broadcast(&moved);
}

static void enqueue_gap(void) {
    if (queue.missing > 0) {
        char text[80];
        snprintf(text, sizeof text, "%ju lines are missing: the log was not being read",
                 (uintmax_t)queue.missing);
        enqueue(text);
        queue.missing = 0;
    }
}

static void write_line(const char *line, size_t size) {
    while (size > 0) {
        const ssize_t count = write(STDERR_FILENO, line, size);
        if (count >= 0) {
            line += count;
            size -= (size_t)count;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = STDERR_FILENO, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            counter_add(COUNT_LOST_LOG_LINES);
            return;
        }
    }
}

// A line at a time, so that lines stay whole in a pipe or a file that others write to as well.
static void *write_for_ever(void *unused) {
    (void)unused;
    pthread_mutex_lock(&lock);
    for (;;) {
        if (queue.written == queue.queued) {
            enqueue_gap();
        }
        while (queue.written == queue.queued) {
            pthread_cond_wait(&moved, &lock);
        }
        char line[LONGEST_LINE];
        size_t size = 0;
        do {
            line[size] = queue.ring[(queue.written + size) % QUEUE_SIZE];
        } while (line[size++] != '\n');
        pthread_mutex_unlock(&lock);
        write_line(line, size);
        pthread_mutex_lock(&lock);
        queue.written += size;
        pthread_cond_broadcast(&moved);
    }
    return NULL;
}

// These end a line in some viewers, or turn the text after them around.
static bool rearranges_text(uint32_t character) {
    return (character >= 0x2028 && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069);
}

static void make_harmless(char *text) {
    utf8_make_printable(text);
    for (size_t left = strlen(text); left > 0;) {
        const Utf8Character next = utf8_decode(text, left);
        if (rearranges_text(next.character)) {
            memset(text, '?', next.length);
        }
        text += next.length;
        left -= next.length;
    }
}

void log_event(const char *format, ...) {
    char text[LONGEST_TEXT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    make_harmless(text);

    pthread_mutex_lock(&lock);
    pthread_t writer;
    if (!queue.has_writer && pthread_create(&writer, NULL, write_for_ever, NULL) == 0) {
        pthread_detach(writer);
        queue.has_writer = true;
    }
    if (queue.missing > 0 || queue.queued - queue.written > QUEUE_SIZE - LONGEST_LINE) {
        queue.missing++;
        counter_add(COUNT_LOST_LOG_LINES);
    } else {
        enqueue(text);
    }
    pthread_mutex_unlock(&lock);
}

void log_flush(void) {
    pthread_mutex_lock(&lock);
    for (int status = 0; status == 0 && queue.written != queue.queued;) {
        struct timespec limit;
        clock_gettime(CLOCK_MONOTONIC, &limit);
        limit.tv_sec += FLUSH_PATIENCE_SECONDS;
        status = pthread_cond_clockwait(&moved, &lock, CLOCK_MONOTONIC, &limit);
    }
    pthread_mutex_unlock(&lock);
}
