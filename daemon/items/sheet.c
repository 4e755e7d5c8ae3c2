#include "items/sheet.h"

#include "base/memory.h"

#include <stdlib.h>

uint32_t sheet_column(struct sheet *sheet, struct span name)
{
    uint32_t count = sheet->names.count;
    if (!RESERVE(sheet->columns, sheet->capacity, (size_t)count + 1))
        return NO_NAME;
    sheet->columns[count] = (struct sheet_column){0};
    return names_add(&sheet->names, name);
}

bool sheet_put(struct sheet *sheet, uint32_t column, uint32_t row, struct span text)
{
    struct sheet_column *into = &sheet->columns[column];
    size_t start = sheet->text.length;
    if (!text.length)
        return true;
    if (start + text.length >= UINT32_MAX || !RESERVE(into->cells, into->capacity, into->count + 1) ||
        !buffer_append(&sheet->text, text.bytes, text.length))
        return false;
    sheet->text.length++; /* keeps the NUL */

    into->cells[into->count++] = (struct sheet_cell){row, (uint32_t)start, (uint32_t)text.length};
    return true;
}

struct span sheet_text(const struct sheet *sheet, const struct sheet_cell *cell)
{
    return (struct span){sheet->text.bytes + cell->start, cell->length};
}

struct span sheet_get(const struct sheet *sheet, uint32_t column, uint32_t row)
{
    const struct sheet_column *from = &sheet->columns[column];
    size_t low = row < from->count && from->cells[row].row == row ? row : 0;
    for (size_t high = from->count; low < high && from->cells[low].row != row;) {
        size_t middle = low + (high - low) / 2;
        if (from->cells[middle].row < row)
            low = middle + 1;
        else
            high = middle;
    }
    return low < from->count && from->cells[low].row == row ? sheet_text(sheet, &from->cells[low])
                                                            : span_of("");
}

void sheet_release(struct sheet *sheet)
{
    for (uint32_t column = 0; column < sheet->names.count; column++)
        free(sheet->columns[column].cells);
    free(sheet->columns);
    names_release(&sheet->names);
    buffer_release(&sheet->text);
    *sheet = (struct sheet){0};
}
