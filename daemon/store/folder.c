#include "store/folder.h"

#include "base/file.h"
#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    PRIVATE_FOLDER_MODE = 0700
};

bool fail_file(struct fault *fault, const char *action, const char *path)
{
    char reason[128];
    return fail(fault, ERROR_STORAGE, "Cannot %s %s: %s.", action, path,
                strerror_r(errno, reason, sizeof reason));
}

static bool make_folders(const char *path, struct fault *fault)
{
    AUTO_FREE char *prefix = strdup(path);
    if (!prefix)
        return fail_memory(fault);
    for (char *slash = strchr(prefix, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(prefix, PRIVATE_FOLDER_MODE); /* the last one reports whatever is wrong */
        *slash = '/';
    }
    return mkdir(path, PRIVATE_FOLDER_MODE) == 0 || errno == EEXIST ||
           fail_file(fault, "create the state folder", path);
}

bool folder_lock(int folder)
{
    return flock(folder, LOCK_EX | LOCK_NB) == 0;
}

int folder_open(const char *path, enum store_mode mode, struct fault *fault)
{
    if (mode == STORE_SERVE && !make_folders(path, fault))
        return -1;
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) {
        fail_file(fault, "open the state folder", path);
        return -1;
    }
    if (mode == STORE_VISIT || folder_lock(folder))
        return folder;
    if (errno == EWOULDBLOCK)
        fault_set(
            fault, ERROR_CONFLICT, NULL,
            "Another hushpickd is already using the state folder %s, and holds its lock. Stop that one, or "
            "choose another folder with --state-dir.",
            path);
    else
        fail_file(fault, "lock the state folder", path);
    close(folder);
    return -1;
}

/* A file that root writes during maintenance belongs to whoever owns the folder. */
static bool hand_over(int folder, int file)
{
    struct stat status;
    return geteuid() != 0 || (fstat(folder, &status) == 0 && fchown(file, status.st_uid, status.st_gid) == 0);
}

bool folder_replace_file(int folder, const char *name, struct span contents, struct fault *fault)
{
    char draft[NAME_MAX];
    snprintf(draft, sizeof draft, "%s.new", name);
    unlinkat(folder, draft, 0);
    int file = openat(folder, draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, PRIVATE_FILE_MODE);
    if (file < 0)
        return fail_file(fault, "write", name);
    bool written = (hand_over(folder, file) && write_all(file, contents) && fsync(file) == 0 &&
                    renameat(folder, draft, folder, name) == 0 && fsync(folder) == 0) ||
                   fail_file(fault, "write", name);
    close(file);
    if (!written)
        unlinkat(folder, draft, 0);
    return written;
}
