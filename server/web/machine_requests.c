// What a terminal has in its menu: reset, speed, media, snapshots and sharing.
#include "server/web/request.h"

#include "protocol/json_writer.h"
#include "server/registry/snapshots.h"
#include "server/session/menu.h"
#include "server/session/sharing.h"

#include <string.h>

static Hosted *machine_of(const Request *request) {
    return request->visit->seat.hosted;
}

static bool reset(Request *request, Error *error) {
    (void)error;
    hosted_reset(machine_of(request));
    return true;
}

static bool set_speed(Request *request, Error *error) {
    uint64_t speed;
    if (!web_request_number(&request->fields, "speed", UINT16_MAX, &speed, error)) {
        return false;
    }
    if (!menu_offers_speed((double)speed)) {
        return error_set(error, ERROR_BAD_INPUT, "that speed is not on offer");
    }
    hosted_set_speed(machine_of(request), (double)speed);
    return true;
}

static bool choose_medium(const Request *request, MediaSlot drive, const ShelfDisk **disk,
                          Error *error) {
    Shelf *shelf = hosted_shelf(machine_of(request));
    const char *name = web_request_line(&request->fields, "medium", error);
    uint64_t number;
    *disk = NULL;
    if (name == NULL || strcmp(name, MEDIUM_NONE) == 0) {
        return name != NULL;
    }
    if (strcmp(name, MEDIUM_BLANK) == 0) {
        *disk = shelf_add_blank(shelf, drive);
        return *disk != NULL ||
               error_set(error, ERROR_BAD_INPUT, "the machine has no room for another");
    }
    if (!web_request_number(&request->fields, "medium", UINT32_MAX, &number, error)) {
        return false;
    }
    for (size_t i = 0; (*disk = shelf_choice(shelf, drive, i)) != NULL; i++) {
        if ((*disk)->number == number) {
            return true;
        }
    }
    return error_set(error, ERROR_BAD_INPUT, "the machine has no such medium for that drive");
}

static bool insert(Request *request, Error *error) {
    MediaSlot drive;
    const ShelfDisk *disk;
    if (!request_drive(request, true, &drive, error) ||
        !choose_medium(request, drive, &disk, error)) {
        return false;
    }
    shelf_insert(hosted_shelf(machine_of(request)), drive, disk);
    hosted_load_drives(machine_of(request));
    return true;
}

static Shelf *shelf_with_tape(const Request *request, Error *error) {
    Shelf *shelf = hosted_shelf(machine_of(request));
    if (shelf_disk_in(shelf, SLOT_TAPE) == NULL) {
        error_format(error, ERROR_BAD_INPUT, "no tape is in the drive");
        return NULL;
    }
    return shelf;
}

static bool turn_tape(Request *request, Error *error) {
    Shelf *shelf = shelf_with_tape(request, error);
    if (shelf != NULL) {
        shelf_turn_tape(shelf);
        hosted_load_drives(machine_of(request));
    }
    return shelf != NULL;
}

static bool protect_tape(Request *request, Error *error) {
    Shelf *shelf = shelf_with_tape(request, error);
    if (shelf != NULL) {
        shelf_protect_tape(shelf, web_request_flag(&request->fields, "on"));
        hosted_load_drives(machine_of(request));
    }
    return shelf != NULL;
}

static Registry *registry_of(const Request *request) {
    return request->tab->web->services->registry;
}

static void on_listed(void *context, const SnapshotEntry *entries, size_t count,
                      const Error *failure) {
    Buffer *json = &((Request *)context)->answer;
    json_open(json, "snapshots", '[');
    for (size_t i = 0; i < count; i++) {
        json_open(json, NULL, '{');
        json_text(json, "label", entries[i].label);
        json_integer(json, "taken", entries[i].taken);
        json_close(json, '}');
    }
    json_close(json, ']');
    request_resume(context, failure);
}

static bool list_snapshots(Request *request, Error *error) {
    return request_await(request,
                         registry_list_snapshots(registry_of(request), request->visit->machine,
                                                 on_listed, request, error));
}

typedef bool SnapshotWork(Registry *registry, const char *name, const char *label,
                          Completion *on_done, void *context, Error *error);

static bool with_label(Request *request, SnapshotWork *work, Error *error) {
    const char *label = web_request_line(&request->fields, "label", error);
    return label != NULL &&
           request_await(request, work(registry_of(request), request->visit->machine, label,
                                       request_resume, request, error));
}

static bool restore_own(Registry *registry, const char *name, const char *label,
                        Completion *on_done, void *context, Error *error) {
    return registry_restore(registry, name, name, label, on_done, context, error);
}

static bool take_snapshot(Request *request, Error *error) {
    return with_label(request, registry_snapshot, error);
}

static bool restore(Request *request, Error *error) {
    return with_label(request, restore_own, error);
}

static bool delete_snapshot(Request *request, Error *error) {
    return with_label(request, registry_delete_snapshot, error);
}

static bool share(Request *request, Error *error) {
    const char *user = web_request_line(&request->fields, "user", error);
    const char *name = user != NULL ? web_request_line(&request->fields, "access", error) : NULL;
    for (Access access = ACCESS_NONE; name != NULL && access <= ACCESS_TYPE; access++) {
        if (strcmp(name, access_name(access)) == 0) {
            sharing_set(request->visit, directory_user_named(visit_directory(request->visit), user),
                        access, NULL);
            return true;
        }
    }
    return name != NULL && error_set(error, ERROR_BAD_INPUT, "access is watch, type or none");
}

const RequestKind machine_requests[] = {
    {"reset", FOR_TYPIST, .run = reset},
    {"speed", FOR_TYPIST, .run = set_speed},
    {"insert", FOR_TYPIST, .run = insert},
    {"turn-tape", FOR_TYPIST, .run = turn_tape},
    {"protect-tape", FOR_TYPIST, .run = protect_tape},
    {"snapshots", FOR_OWNER, .run = list_snapshots},
    {"snapshot", FOR_OWNER, .run = take_snapshot},
    {"restore", FOR_OWNER, .run = restore},
    {"delete-snapshot", FOR_OWNER, .run = delete_snapshot},
    {"share", FOR_OWNER, .run = share},
    {0},
};
