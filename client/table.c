#include "client/table.h"

#include "proto/csv_cell.h"

#include <ctype.h>
#include <string.h>

enum {
    /* A longer cell pushes its own row aside rather than widening every other. */
    WIDEST_COLUMN = 120,
    GAP = 2
};

/* Appends it, and returns its width. */
static size_t add_cell(struct text *line, const json_t *cell)
{
    const char *text = scalar_text(cell) && *scalar_text(cell) ? scalar_text(cell) : "-";
    return text_append_visible(line, text, strlen(text), ESCAPE_ALL);
}

void print_cells(json_t *rows)
{
    size_t columns = json_array_size(json_array_get(rows, 0));
    size_t *widths = lasting(columns, sizeof *widths);
    EACH (row, rows) {
        AUTO_TEXT struct text unused = {0};
        for (size_t column = 0; column < columns; column++) {
            size_t width = add_cell(&unused, json_array_get(row, column));
            if (width > widths[column] && width <= WIDEST_COLUMN)
                widths[column] = width;
        }
    }
    EACH (row, rows) {
        AUTO_TEXT struct text line = {0};
        for (size_t column = 0, padding = 0; column < columns; column++) {
            text_add(&line, "%*s", (int)padding, "");
            size_t width = add_cell(&line, json_array_get(row, column));
            padding = GAP + (widths[column] > width ? widths[column] - width : 0);
        }
        puts(line.bytes ? line.bytes : "");
    }
    json_decref(rows);
}

void add_fact(json_t *rows, const char *name, const char *value)
{
    if (value && *value)
        json_array_append_new(rows, json_pack("[so]", name, json_string_nocheck(value)));
}

/* With spaces for underscores, and so many letters in capitals. */
static const char *title_of(const char *key, size_t capitals)
{
    char *title = (char *)string_of("%s", key);
    for (size_t at = 0; title[at]; at++)
        title[at] = (char)(title[at] == '_' ? ' '
                           : at < capitals  ? toupper((unsigned char)title[at])
                                            : title[at]);
    return title;
}

void print_facts(const json_t *object)
{
    json_t *rows = json_array(), *unused;
    const char *key;
    json_object_foreach ((json_t *)object, key, unused)
        if (!starts_with(key, "warning"))
            add_fact(rows, title_of(key, 1), describe(object, key));
    print_cells(rows);
}

static json_t *cells_of(const json_t *list, const char *columns, bool for_people)
{
    json_t *rows = json_array();
    while (json_array_size(rows) <= json_array_size(list))
        json_array_append_new(rows, json_array());
    for (char *const *column = split(columns, " "); *column; column++) {
        bool is_used = **column != '?';
        char *const *names = split(*column + !is_used, ":");
        EACH (object, list)
            is_used = is_used || *describe(object, names[0]);
        const char *title = names[1] ? names[1] : names[0];
        EACH (row, is_used ? rows : NULL)
            json_array_append_new(
                row, json_string_nocheck(row_at > 0   ? describe(json_array_get(list, row_at - 1), names[0])
                                         : for_people ? title_of(title, strlen(title))
                                                      : title));
    }
    return rows;
}

void print_table(const json_t *list, const char *columns)
{
    print_cells(cells_of(list, columns, true));
}

static bool put_bytes(void *text, const char *bytes, size_t length)
{
    text_append(text, bytes, length);
    return true;
}

void print_csv(const json_t *list, const char *columns)
{
    json_auto_t *rows = cells_of(list, columns, false);
    AUTO_TEXT struct text text = {0};
    EACH (row, rows)
        EACH (cell, row) {
            csv_cell_write(json_string_value(cell), put_bytes, &text);
            text_add(&text, cell_at + 1 < json_array_size(row) ? "," : "\n");
        }
    write_text(stdout, &text, ESCAPE_KEEP_LINES);
}
