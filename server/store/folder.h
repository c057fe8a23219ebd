// The state folder: where it is by default, who may use it, and what is in it.
#pragma once

#include "protocol/error.h"

#include <limits.h>
#include <stdbool.h>
#include <sys/un.h>

#define STATE_FILE "state.sqlite"
#define STATE_SOCKET "control"
#define STATE_COLLECTED "collected" // the folder for the files that teachers collect

typedef struct {
    char text[PATH_MAX];
} Path;

// $XDG_STATE_HOME/p2000, or else ~/.local/state/p2000.
bool folder_default(Path *path, Error *error);

bool folder_join(const char *folder, const char *name, Path *path, Error *error);

// Makes the folder and its parents, for their owner alone, if they are missing.
bool folder_make(const char *path, Error *error);

// Makes the folder and takes it for this process. Returns a descriptor that holds it until it is
// closed or the process dies, or -1.
int folder_claim(const char *path, Error *error);

// Makes a file for its owner alone, with these flags of open(2) too. SQLite would make one that all
// can read, and gives its other files the permissions of that.
bool folder_make_private_file(const char *path, int flags, Error *error);

// The socket's address by way of an open folder, so that a path of any length will do.
struct sockaddr_un folder_socket_address(int folder);
