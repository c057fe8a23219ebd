// A teacher's requests. The classroom checks each against who is asking.
#include "server/web/request.h"

#include "protocol/json_writer.h"
#include "server/classroom/actions.h"
#include "server/classroom/enrolment.h"
#include "server/session/class/attendance.h"
#include "server/web/podium.h"

#include <stdio.h>
#include <stdlib.h>

static Teaching teaching_of(const Request *request) {
    return attendance_teaching(request->visit, request->tab->class_id);
}

static bool has(const Request *request, const char *field) {
    return web_request_find(&request->fields, field) != NULL;
}

// 0 if the field is not there.
static bool read_id(const Request *request, const char *field, int64_t *id, Error *error) {
    uint64_t number = 0;
    const bool read = !has(request, field) ||
                      web_request_number(&request->fields, field, UINT32_MAX, &number, error);
    *id = (int64_t)number;
    return read;
}

static void add_files(Request *request, const StudentResult *result) {
    for (size_t i = 0; i < guest_files_count(&result->files); i++) {
        const GuestFile *file = guest_files_at(&result->files, i);
        char path[sizeof result->login + sizeof file->name];
        snprintf(path, sizeof path, "%s/%s", result->login, file->name);
        request_add_download(request, path, &file->contents);
    }
}

static void on_report(void *context, Report *report, const Error *failure) {
    Request *request = context;
    Buffer *json = &request->answer;
    json_open(json, "report", '[');
    for (size_t i = 0; report != NULL && i < report->count; i++) {
        const StudentResult *result = &report->results[i];
        json_open(json, NULL, '{');
        json_text(json, "name", result->name);
        json_text(json, "login", result->login);
        json_flag(json, "failed", result->failed);
        json_text(json, "note", result->note.text);
        json_text(json, "password", result->password.text);
        json_close(json, '}');
        add_files(request, result);
    }
    json_close(json, ']');
    report_free(report);
    request_resume(request, failure);
}

static bool plan(Request *request, Action *action, Error *error) {
    *action = (Action){teaching_of(request), 0, on_report, request};
    return read_id(request, "student", &action->student, error);
}

static bool open_class(Request *request, Error *error) {
    int64_t id;
    if (!read_id(request, "class", &id, error)) {
        return false;
    }
    if (id == 0) {
        visit_close_pages(request->visit);
    }
    return id == 0 || podium_open(request->tab, id, error);
}

// The caller frees it.
static ClassList *parse_list(const Buffer *text, Error *error) {
    ClassList *list = malloc(sizeof *list);
    if (list == NULL ? !error_no_memory(error) : !class_list_parse(text, list, error)) {
        free(list);
        return NULL;
    }
    return list;
}

static bool read_list(Request *request, Error *error) {
    buffer_free(&request->tab->class_list);
    ClassList *list = parse_list(&request->upload, error);
    if (list == NULL) {
        return false;
    }
    json_open(&request->answer, "students", '[');
    for (size_t i = 0; i < list->count; i++) {
        json_text(&request->answer, NULL, list->students[i].name.text);
    }
    json_close(&request->answer, ']');
    free(list);
    request->tab->class_list = request->upload;
    request->upload = (Buffer){0};
    return true;
}

static void on_enrolled(void *context, Report *report, const Error *failure) {
    const Request *request = context;
    if (report != NULL && request->tab != NULL && tab_is_logged_in(request->tab) &&
        has(request, "name")) {
        podium_open(request->tab, report->class_id, &(Error){0});
    }
    on_report(context, report, failure);
}

static bool enrol(Request *request, Error *error) {
    const bool is_new = has(request, "name");
    const Teaching teaching =
        is_new ? attendance_teaching(request->visit, 0) : teaching_of(request);
    Enrolment enrolment = {.teacher = teaching.user};
    if (is_new) {
        enrolment.new_class = web_request_line(&request->fields, "name", error);
        if (enrolment.new_class == NULL) {
            return false;
        }
    } else if (request->tab->podium == NULL) {
        return error_set(error, ERROR_BAD_INPUT, "no class is open");
    }
    if (has(request, "kind")) {
        enrolment.kind = request_kind(request, error);
        if (enrolment.kind == NULL) {
            return false;
        }
    }
    ClassList *list = parse_list(&request->tab->class_list, error);
    enrolment.list = list;
    const bool started =
        list != NULL && enrolment_start(&teaching, &enrolment, on_enrolled, request, error);
    free(list);
    return request_await(request, started);
}

static bool set_wall(Request *request, Error *error) {
    Buffer students = {0};
    const bool done = web_request_list(&request->fields, "students", &students, error) &&
                      podium_set_wall(request->tab->podium, &students, error);
    buffer_free(&students);
    return done;
}

static bool watch(Request *request, Error *error) {
    int64_t student;
    return read_id(request, "student", &student, error) &&
           podium_watch(request->tab->podium, student,
                        web_request_find(&request->fields, "machine"),
                        web_request_flag(&request->fields, "typing"), error);
}

static bool lower_hand(Request *request, Error *error) {
    Action action;
    return plan(request, &action, error) &&
           lesson_lower_hand(&action.teaching, action.student, error);
}

static bool send_message(Request *request, Error *error) {
    Action action;
    const char *text = web_request_line(&request->fields, "text", error);
    return text != NULL && plan(request, &action, error) &&
           lesson_send_message(&action.teaching, action.student, text, error);
}

static bool freeze(Request *request, Error *error) {
    const Teaching teaching = teaching_of(request);
    return lesson_freeze(&teaching, web_request_flag(&request->fields, "on"), error);
}

static bool show(Request *request, Error *error) {
    Action action;
    if (!plan(request, &action, error)) {
        return false;
    }
    if (action.student == 0) {
        return lesson_show(&action.teaching, web_request_find(&request->fields, "machine"), error);
    }
    const ListedMachine *machine = lesson_machine_in_use(&action.teaching, action.student, error);
    return machine != NULL && lesson_show(&action.teaching, machine->name, error);
}

static bool hand_out(Request *request, Error *error) {
    Action action;
    return plan(request, &action, error) &&
           request_await(request,
                         action_hand_out(&action, web_request_find(&request->fields, "name"),
                                         &request->upload, error));
}

static bool hand_out_from(Request *request, Error *error) {
    Action action;
    const char *machine = web_request_line(&request->fields, "machine", error);
    const char *pattern = web_request_line(&request->fields, "pattern", error);
    return machine != NULL && pattern != NULL && plan(request, &action, error) &&
           request_await(request, action_hand_out_from(&action, machine, pattern, error));
}

static bool collect(Request *request, Error *error) {
    Action action;
    const char *pattern = web_request_line(&request->fields, "pattern", error);
    return pattern != NULL && plan(request, &action, error) &&
           request_await(request, action_collect(&action, pattern, false, error));
}

static bool take_snapshot(Request *request, Error *error) {
    const Action action = {teaching_of(request), 0, on_report, request};
    return request_await(
        request,
        action_take_snapshot(&action, web_request_find(&request->fields, "machine"), error));
}

static bool reset(Request *request, Error *error) {
    Action action;
    return plan(request, &action, error) && request_await(request, action_reset(&action, error));
}

static bool new_password(Request *request, Error *error) {
    Action action;
    return plan(request, &action, error) &&
           request_await(request, action_new_password(&action, error));
}

static bool remove_student(Request *request, Error *error) {
    Action action;
    // A look at them would end by itself, but with a notice that reads as this request's failure.
    return plan(request, &action, error) &&
           (attendance_current_look(request->visit)->student != action.student ||
            podium_watch(request->tab->podium, 0, NULL, false, error)) &&
           request_await(request, teaching_remove_student(&action.teaching, action.student,
                                                          request_resume, request, error));
}

static bool delete_class(Request *request, Error *error) {
    const Teaching teaching = teaching_of(request);
    visit_close_pages(request->visit);
    return request_await(request, teaching_delete_class(&teaching, request_resume, request, error));
}

const RequestKind class_requests[] = {
    {"class", FOR_TEACHER, .run = open_class},
    {"read-list", FOR_TEACHER, .run = read_list, .uploads = true},
    {"enrol", FOR_TEACHER, .run = enrol},
    {"wall", FOR_CLASS, .run = set_wall},
    {"watch", FOR_CLASS, .run = watch},
    {"lower-hand", FOR_CLASS, .run = lower_hand},
    {"message", FOR_CLASS, .run = send_message},
    {"freeze", FOR_CLASS, .run = freeze},
    {"show", FOR_CLASS, .run = show},
    {"hand-out", FOR_CLASS, .run = hand_out, .uploads = true},
    {"hand-out-from", FOR_CLASS, .run = hand_out_from},
    {"collect", FOR_CLASS, .run = collect},
    {"lesson-snapshot", FOR_CLASS, .run = take_snapshot},
    {"lesson-reset", FOR_CLASS, .run = reset},
    {"new-password", FOR_CLASS, .run = new_password},
    {"remove-student", FOR_CLASS, .run = remove_student},
    {"delete-class", FOR_CLASS, .run = delete_class},
    {0},
};
