/* Writes to a file descriptor, through short writes and interruptions. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include "base/buffer.h"

/* False, with errno set, unless every byte was written. */
bool write_all(int file, struct span contents);

#endif
