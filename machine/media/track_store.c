#include "machine/media/track_store.h"

#include <assert.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

// Changed only by the holder of its one reference.
typedef struct {
    atomic_uint references;
    size_t size;
    alignas(max_align_t) uint8_t bytes[];
} Track;

typedef struct {
    Track *track; // NULL means the image's
    uint32_t revision;
} Written;

enum { HASH_UNKNOWN, HASH_BEING_STORED, HASH_KNOWN };

struct MediumImage {
    atomic_uint references;
    atomic_uint hash_state;
    ContentHash hash;
    MediumKind kind;
    uint8_t file_format;
    Buffer comment;
    uint32_t revision;
    size_t track_count;
    Track *tracks[];
};

struct Medium {
    MediumImage *image;
    Written *written; // NULL until the first write
    uint32_t revision;
    bool write_protected;
    atomic_size_t written_bytes;
};

static Track *track_retain(Track *track) {
    if (track != NULL) {
        atomic_fetch_add(&track->references, 1);
    }
    return track;
}

static void track_release(Track *track) {
    if (track != NULL && atomic_fetch_sub(&track->references, 1) == 1) {
        free(track);
    }
}

static Track *written_track(const Medium *medium, size_t index) {
    assert(index < medium->image->track_count);
    return medium->written == NULL ? NULL : medium->written[index].track;
}

static Track *current_track(const Medium *medium, size_t index) {
    Track *written = written_track(medium, index);
    return written != NULL ? written : medium->image->tracks[index];
}

static bool make_written_table(Medium *medium) {
    if (medium->written == NULL) {
        medium->written = calloc(medium->image->track_count, sizeof(Written));
    }
    return medium->written != NULL;
}

static MediumImage *image_create(MediumKind kind, size_t track_count, MediumOrigin origin,
                                 Error *error) {
    MediumImage *image = calloc(1, sizeof *image + track_count * sizeof(Track *));
    if (image != NULL) {
        buffer_append(&image->comment, origin.comment, origin.comment_size);
    }
    if (image == NULL || image->comment.failed) {
        free(image);
        (void)error_no_memory(error);
        return NULL;
    }
    atomic_init(&image->references, 1);
    image->kind = kind;
    image->file_format = origin.format;
    image->track_count = track_count;
    return image;
}

void medium_image_release(MediumImage *image) {
    if (image == NULL || atomic_fetch_sub(&image->references, 1) != 1) {
        return;
    }
    for (size_t i = 0; i < image->track_count; i++) {
        track_release(image->tracks[i]);
    }
    buffer_free(&image->comment);
    free(image);
}

Medium *medium_create(MediumImage *image, Error *error) {
    Medium *medium = malloc(sizeof *medium);
    if (medium == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *medium = (Medium){.image = medium_image_retain(image), .revision = image->revision};
    return medium;
}

void medium_destroy(Medium *medium) {
    if (medium == NULL) {
        return;
    }
    for (size_t i = 0; medium->written != NULL && i < medium->image->track_count; i++) {
        track_release(medium->written[i].track);
    }
    free(medium->written);
    medium_image_release(medium->image);
    free(medium);
}

Medium *medium_copy(const Medium *medium, Error *error) {
    Medium *copy = medium_create(medium->image, error);
    if (copy == NULL) {
        return NULL;
    }
    copy->revision = medium->revision;
    copy->written_bytes = medium_written_bytes(medium);
    copy->write_protected = medium->write_protected;
    if (!make_written_table(copy)) {
        medium_destroy(copy);
        (void)error_no_memory(error);
        return NULL;
    }
    for (size_t i = 0; i < medium->image->track_count; i++) {
        copy->written[i] =
            (Written){track_retain(written_track(medium, i)), track_store_written_at(medium, i)};
    }
    return copy;
}

void medium_exchange(Medium *a, Medium *b) {
    const Medium old_a = *a;
    *a = (Medium){b->image, b->written, b->revision, a->write_protected, b->written_bytes};
    *b = (Medium){old_a.image, old_a.written, old_a.revision, b->write_protected,
                  old_a.written_bytes};
}

MediumImage *medium_freeze(const Medium *medium, Error *error) {
    MediumImage *image = image_create(medium->image->kind, medium->image->track_count,
                                      track_store_origin(medium), error);
    if (image == NULL) {
        return NULL;
    }
    image->revision = medium->revision;
    for (size_t i = 0; i < image->track_count; i++) {
        image->tracks[i] = track_retain(current_track(medium, i));
    }
    return image;
}

MediumImage *medium_image(const Medium *medium) {
    return medium->image;
}

MediumImage *medium_image_retain(MediumImage *image) {
    if (image != NULL) {
        atomic_fetch_add(&image->references, 1);
    }
    return image;
}

bool medium_image_shared(const MediumImage *image) {
    return atomic_load(&image->references) > 1;
}

MediumKind medium_image_kind(const MediumImage *image) {
    return image->kind;
}

MediumKind medium_kind(const Medium *medium) {
    return medium->image->kind;
}

uint32_t medium_revision(const Medium *medium) {
    return medium->revision;
}

size_t medium_written_bytes(const Medium *medium) {
    return medium->written_bytes;
}

bool medium_modified(const Medium *medium) {
    return medium->revision != medium->image->revision;
}

void medium_set_write_protected(Medium *medium, bool write_protected) {
    medium->write_protected = write_protected;
}

bool medium_write_protected(const Medium *medium) {
    return medium->write_protected;
}

Medium *track_store_create(MediumKind kind, size_t track_count, MediumOrigin origin, Error *error) {
    MediumImage *image = image_create(kind, track_count, origin, error);
    Medium *medium = image == NULL ? NULL : medium_create(image, error);
    medium_image_release(image);
    return medium;
}

MediumOrigin track_store_origin(const Medium *medium) {
    const MediumImage *image = medium->image;
    return (MediumOrigin){image->file_format, image->comment.bytes, image->comment.size};
}

size_t track_store_count(const Medium *medium) {
    return medium->image->track_count;
}

const void *track_store_read(const Medium *medium, size_t index) {
    const Track *track = current_track(medium, index);
    return track == NULL ? NULL : track->bytes;
}

static void install(Medium *medium, size_t index, Track *track) {
    Track *old = written_track(medium, index);
    medium->written_bytes += track->size - (old != NULL ? old->size : 0);
    track_release(old);
    medium->written[index] = (Written){track, ++medium->revision};
}

// `contents` may be NULL for zeros.
static void *install_new(Medium *medium, size_t index, const void *contents, size_t size) {
    Track *track = make_written_table(medium) ? calloc(1, sizeof *track + size) : NULL;
    if (track == NULL) {
        return NULL;
    }
    atomic_init(&track->references, 1);
    track->size = size;
    if (contents != NULL) {
        memcpy(track->bytes, contents, size);
    }
    install(medium, index, track);
    return track->bytes;
}

void *track_store_edit(Medium *medium, size_t index) {
    Track *written = written_track(medium, index);
    if (written != NULL && atomic_load(&written->references) == 1) {
        medium->written[index].revision = ++medium->revision;
        return written->bytes;
    }
    const Track *shared = current_track(medium, index);
    assert(shared != NULL);
    return install_new(medium, index, shared->bytes, shared->size);
}

void *track_store_replace(Medium *medium, size_t index, size_t size) {
    return install_new(medium, index, NULL, size);
}

void track_store_repeat(Medium *medium, size_t index, size_t source) {
    Track *track = written_track(medium, source);
    assert(track != NULL);
    install(medium, index, track_retain(track));
}

uint32_t track_store_written_at(const Medium *medium, size_t index) {
    return written_track(medium, index) == NULL ? 0 : medium->written[index].revision;
}

bool track_store_put(Medium *medium, size_t index, const void *bytes, size_t size,
                     uint32_t revision) {
    const uint32_t latest = revision > medium->revision ? revision : medium->revision;
    const Track *before = index > 0 ? written_track(medium, index - 1) : NULL;
    if (before != NULL && before->size == size && memcmp(before->bytes, bytes, size) == 0) {
        track_store_repeat(medium, index, index - 1);
    } else if (install_new(medium, index, bytes, size) == NULL) {
        return false;
    }
    medium->written[index].revision = revision;
    medium->revision = latest;
    return true;
}

bool track_store_recall_hash(const MediumImage *image, ContentHash *hash) {
    const bool known = atomic_load(&image->hash_state) == HASH_KNOWN;
    if (known) {
        *hash = image->hash;
    }
    return known;
}

void track_store_remember_hash(MediumImage *image, ContentHash hash) {
    unsigned expected = HASH_UNKNOWN;
    if (atomic_compare_exchange_strong(&image->hash_state, &expected, HASH_BEING_STORED)) {
        image->hash = hash;
        atomic_store(&image->hash_state, HASH_KNOWN);
    }
}
