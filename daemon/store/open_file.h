/* Lets SQLite write a database into a file that is already open, and that need not have a name. */
#ifndef STORE_OPEN_FILE_H
#define STORE_OPEN_FILE_H

#include <sqlite3.h>

/* Copies one snapshot of `from` into the empty file, and runs `script` on the copy, with no journal, no lock
 * and no sync. Gives SQLite's result. One thread at a time. */
int open_file_copy(sqlite3 *from, int file, const char *script);

#endif
