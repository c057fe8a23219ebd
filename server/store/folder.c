#include "server/store/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

bool folder_join(const char *folder, const char *name, Path *path, Error *error) {
    // SQLite would take a relative path that starts with "file:" for a URI.
    const int length = snprintf(path->text, sizeof path->text, "%s%s/%s",
                                folder[0] == '/' ? "" : "./", folder, name);
    return (size_t)length < sizeof path->text ||
           error_set(error, ERROR_BAD_INPUT, "the path is too long: %s", folder);
}

bool folder_default(Path *path, Error *error) {
    const char *state_home = getenv("XDG_STATE_HOME");
    if (state_home != NULL && state_home[0] == '/') {
        return folder_join(state_home, "p2000", path, error);
    }
    const char *home = getenv("HOME");
    if (home == NULL || home[0] != '/') {
        return error_set(error, ERROR_BAD_INPUT, "HOME is not set; name a folder with --state");
    }
    return folder_join(home, ".local/state/p2000", path, error);
}

bool folder_make(const char *path, Error *error) {
    Path parent;
    if (path[0] == '\0') {
        return error_set(error, ERROR_BAD_INPUT, "the folder's name is empty");
    }
    if (!folder_join(path, "", &parent, error)) {
        return false;
    }
    for (char *slash = parent.text; (slash = strchr(slash + 1, '/')) != NULL;) {
        struct stat status;
        *slash = '\0';
        if (stat(parent.text, &status) != 0) {
            if (mkdir(parent.text, S_IRWXU) != 0 && errno != EEXIST) {
                return error_set(error, ERROR_BAD_INPUT, "%s: %s", path, strerror(errno));
            }
        } else if (!S_ISDIR(status.st_mode)) {
            return error_set(error, ERROR_BAD_INPUT, "%s: is not a folder", path);
        }
        *slash = '/';
    }
    return true;
}

static bool is_empty(const char *path) {
    DIR *folder = opendir(path);
    size_t entries = 0;
    while (folder != NULL && readdir(folder) != NULL) {
        entries++;
    }
    return folder != NULL && closedir(folder) == 0 && entries <= 2; // "." and ".."
}

int folder_claim(const char *path, Error *error) {
    if (!folder_make(path, error)) {
        return -1;
    }
    const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0 && flock(folder, LOCK_EX | LOCK_NB) == 0) {
        if (is_empty(path)) { // otherwise it may have other uses, and our files are private anyway
            fchmod(folder, S_IRWXU);
        }
        return folder;
    }
    error_format(error, ERROR_BAD_INPUT, "%s: %s", path,
                 errno == EWOULDBLOCK ? "is in use by another server" : strerror(errno));
    if (folder >= 0) {
        close(folder);
    }
    return -1;
}

struct sockaddr_un folder_socket_address(int folder) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "/proc/self/fd/%d/" STATE_SOCKET, folder);
    return address;
}

bool folder_make_private_file(const char *path, int flags, Error *error) {
    const int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC | flags, S_IRUSR | S_IWUSR);
    return (file >= 0 && close(file) == 0) ||
           error_set(error, ERROR_BAD_INPUT, "%s: %s", path, strerror(errno));
}
