/* Files compiled into the program, so that it needs none beside it. scripts/embed.py writes the tables. */
#ifndef BASE_EMBEDDED_H
#define BASE_EMBEDDED_H

#include <stddef.h>

struct embedded_file {
    const char *name; /* a relative path */
    const char *content_type;
    const char *etag;  /* a digest of the bytes, in double quotes */
    const char *bytes; /* followed by a NUL */
    size_t size;       /* without that NUL */
};

struct embedded_files {
    const struct embedded_file *files; /* in the order of their names */
    size_t count;
};

/* NULL if there is none of that name. */
const struct embedded_file *embedded_find(const struct embedded_files *table, const char *name);

#endif
