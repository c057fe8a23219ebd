// Who there is and whose each machine is: a copy of those tables of the state file, so that the
// loop can answer at once. It never changes; a newer one replaces it.
#pragma once

#include "server/accounts/name.h"
#include "server/accounts/password.h"
#include "server/registry/registry.h"

typedef enum { ROLE_STUDENT, ROLE_TEACHER, ROLE_ADMIN, ROLE_COUNT } Role;

enum { FULL_NAME_SIZE = 129, DESTINATION_SIZE = 129 };

typedef struct {
    int64_t id; // never 0, and never used twice
    UserName name;
    char full_name[FULL_NAME_SIZE];
    Role role;
    PasswordHash password_hash;
    bool first_password;             // somebody else knows it, so it must be changed
    int64_t class_id;                // 0 for none
    char moved_to[DESTINATION_SIZE]; // where they are to call instead; usually empty
} User;

typedef struct {
    int64_t id;
    char name[REGISTRY_NAME_SIZE];
    int64_t teacher; // 0 for none
    char kind[256];  // the title of its students' kind of machine
    bool has_lesson;
    int64_t lesson_machine; // that has the lesson's snapshot; 0 for each student's own
} Class;

typedef struct {
    int64_t id;
    char name[REGISTRY_NAME_SIZE];
    int64_t owner; // 0 for none
    MachineModel model;
} ListedMachine;

typedef struct {
    int64_t machine;
    int64_t user;
    bool may_type;
} Share;

typedef struct {
    User *users; // by id
    size_t user_count;
    ListedMachine *machines; // by name
    size_t machine_count;
    Share *shares; // by machine, then user
    size_t share_count;
    Class *classes; // by id
    size_t class_count;
    int64_t machine_changes; // see directory_machine_changes
} Directory;

// For a store job. The directory must be zeroed, and freed even after a failure.
bool directory_load(Directory *directory, Database *database, Error *error);
void directory_free(Directory *directory);

// For a store job: a number that rises whenever a machine is made or removed.
int64_t directory_machine_changes(Database *database);

// NULL if there is none. Names are as people type them.
const User *directory_user(const Directory *directory, int64_t id);
const User *directory_user_named(const Directory *directory, const char *name);
const ListedMachine *directory_machine(const Directory *directory, const char *name);
const Class *directory_class(const Directory *directory, int64_t id);
const Share *directory_share(const Directory *directory, int64_t machine, int64_t user);

size_t directory_count_machines(const Directory *directory, int64_t owner);

// The owner's name, with a number after it if that is taken.
void directory_name_new_machine(const Directory *directory, const User *owner,
                                char name[REGISTRY_NAME_SIZE]);

const char *role_name(Role role);
bool role_parse(const char *text, Role *role, Error *error);
