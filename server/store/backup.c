#include "server/store/backup.h"

#include "machine/host_file.h"
#include "server/store/folder.h"
#include "server/store/schema.h"

#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { LARGEST_COLLECTED_FILE = 128 << 20 }; // more than a whole collection holds

static bool copy_database(const char *from, const char *to, Error *error) {
    Database database;
    bool done = schema_open_for_reading(&database, from, error) &&
                folder_make_private_file(to, O_TRUNC, error);
    if (done) {
        SQL_RUN(&database, "VACUUM INTO ?", sql_text(to));
        done = database_finish(&database, true, error);
    }
    database_close(&database);
    return done;
}

static bool copy_entry(const FTSENT *entry, const char *to, Error *error) {
    if (entry->fts_errno != 0) {
        return entry->fts_errno == ENOENT || error_set(error, ERROR_FAILED, "%s: %s",
                                                       entry->fts_path, strerror(entry->fts_errno));
    }
    if (entry->fts_info == FTS_D) {
        return folder_make(to, error);
    }
    if (entry->fts_info != FTS_F) {
        return true;
    }
    Buffer contents = {0};
    // A collection that is under way renames its files.
    const bool done = host_file_read(entry->fts_path, LARGEST_COLLECTED_FILE, &contents, error)
                          ? host_file_replace(to, buffer_text(&contents), contents.size, error)
                          : access(entry->fts_path, F_OK) != 0;
    buffer_free(&contents);
    return done;
}

static bool copy_collected(const char *folder, const char *destination, Error *error) {
    Path from;
    if (!folder_join(folder, STATE_COLLECTED, &from, error)) {
        return false;
    }
    FTS *walk =
        fts_open((char *[]){from.text, NULL}, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, NULL);
    if (walk == NULL) {
        return error_set(error, ERROR_FAILED, "%s: %s", from.text, strerror(errno));
    }
    const size_t name_at = strlen(from.text) - strlen(STATE_COLLECTED);
    bool done = true;
    for (const FTSENT *entry; done && (entry = fts_read(walk)) != NULL;) {
        Path to;
        done = folder_join(destination, entry->fts_path + name_at, &to, error) &&
               copy_entry(entry, to.text, error);
    }
    fts_close(walk);
    return done;
}

static bool sync_path(const char *path) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    const bool synced = file >= 0 && fsync(file) == 0;
    return (file < 0 || close(file) == 0) && synced;
}

// The state file gets its name only once the copy is whole.
bool backup_make(const char *folder, const char *destination, Error *error) {
    Path from;
    Path partial;
    Path to;
    if (!folder_join(folder, STATE_FILE, &from, error) ||
        !folder_join(destination, STATE_FILE ".partial", &partial, error) ||
        !folder_join(destination, STATE_FILE, &to, error)) {
        return false;
    }
    const int claim = folder_claim(destination, error);
    if (claim < 0) {
        return false;
    }
    const bool done =
        (access(to.text, F_OK) != 0 ||
         error_set(error, ERROR_BAD_INPUT, "%s: already holds a state file", destination)) &&
        copy_collected(folder, destination, error) &&
        copy_database(from.text, partial.text, error) &&
        ((sync_path(partial.text) && rename(partial.text, to.text) == 0 && fsync(claim) == 0) ||
         error_set(error, ERROR_FAILED, "%s: %s", destination, strerror(errno)));
    unlink(partial.text);
    close(claim);
    return done;
}
