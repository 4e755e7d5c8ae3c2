#include "client/table.h"

#include "proto/csv_cell.h"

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
    struct table table = {.columns = count, .has_heading = true};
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
    if (!text)
        text = "";
    struct text visible = {0};
    size_t width = text_append_visible(&visible, text, strlen(text), ESCAPE_ALL);
    table->cells[table->count++] = (struct cell){visible.bytes, width};
}

void table_take(struct table *table, char *text)
{
    table_add(table, text);
    free(text);
}

void table_add_fact(struct table *table, const char *name, const char *value)
{
    if (value && *value) {
        table_add(table, name);
        table_add(table, value);
    }
}

static void drop_column(struct table *table, size_t column)
{
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++) {
        if (i % table->columns == column)
            free(table->cells[i].text);
        else
            table->cells[kept++] = table->cells[i];
    }
    table->count = kept;
    table->columns--;
}

static void drop_unused_columns(struct table *table)
{
    for (size_t column = table->has_heading ? table->columns : 0; column-- > 0;) {
        struct cell *name = &table->cells[column];
        if (name->text[0] != '?')
            continue;
        memmove(name->text, name->text + 1, strlen(name->text));
        name->width--;
        size_t at = column + table->columns;
        while (at < table->count && !table->cells[at].text[0])
            at += table->columns;
        if (at >= table->count)
            drop_column(table, column);
    }
}

static void free_cells(struct table *table)
{
    for (size_t i = 0; i < table->count; i++)
        free(table->cells[i].text);
    free(table->cells);
    *table = (struct table){.columns = table->columns};
}

void table_print(struct table *table)
{
    drop_unused_columns(table);
    AUTO_FREE size_t *widths = must_resize(NULL, table->columns, sizeof *widths);
    memset(widths, 0, table->columns * sizeof *widths);
    for (size_t i = 0; i < table->count; i++) {
        size_t width = table->cells[i].width;
        if (width > widths[i % table->columns] && width <= WIDEST_COLUMN)
            widths[i % table->columns] = width;
    }
    for (size_t i = 0; i < table->count; i++) {
        const char *text = table->cells[i].text[0] ? table->cells[i].text : "-";
        size_t width = table->cells[i].text[0] ? table->cells[i].width : 1;
        size_t column = i % table->columns;
        size_t padding = widths[column] > width ? widths[column] - width : 0;
        if (column + 1 == table->columns)
            puts(text);
        else
            printf("%s%*s", text, (int)(padding + GAP), "");
    }
    free_cells(table);
}

static bool put_bytes(void *stream, const char *bytes, size_t length)
{
    return fwrite(bytes, 1, length, stream) == length;
}

void table_print_csv(struct table *table)
{
    drop_unused_columns(table);
    for (size_t i = 0; i < table->count; i++) {
        csv_cell_write(table->cells[i].text, put_bytes, stdout);
        putchar((i + 1) % table->columns ? ',' : '\n');
    }
    free_cells(table);
}
