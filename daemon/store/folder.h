/* The state folder as files: its lock, and private files that appear whole or not at all. */
#ifndef STORE_FOLDER_H
#define STORE_FOLDER_H

#include "base/buffer.h"
#include "store/store.h"

enum {
    PRIVATE_FILE_MODE = 0600
};

/* Gives a descriptor, or -1. To serve, it creates the folder if need be and holds it locked until closed. */
MUST_CHECK int folder_open(const char *path, enum store_mode mode, struct fault *fault);

/* Until the descriptor is closed. False, with errno set, if another process has the lock. */
MUST_CHECK bool folder_lock(int folder);

MUST_CHECK bool folder_replace_file(int folder, const char *name, struct span contents, struct fault *fault);

/* "Cannot <action> <path>: <errno's text>." Returns false. */
bool fail_file(struct fault *fault, const char *action, const char *path);

#endif
