#include "server/classroom/collected.h"

#include "machine/host_file.h"
#include "server/config/quantity.h"

#include <fts.h>
#include <libgen.h>

// A file or a folder takes about this much, even if it is empty.
enum { ENTRY_BYTES = 4096 };

static uint64_t weigh_folder(char *path) {
    FTS *walk = fts_open((char *[]){path, NULL}, FTS_PHYSICAL | FTS_NOCHDIR, NULL);
    if (walk == NULL) {
        return 0;
    }
    uint64_t bytes = 0;
    for (const FTSENT *entry; (entry = fts_read(walk)) != NULL;) {
        if (entry->fts_info == FTS_F) {
            bytes += ENTRY_BYTES + (uint64_t)entry->fts_statp->st_size;
        } else if (entry->fts_info == FTS_D) {
            bytes += ENTRY_BYTES;
        }
    }
    fts_close(walk);
    return bytes;
}

static bool charge(const StudentResult *result, uint64_t *held, uint64_t most_bytes, Error *error) {
    uint64_t bytes = ENTRY_BYTES;
    for (size_t i = 0; i < guest_files_count(&result->files); i++) {
        bytes += ENTRY_BYTES + guest_files_at(&result->files, i)->contents.size;
    }
    if (*held + bytes > most_bytes) {
        return error_set(error, ERROR_FAILED,
                         "your collections hold %s at most; ask the operator to remove old ones",
                         quantity_format(QUANTITY_SIZE, most_bytes).text);
    }
    *held += bytes;
    return true;
}

static bool write_files(const char *folder, const StudentResult *result, Error *error) {
    Path own;
    Path path;
    bool written = folder_join(folder, result->login, &own, error) && folder_make(own.text, error);
    for (size_t i = 0; written && i < guest_files_count(&result->files); i++) {
        const GuestFile *file = guest_files_at(&result->files, i);
        written =
            folder_join(own.text, file->name, &path, error) &&
            host_file_replace(path.text, buffer_text(&file->contents), file->contents.size, error);
    }
    return written;
}

void collected_write(Report *report, uint64_t most_bytes) {
    Path teacher = report->folder;
    uint64_t held = weigh_folder(dirname(dirname(teacher.text)));
    for (StudentResult *result = report->results; result < report->results + report->count;
         result++) {
        result->failed = result->failed || !charge(result, &held, most_bytes, &result->note) ||
                         !write_files(report->folder.text, result, &result->note);
    }
}
