// A file that any number of machines print to, from any threads. Each collects a job of its own,
// which is appended in one piece when the guest has paused for a second or printed 64 KB. While the
// file cannot be written, guests are held back.
#pragma once

#include "protocol/buffer.h"
#include "protocol/error.h"

typedef struct Printer Printer;

// Zeroed, it is empty.
typedef struct {
    Buffer bytes;
    uint64_t last_byte_ns;
} PrintJob;

// The path must outlive the printer. A file that has grown to `most_bytes` cannot be written.
Printer *printer_open(const char *path, uint64_t most_bytes, Error *error);

// Waits until all that was submitted is in the file.
bool printer_close(Printer *printer, Error *error);

// Add to a job only while there is room.
bool printer_has_room(Printer *printer);
void print_job_add(PrintJob *job, const uint8_t *bytes, size_t size);

// Submits the job if it is complete.
void printer_serve(Printer *printer, PrintJob *job);

// Leaves the job empty.
void printer_submit(Printer *printer, PrintJob *job);
