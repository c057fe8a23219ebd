#include "server/registry/stored_shelf.h"

#include "machine/media/medium_archive.h"
#include "protocol/array.h"
#include "protocol/utf8.h"

#include <stdio.h>

static bool save_tracks(Database *database, int64_t id, const Medium *medium, Error *error) {
    const uint32_t saved =
        (uint32_t)SQL_INTEGER(database, "SELECT revision FROM media WHERE id = ?", sql_integer(id));
    if (saved == medium_revision(medium)) {
        return true;
    }
    bool done = true;
    for (size_t track = 0; done && medium_next_change(medium, saved, &track); track++) {
        Buffer bytes = {0};
        done = medium_track_encode(medium, track, &bytes, error);
        if (done) {
            SQL_RUN(database,
                    "INSERT INTO tracks (medium, number, bytes) VALUES (?, ?, ?)"
                    " ON CONFLICT DO UPDATE SET bytes = excluded.bytes",
                    sql_integer(id), sql_integer((int64_t)track),
                    sql_bytes(bytes.bytes, bytes.size));
        }
        buffer_free(&bytes);
    }
    SQL_RUN(database,
            "UPDATE media SET revision = ?, track_bytes ="
            " (SELECT ifnull(sum(length(bytes)), 0) FROM tracks WHERE medium = media.id)"
            " WHERE id = ?",
            sql_integer(medium_revision(medium)), sql_integer(id));
    return done;
}

static bool save_disk(Database *database, int64_t machine, const Shelf *shelf,
                      const ShelfDisk *disk, Error *error) {
    int64_t id = SQL_INTEGER(
        database, "SELECT id FROM media WHERE machine = ? AND snapshot IS NULL AND number = ?",
        sql_integer(machine), sql_integer(disk->number));
    if (id == 0) {
        ContentHash image;
        if (!blobs_put_image(database, medium_image(disk->medium), &image, error)) {
            return false;
        }
        SQL_RUN(database,
                "INSERT INTO media (machine, number, label, write_protected, image, revision,"
                " uploaded_bytes) VALUES (?, ?, ?, 0, ?, 0, ?)",
                sql_integer(machine), sql_integer(disk->number), sql_text(disk->label),
                sql_hash(&image), sql_integer(disk->uploaded_bytes));
        id = database_last_id(database);
    }
    const MediaSlot drive = shelf_drive_of(shelf, disk);
    SQL_RUN(database,
            "UPDATE media SET drive = ?1, write_protected = ?2"
            " WHERE id = ?3 AND (drive IS NOT ?1 OR write_protected != ?2)",
            sql_text(drive != SLOT_COUNT ? media_slot_name(drive) : NULL),
            sql_integer(disk->write_protected), sql_integer(id));
    return save_tracks(database, id, disk->medium, error);
}

static bool is_on_shelf(const Shelf *shelf, int64_t number) {
    for (size_t i = 0; i < shelf->disk_count; i++) {
        if (shelf->disks[i].number == number) {
            return true;
        }
    }
    return false;
}

bool stored_shelf_save(Database *database, int64_t machine, const Shelf *shelf, Error *error) {
    for (size_t i = 0; i < shelf->disk_count; i++) {
        if (!save_disk(database, machine, shelf, &shelf->disks[i], error)) {
            return false;
        }
    }
    Query *media =
        SQL_QUERY(database, "SELECT id, number FROM media WHERE machine = ? AND snapshot IS NULL",
                  sql_integer(machine));
    while (query_next(database, media)) {
        if (!is_on_shelf(shelf, query_integer(media, 1))) {
            SQL_RUN(database, "DELETE FROM media WHERE id = ?",
                    sql_integer(query_integer(media, 0)));
            blobs_free_unused(database);
        }
    }
    return true;
}

static bool load_tracks(Database *database, int64_t id, Medium *medium, Error *error) {
    Query *tracks = SQL_QUERY(database, "SELECT bytes FROM tracks WHERE medium = ? ORDER BY number",
                              sql_integer(id));
    while (query_next(database, tracks)) {
        size_t size;
        const uint8_t *bytes = query_bytes(tracks, 0, &size);
        if (!medium_track_decode(medium, bytes, size, error)) {
            return false;
        }
    }
    return true;
}

enum { ID, NUMBER, LABEL, DRIVE, WRITE_PROTECTED, IMAGE, REVISION, UPLOADED_BYTES };

static bool damaged(Error *error) {
    return error_set(error, ERROR_FAILED, "its disks in the state file are damaged");
}

static bool load_disk(Database *database, ImageCache *images, Query *row, Shelf *shelf,
                      Error *error) {
    if (shelf->disk_count == ARRAY_LENGTH(shelf->disks)) {
        return damaged(error);
    }
    MediumImage *image = blobs_get_image(database, images, query_hash(row, IMAGE), error);
    Medium *medium = image != NULL ? medium_create(image, error) : NULL;
    medium_image_release(image);
    if (medium == NULL) {
        return false;
    }
    medium_set_write_protected(medium, query_integer(row, WRITE_PROTECTED) != 0);
    ShelfDisk *disk = shelf_add(shelf, medium, NULL);
    disk->number = shelf->last_number = (uint32_t)query_integer(row, NUMBER);
    disk->uploaded_bytes = (uint32_t)query_integer(row, UPLOADED_BYTES);
    snprintf(disk->label, sizeof disk->label, "%s", query_text(row, LABEL));
    utf8_make_printable(disk->label);
    if (!query_is_null(row, DRIVE)) {
        MediaSlot drive;
        if (!media_slot_parse(query_text(row, DRIVE), &drive, error)) {
            return damaged(error);
        }
        shelf_insert(shelf, drive, disk);
    }
    return load_tracks(database, query_integer(row, ID), medium, error) &&
           (medium_revision(medium) == query_integer(row, REVISION) || damaged(error));
}

bool stored_shelf_load(Database *database, ImageCache *images, ShelfId id, Shelf *shelf,
                       Error *error) {
    Query *media = SQL_QUERY(database,
                             "SELECT id, number, label, drive, write_protected, image, revision,"
                             " uploaded_bytes FROM media WHERE machine = ? AND snapshot IS ?"
                             " ORDER BY number",
                             sql_integer(id.machine), sql_id(id.snapshot));
    while (query_next(database, media)) {
        if (!load_disk(database, images, media, shelf, error)) {
            return false;
        }
    }
    return true;
}

void stored_shelf_copy(Database *database, ShelfId from, ShelfId to) {
    SQL_RUN(database, "DELETE FROM media WHERE machine = ? AND snapshot IS ?",
            sql_integer(to.machine), sql_id(to.snapshot));
    Query *media = SQL_QUERY(database, "SELECT id FROM media WHERE machine = ? AND snapshot IS ?",
                             sql_integer(from.machine), sql_id(from.snapshot));
    while (query_next(database, media)) {
        const SqlValue original = sql_integer(query_integer(media, 0));
        SQL_RUN(database,
                "INSERT INTO media (machine, snapshot, number, label, drive, write_protected,"
                " image, revision, track_bytes, uploaded_bytes) SELECT ?, ?, number, label, drive,"
                " write_protected, image, revision, track_bytes, uploaded_bytes"
                " FROM media WHERE id = ?",
                sql_integer(to.machine), sql_id(to.snapshot), original);
        SQL_RUN(database,
                "INSERT INTO tracks (medium, number, bytes)"
                " SELECT ?, number, bytes FROM tracks WHERE medium = ?",
                sql_integer(database_last_id(database)), original);
    }
    blobs_free_unused(database);
}
