#include "server/web/request.h"

#include "server/registry/files.h"
#include "server/session/class/classes.h"

static bool refuse(Error *error, const char *cause) {
    return error_set(error, ERROR_BAD_INPUT, "%s", cause);
}

static bool check_access(const Visit *visit, Access needed, Error *error) {
    return (visit->seat.hosted != NULL || refuse(error, "you are not at a machine")) &&
           (visit->access >= needed ||
            refuse(error, visit->access == ACCESS_WATCH ? "you may only watch this machine"
                                                        : "that is for a machine's owner"));
}

bool request_check_asker(const Request *request, Error *error) {
    Tab *tab = request->tab;
    const Asker asker = request->kind->asker;
    Visit *visit = &tab->visit;
    visit_update(visit); // for how the lesson stands by now
    if (attendance_locks(visit) && asker != FOR_STUDENT) {
        return refuse(error, "that must wait until your teacher lets you work again");
    }
    switch (asker) {
    case FOR_LOBBY:
        return (visit->credential.user == 0 && visit->seat.hosted == NULL &&
                visit->bbs_call == NULL && !visit->ended) ||
               refuse(error, "that is for the lobby");
    case FOR_PASSWORD:
        return visit->credential.user != 0 || refuse(error, "you are not logged in");
    case FOR_STUDENT:
    case FOR_USER:
        return tab_is_logged_in(tab) || refuse(error, "you are not logged in");
    case FOR_WATCHER:
        return check_access(visit, ACCESS_WATCH, error);
    case FOR_TYPIST:
        return check_access(visit, ACCESS_TYPE, error);
    case FOR_OWNER:
        return check_access(visit, ACCESS_MANAGE, error);
    case FOR_TEACHER:
        return classes_offered(visit) || refuse(error, "that is for teachers");
    default:
        return tab->podium != NULL || refuse(error, "no class is open");
    }
}

const MachineKind *request_kind(const Request *request, Error *error) {
    const Catalog *catalog = request->tab->web->services->catalog;
    uint64_t index;
    return web_request_number(&request->fields, "kind", catalog->kind_count - 1, &index, error)
               ? &catalog->kinds[index]
               : NULL;
}

bool request_drive(const Request *request, bool needed, MediaSlot *drive, Error *error) {
    *drive = DEFAULT_DRIVE;
    if (!needed && web_request_find(&request->fields, "drive") == NULL) {
        return true;
    }
    const char *name = web_request_line(&request->fields, "drive", error);
    return name != NULL && media_slot_parse(name, drive, error) &&
           (shelf_has_drive(hosted_shelf(request->visit->seat.hosted), *drive) ||
            error_set(error, ERROR_BAD_INPUT, "this machine has no %s", name));
}
