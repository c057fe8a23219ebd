// The verbs for classes. The operator stands in for the teacher of any class.
#include "server/control/groups.h"

#include "protocol/array.h"
#include "server/classroom/actions.h"
#include "server/classroom/enrolment.h"
#include "server/classroom/lesson.h"
#include "server/control/class_order.h"

#include <stdlib.h>

static bool enrol(Order *order, const Teaching *teaching, Enrolment *enrolment, Error *error) {
    const Buffer *file = order_input(order, error);
    const char *kind = order_option(order, "kind");
    if (file == NULL || (kind != NULL && (enrolment->kind = enrolment_find_kind(
                                              order->services->catalog, kind, error)) == NULL)) {
        return false;
    }
    ClassList *list = order->state = malloc(sizeof *list);
    if (list == NULL) {
        return error_no_memory(error);
    }
    if (!class_list_parse(file, list, error)) {
        return error_set(error, error->kind, "%s: %s", order_word(order, 2), error->text);
    }
    enrolment->list = list;
    return enrolment_start(teaching, enrolment, class_order_print_passwords, order, error);
}

static bool create(Order *order, Error *error) {
    const char *name = order_option(order, "teacher");
    const User *teacher = name != NULL ? order_user_named(order, name, error) : NULL;
    Enrolment enrolment = {order_word(order, 1), .teacher = teacher != NULL ? teacher->id : 0};
    return (name == NULL || teacher != NULL) &&
           enrol(order, &(Teaching){.services = order->services}, &enrolment, error);
}

static bool add(Order *order, Error *error) {
    Action action;
    return class_order_read(order, 0, &action, error) &&
           enrol(order, &action.teaching, &(Enrolment){0}, error);
}

static bool admit(Order *order, Error *error) {
    Action action;
    const User *user = order_user(order, 2, error);
    return class_order_read(order, 0, &action, error) && user != NULL &&
           teaching_admit(&action.teaching, user, order_finish, order, error);
}

static bool remove_student(Order *order, Error *error) {
    Action action;
    return class_order_read(order, 2, &action, error) &&
           teaching_remove_student(&action.teaching, action.student, order_finish, order, error);
}

static bool delete_class(Order *order, Error *error) {
    Action action;
    return class_order_read(order, 0, &action, error) &&
           teaching_delete_class(&action.teaching, order_finish, order, error);
}

static bool passwords(Order *order, Error *error) {
    Action action;
    if (!class_order_read(order, 2, &action, error)) {
        return false;
    }
    action.on_done = class_order_print_passwords;
    return action_new_password(&action, error);
}

static bool list(Order *order, Error *error) {
    (void)error;
    const Directory *directory = accounts_directory(order->services->accounts);
    for (size_t i = 0; i < directory->class_count; i++) {
        const Class *class = &directory->classes[i];
        const User *teacher = directory_user(directory, class->teacher);
        buffer_printf(&order->output, "%s/", teacher != NULL ? teacher->name.text : "");
        lesson_describe(&(Teaching){order->services, .class_id = class->id}, &order->output);
        buffer_append_byte(&order->output, '\n');
    }
    order_finish(order, NULL);
    return true;
}

static bool hand_out(Order *order, Error *error) {
    Action action;
    const Buffer *file = order_input(order, error);
    return file != NULL && class_order_read(order, 3, &action, error) &&
           action_hand_out(&action, order_word(order, 2), file, error);
}

static bool collect(Order *order, Error *error) {
    Action action;
    return class_order_read(order, 4, &action, error) &&
           action_collect(&action, order_word(order, 2), false, error);
}

static bool snapshot(Order *order, Error *error) {
    Action action;
    return class_order_read(order, 0, &action, error) &&
           action_take_snapshot(&action, order_option(order, "from"), error);
}

static bool reset(Order *order, Error *error) {
    Action action;
    return class_order_read(order, 2, &action, error) && action_reset(&action, error);
}

static const ControlVerb verbs[] = {
    {"class create", "CLASS LIST [--teacher USER] [--kind KIND]",
     "from a CSV file; prints the first passwords", 2, 2, .options = {"teacher=", "kind="},
     .input_word = 2, .run = create},
    {"class add", "CLASS LIST [--kind KIND]", "add those who are not in it yet", 2, 2,
     .options = {"kind="}, .input_word = 2, .run = add},
    {"class admit", "CLASS USER", "move a student in, or give it to a teacher", 2, 2, .run = admit},
    {"class remove", "CLASS STUDENT", "take one out; account and machines stay", 2, 2,
     .run = remove_student},
    {"class delete", "CLASS", "accounts and machines stay", 1, 1, .run = delete_class},
    {"class passwords", "CLASS [STUDENT]", "new ones, for one or for all unused ones", 1, 2,
     .run = passwords},
    {"class list", "", "list the classes", 0, 0, .run = list},
    {"class hand-out", "CLASS FILE [STUDENT]", "put a file on drive A or the tape", 2, 3,
     .input_word = 2, .run = hand_out},
    {"class collect", "CLASS PATTERN FOLDER [STUDENT] [--force]",
     "copy files to a folder for each student", 3, 4, .options = {"force"}, .destination_word = 3,
     .run = collect},
    {"class snapshot", "CLASS [--from MACHINE]", "take the lesson's snapshot", 1, 1,
     .options = {"from="}, .run = snapshot},
    {"class reset", "CLASS [STUDENT]", "go back to it, disks and all", 1, 2, .run = reset},
};

const VerbGroup class_verbs = {"Classes", verbs, ARRAY_LENGTH(verbs)};
