#include "base/embedded.h"

#include <string.h>

const struct embedded_file *embedded_find(const struct embedded_files *table, const char *name)
{
    for (size_t i = 0; i < table->count; i++) {
        if (strcmp(table->files[i].name, name) == 0) {
            return &table->files[i];
        }
    }
    return NULL;
}
