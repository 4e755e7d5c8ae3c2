#include "client/table.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* A longer cell pushes its own row aside rather than widening every other. */
    WIDEST_COLUMN = 120,
    GAP = 2
};

struct cell {
    char *text;
    size_t width;
};

struct table table_with_heading(const char *const *names, size_t count)
{
    struct table table = {.columns = count};
    for (size_t i = 0; i < count; i++)
        table_add(&table, names[i]);
    return table;
}

void table_add(struct table *table, const char *text)
{
    if (table->count == table->capacity) {
        table->capacity = 2 * table->capacity + 16;
        table->cells = must_resize(table->cells, table->capacity, sizeof *table->cells);
    }
    if (!text || !*text)
        text = "-";
    struct text visible = {0};
    size_t width = text_append_visible(&visible, text, strlen(text), ESCAPE_ALL);
    table->cells[table->count++] = (struct cell){visible.bytes, width};
}

void table_add_fact(struct table *table, const char *name, const char *value)
{
    if (value && *value) {
        table_add(table, name);
        table_add(table, value);
    }
}

void table_print(struct table *table)
{
    AUTO_FREE size_t *widths = must_resize(NULL, table->columns, sizeof *widths);
    memset(widths, 0, table->columns * sizeof *widths);
    for (size_t i = 0; i < table->count; i++) {
        size_t width = table->cells[i].width;
        if (width > widths[i % table->columns] && width <= WIDEST_COLUMN)
            widths[i % table->columns] = width;
    }
    for (size_t i = 0; i < table->count; i++) {
        const struct cell *cell = &table->cells[i];
        size_t column = i % table->columns;
        size_t padding = widths[column] > cell->width ? widths[column] - cell->width : 0;
        if (column + 1 == table->columns)
            puts(cell->text);
        else
            printf("%s%*s", cell->text, (int)(padding + GAP), "");
        free(cell->text);
    }
    free(table->cells);
    *table = (struct table){.columns = table->columns};
}
