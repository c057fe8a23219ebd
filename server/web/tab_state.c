#include "server/web/tab_state.h"

#include "machine/media/tape/cas.h"
#include "protocol/json_writer.h"
#include "server/session/class/classes.h"
#include "server/web/bbs_state.h"
#include "server/web/podium.h"

static const char *view_of(const Tab *tab) {
    const Visit *visit = &tab->visit;
    if (tab->podium != NULL) {
        return "class";
    }
    if (visit->seat.hosted != NULL) {
        return "machine";
    }
    if (visit->credential.user == 0) {
        return visit->bbs_call != NULL ? "bbs" : "lobby";
    }
    return tab_is_logged_in(tab) ? "home" : "first-password";
}

static const char *name_of(const Directory *directory, int64_t id) {
    const User *user = directory_user(directory, id);
    return user != NULL ? user->name.text : "";
}

static void write_offer(const Services *services, Buffer *json) {
    const Catalog *catalog = services->catalog;
    json_flag(json, "guests", services->config->guests);
    json_flag(json, "accounts", services->accounts != NULL && catalog->has_lobby);
    json_open(json, "kinds", '[');
    for (size_t i = 0; i < catalog->kind_count; i++) {
        const MachineKind *kind = &catalog->kinds[i];
        json_open(json, NULL, '{');
        json_text(json, "title", kind->title != NULL ? kind->title : "");
        json_text(json, "detail", kind->detail != NULL ? kind->detail : "");
        json_text(json, "model", registry_model_name(blueprint_options(kind->blueprint)->model));
        json_close(json, '}');
    }
    json_close(json, ']');
}

static void write_user(const User *user, Buffer *json) {
    if (user == NULL) {
        json_null(json, "user");
        return;
    }
    json_open(json, "user", '{');
    json_text(json, "name", user->name.text);
    json_text(json, "fullName", user->full_name);
    json_text(json, "role", role_name(user->role));
    json_close(json, '}');
}

static void write_machines(const Visit *visit, Buffer *json) {
    const Directory *directory = visit_directory(visit);
    const User *user = visit_user(visit);
    for (size_t i = 0; i < directory->machine_count; i++) {
        const ListedMachine *machine = &directory->machines[i];
        const Access access = permission_on_machine(directory, user, machine);
        if (access != ACCESS_NONE) {
            json_open(json, NULL, '{');
            json_text(json, "name", machine->name);
            json_text(json, "model", registry_model_name(machine->model));
            json_text(json, "owner", name_of(directory, machine->owner));
            json_text(json, "access", access_name(access));
            json_close(json, '}');
        }
    }
}

static const char *kind_name(MediumKind kind) {
    if (kind == MEDIUM_HARD_DISK) {
        return "hard-disk";
    }
    return kind == MEDIUM_TAPE ? "tape" : "floppy";
}

static void write_shelf(const Shelf *shelf, Buffer *json) {
    json_open(json, "drives", '[');
    for (MediaSlot drive = 0; drive < SLOT_COUNT; drive++) {
        if (!shelf_has_drive(shelf, drive)) {
            continue;
        }
        const ShelfDisk *disk = shelf_disk_in(shelf, drive);
        json_open(json, NULL, '{');
        json_text(json, "name", media_slot_name(drive));
        json_text(json, "kind", kind_name(media_slot_kind(shelf->model, drive)));
        if (disk != NULL) {
            json_integer(json, "medium", disk->number);
        } else {
            json_null(json, "medium");
        }
        json_close(json, '}');
    }
    json_close(json, ']');
    json_open(json, "media", '[');
    for (const ShelfDisk *disk = shelf->disks; disk < shelf->disks + shelf->disk_count; disk++) {
        json_open(json, NULL, '{');
        json_integer(json, "number", disk->number);
        json_text(json, "kind", kind_name(disk->kind));
        json_text(json, "label", disk->label);
        json_flag(json, "protected", disk->write_protected);
        json_close(json, '}');
    }
    json_close(json, ']');
    json_text(json, "tapeSide", (char[]){cas_side_letter(shelf->drives.tape_side), '\0'});
}

static void write_shares(const Visit *visit, Buffer *json) {
    const Directory *directory = visit_directory(visit);
    for (size_t i = 0; i < directory->share_count; i++) {
        const Share *share = &directory->shares[i];
        if (share->machine == visit->machine_id) {
            json_open(json, NULL, '{');
            json_text(json, "user", name_of(directory, share->user));
            json_text(json, "access", access_name(share->may_type ? ACCESS_TYPE : ACCESS_WATCH));
            json_close(json, '}');
        }
    }
}

void tab_state_write_machine(const Tab *tab, Buffer *json) {
    const Visit *visit = &tab->visit;
    Hosted *hosted = visit->seat.hosted;
    if (hosted == NULL) {
        json_null(json, "machine");
        return;
    }
    json_open(json, "machine", '{');
    json_text(json, "name", visit->machine);
    json_text(json, "model", registry_model_name(hosted_model(hosted)));
    json_text(json, "access", access_name(visit->access));
    json_real(json, "speed", hosted_speed(hosted));
    json_integer(json, "printed", (int64_t)channel_size(hosted_printout(hosted)));
    write_shelf(hosted_shelf(hosted), json);
    json_open(json, "shares", '[');
    if (visit->access == ACCESS_MANAGE) {
        write_shares(visit, json);
    }
    json_close(json, ']');
    json_close(json, '}');
}

static void write_screen(Visit *visit, Buffer *json) {
    const Seat *seat = visit_seat_in_view(visit);
    if (seat == NULL) {
        json_null(json, "screen");
        return;
    }
    json_open(json, "screen", '{');
    json_text(json, "model", registry_model_name(hosted_model(seat->hosted)));
    json_flag(json, "keys", seat->may_type && !attendance_locks(visit));
    json_close(json, '}');
}

static void write_lesson(const Tab *tab, Buffer *json) {
    static const char *const attentions[] = {[ATTENTION_NONE] = "none",
                                             [ATTENTION_WATCHING] = "watching",
                                             [ATTENTION_TYPING] = "typing"};
    const Visit *visit = &tab->visit;
    if (!tab_is_logged_in(tab) || student_class(visit_user(visit)) == 0) {
        json_null(json, "lesson");
        return;
    }
    const Standing standing =
        lesson_standing(tab->web->services->classroom, visit->credential.user);
    json_open(json, "lesson", '{');
    json_integer(json, "hand", standing.hand);
    json_flag(json, "frozen", standing.frozen);
    json_text(json, "attention", attentions[standing.attention]);
    json_flag(json, "onShow", standing.on_show);
    json_flag(json, "showing", standing.shown[0] != '\0');
    json_flag(json, "locked", standing.locked);
    json_integer(json, "unread", (int64_t)standing.unread);
    json_text(json, "message", standing.message);
    json_close(json, '}');
}

static void write_classes(const Visit *visit, Buffer *json) {
    if (!classes_offered(visit)) {
        json_null(json, "classes");
        return;
    }
    const Directory *directory = visit_directory(visit);
    const Teaching teaching = attendance_teaching(visit, 0);
    json_open(json, "classes", '[');
    for (size_t i = 0; i < directory->class_count; i++) {
        const Class *class = &directory->classes[i];
        if (teaching_covers(&teaching, class)) {
            json_open(json, NULL, '{');
            json_integer(json, "id", class->id);
            json_text(json, "name", class->name);
            json_text(json, "teacher", name_of(directory, class->teacher));
            json_close(json, '}');
        }
    }
    json_close(json, ']');
}

static void write_students(const Tab *tab, const Teaching *teaching, Buffer *json) {
    Roll roll;
    teaching_call_roll(teaching, &roll);
    json_open(json, "students", '[');
    for (size_t i = 0; i < roll.count; i++) {
        const User *student = roll.students[i];
        const Standing standing = lesson_standing(teaching->services->classroom, student->id);
        json_open(json, NULL, '{');
        json_integer(json, "id", student->id);
        json_text(json, "name", student_name(student));
        json_text(json, "login", student->name.text);
        json_flag(json, "online", standing.online);
        json_integer(json, "hand", standing.hand);
        json_flag(json, "onShow", standing.on_show);
        json_text(json, "trouble", podium_trouble(tab->podium, student->id));
        json_close(json, '}');
    }
    json_close(json, ']');
}

static void write_class(const Tab *tab, Buffer *json) {
    const Teaching teaching = attendance_teaching(&tab->visit, tab->class_id);
    const Class *class = tab->class_id != 0 ? teaching_class(&teaching, &(Error){0}) : NULL;
    if (class == NULL) {
        json_null(json, "class");
        return;
    }
    const Overview overview = lesson_overview(&teaching);
    const Look *look = attendance_current_look(&tab->visit);
    json_open(json, "class", '{');
    json_integer(json, "id", class->id);
    json_text(json, "name", class->name);
    json_flag(json, "open", tab->podium != NULL);
    json_flag(json, "frozen", overview.frozen);
    json_text(json, "shown", overview.shown);
    json_flag(json, "hasLesson", class->has_lesson);
    json_integer(json, "watching", look->student);
    json_flag(json, "typing", look->typing);
    write_students(tab, &teaching, json);
    json_close(json, '}');
}

void tab_state_write(Tab *tab, Buffer *json) {
    Visit *visit = &tab->visit;
    json_text(json, "view", view_of(tab));
    write_offer(tab->web->services, json);
    write_user(visit_user(visit), json);
    json_open(json, "machines", '[');
    if (tab_is_logged_in(tab)) {
        write_machines(visit, json);
    }
    json_close(json, ']');
    tab_state_write_machine(tab, json);
    write_screen(visit, json);
    write_lesson(tab, json);
    write_classes(visit, json);
    write_class(tab, json);
    bbs_state_write(visit, json);
}
