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
    const char *text;
    size_t width;
};

void table_add_cells(struct table *table, const char *const *texts, size_t count)
{
    if (table->count + count > table->capacity) {
        table->capacity = 2 * (table->count + count);
        table->cells = must_resize(table->cells, table->capacity, sizeof *table->cells);
    }
    for (size_t i = 0; i < count; i++) {
        AUTO_TEXT struct text visible = {0};
        size_t width = text_append_visible(&visible, texts[i], texts[i] ? strlen(texts[i]) : 0, ESCAPE_ALL);
        table->cells[table->count++] = (struct cell){text_keep(&visible), width};
    }
}

void table_end_heading(struct table *table)
{
    table->columns = table->count;
    table->has_heading = true;
}

void table_add_fact(struct table *table, const char *name, const char *value)
{
    if (value && *value)
        table_add(table, name, value);
}

static void drop_column(struct table *table, size_t column)
{
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++)
        if (i % table->columns != column)
            table->cells[kept++] = table->cells[i];
    table->count = kept;
    table->columns--;
}

static void drop_unused_columns(struct table *table)
{
    for (size_t column = table->has_heading ? table->columns : 0; column-- > 0;) {
        struct cell *name = &table->cells[column];
        if (name->text[0] != '?')
            continue;
        *name = (struct cell){name->text + 1, name->width - 1};
        size_t at = column + table->columns;
        while (at < table->count && !table->cells[at].text[0])
            at += table->columns;
        if (at >= table->count)
            drop_column(table, column);
    }
}

void table_print(struct table *table)
{
    drop_unused_columns(table);
    size_t *widths = must_resize(NULL, table->columns, sizeof *widths);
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
    free(widths);
    free(table->cells);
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
    free(table->cells);
}
