#include "server/accounts/directory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *role_name(Role role) {
    static const char *const names[ROLE_COUNT] = {"student", "teacher", "admin"};
    return names[role];
}

bool role_parse(const char *text, Role *role, Error *error) {
    for (Role each = 0; each < ROLE_COUNT; each++) {
        if (strcasecmp(text, role_name(each)) == 0) {
            *role = each;
            return true;
        }
    }
    return error_set(error, ERROR_BAD_INPUT, "a role is student, teacher or admin, not '%s'", text);
}

#define COPY_TEXT(field, query, column)                                                            \
    snprintf(field, sizeof(field), "%s", query_text(query, column))

static bool read_user(void *row, Query *query, Error *error) {
    User *user = row;
    *user = (User){.id = query_integer(query, 0), .first_password = query_integer(query, 1) != 0};
    COPY_TEXT(user->name.text, query, 2);
    COPY_TEXT(user->name.key, query, 3);
    COPY_TEXT(user->full_name, query, 4);
    COPY_TEXT(user->password_hash.text, query, 5);
    COPY_TEXT(user->moved_to, query, 8);
    user->class_id = query_integer(query, 7);
    return role_parse(query_text(query, 6), &user->role, error);
}

static bool read_class(void *row, Query *query, Error *error) {
    (void)error;
    Class *class = row;
    *class = (Class){.id = query_integer(query, 0),
                     .teacher = query_integer(query, 1),
                     .has_lesson = !query_is_null(query, 2),
                     .lesson_machine = query_integer(query, 2)};
    COPY_TEXT(class->name, query, 3);
    COPY_TEXT(class->kind, query, 4);
    return true;
}

static bool read_machine(void *row, Query *query, Error *error) {
    ListedMachine *machine = row;
    MachineOptions options = options_defaults();
    const bool known = options_set(&options, "model", query_text(query, 3), error);
    *machine = (ListedMachine){
        .id = query_integer(query, 0), .owner = query_integer(query, 1), .model = options.model};
    COPY_TEXT(machine->name, query, 2);
    return known;
}

static bool read_share(void *row, Query *query, Error *error) {
    (void)error;
    *(Share *)row =
        (Share){query_integer(query, 0), query_integer(query, 1), query_integer(query, 2) != 0};
    return true;
}

// Returns an array of the rows, which is not NULL even if it is empty; or NULL.
static void *load_rows(Database *database, const char *sql,
                       bool (*read)(void *row, Query *query, Error *error), size_t row_size,
                       size_t *count, Error *error) {
    Query *query = database_query(database, sql, NULL, 0);
    char *rows = NULL;
    size_t capacity = 0;
    for (*count = 0;; ++*count) {
        if (*count == capacity) {
            capacity = 2 * capacity + 1;
            char *larger = reallocarray(rows, capacity, row_size);
            if (larger == NULL) {
                (void)error_no_memory(error);
                break;
            }
            rows = larger;
        }
        if (!query_next(database, query)) {
            return rows;
        }
        if (!read(rows + *count * row_size, query, error)) {
            break;
        }
    }
    free(rows);
    return NULL;
}

bool directory_load(Directory *directory, Database *database, Error *error) {
    directory->machine_changes = directory_machine_changes(database);
    directory->users = load_rows(database,
                                 "SELECT id, first_password, name, name_key, full_name, "
                                 "password_hash, role, class, moved_to FROM users ORDER BY id",
                                 read_user, sizeof(User), &directory->user_count, error);
    directory->machines =
        load_rows(database, "SELECT id, owner, name, model FROM machines ORDER BY name",
                  read_machine, sizeof(ListedMachine), &directory->machine_count, error);
    directory->shares =
        load_rows(database, "SELECT machine, user, may_type FROM shares ORDER BY machine, user",
                  read_share, sizeof(Share), &directory->share_count, error);
    directory->classes = load_rows(
        database, "SELECT id, teacher, lesson_machine, name, kind FROM classes ORDER BY id",
        read_class, sizeof(Class), &directory->class_count, error);
    return directory->users != NULL && directory->machines != NULL && directory->shares != NULL &&
           directory->classes != NULL;
}

void directory_free(Directory *directory) {
    free(directory->users);
    free(directory->machines);
    free(directory->shares);
    free(directory->classes);
    *directory = (Directory){0};
}

// Those ever made, and those of them that are gone.
int64_t directory_machine_changes(Database *database) {
    return database_integer(database,
                            "SELECT 2 * seq - (SELECT count(*) FROM machines) "
                            "FROM sqlite_sequence WHERE name = 'machines'",
                            NULL, 0);
}

static int compare(int64_t left, int64_t right) {
    return (left > right) - (left < right);
}

static int compare_user(const void *id, const void *user) {
    return compare(*(const int64_t *)id, ((const User *)user)->id);
}

static int compare_class(const void *id, const void *class) {
    return compare(*(const int64_t *)id, ((const Class *)class)->id);
}

static int compare_machine(const void *name, const void *machine) {
    return strcasecmp(name, ((const ListedMachine *)machine)->name);
}

static int compare_share(const void *wanted, const void *row) {
    const Share *left = wanted;
    const Share *right = row;
    return left->machine != right->machine ? compare(left->machine, right->machine)
                                           : compare(left->user, right->user);
}

const User *directory_user(const Directory *directory, int64_t id) {
    return bsearch(&id, directory->users, directory->user_count, sizeof(User), compare_user);
}

const User *directory_user_named(const Directory *directory, const char *name) {
    UserName wanted;
    if (!name_parse(name, &wanted, &(Error){0})) {
        return NULL;
    }
    for (size_t i = 0; i < directory->user_count; i++) {
        if (strcmp(directory->users[i].name.key, wanted.key) == 0) {
            return &directory->users[i];
        }
    }
    return NULL;
}

const ListedMachine *directory_machine(const Directory *directory, const char *name) {
    return bsearch(name, directory->machines, directory->machine_count, sizeof(ListedMachine),
                   compare_machine);
}

const Class *directory_class(const Directory *directory, int64_t id) {
    return bsearch(&id, directory->classes, directory->class_count, sizeof(Class), compare_class);
}

const Share *directory_share(const Directory *directory, int64_t machine, int64_t user) {
    return bsearch(&(Share){.machine = machine, .user = user}, directory->shares,
                   directory->share_count, sizeof(Share), compare_share);
}

size_t directory_count_machines(const Directory *directory, int64_t owner) {
    size_t count = 0;
    for (size_t i = 0; i < directory->machine_count; i++) {
        count += directory->machines[i].owner == owner;
    }
    return count;
}

void directory_name_new_machine(const Directory *directory, const User *owner,
                                char name[REGISTRY_NAME_SIZE]) {
    snprintf(name, REGISTRY_NAME_SIZE, "%s", owner->name.text);
    for (unsigned number = 2; directory_machine(directory, name) != NULL; number++) {
        snprintf(name, REGISTRY_NAME_SIZE, "%s-%u", owner->name.text, number);
    }
}
