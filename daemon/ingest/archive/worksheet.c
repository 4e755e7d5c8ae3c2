/* Streams the cells of a workbook's sheet as a table. A row's number in the sheet is its line. */
#include "base/memory.h"
#include "ingest/archive/workbook.h"
#include "ingest/table/table.h"
#include "proto/limits.h"

#include <stdio.h>

enum {
    MOST_COLUMNS = 16384 /* Excel's own limit */
};

struct worksheet {
    const struct workbook *book;
    struct table table;
    struct spool strings, string_places; /* there may be one for each row, so they are not kept in memory */
    bool in_phonetics;                   /* which repeat a text's sound, and are no part of it */

    /* The row in hand. */
    uint64_t line, last_line;
    bool is_hidden;
    struct row_text row;
    size_t width;

    /* The cell in hand. */
    size_t column;
    uint64_t style;
    char type[16];
    bool awaits_result;
};

static bool refuse_damage(struct fault *fault)
{
    return fail(fault, ERROR_BAD_FILE, "The workbook is damaged. Open it and save it again.");
}

static bool check_room(const struct worksheet *sheet, uint64_t length, struct fault *fault)
{
    return sheet->row.text.length + length <= LIMIT_LINE_BYTES ||
           fail(fault, ERROR_TOO_LARGE, "A row of the sheet holds more than %d bytes, the limit.",
                LIMIT_LINE_BYTES);
}

/* Excel writes a carriage return as _x000D_. */
static bool add_text(struct worksheet *sheet, struct span text, struct fault *fault)
{
    static const char RETURN[] = "_x000D_";
    if (!check_room(sheet, text.length, fault))
        return false;
    while (text.length) {
        const char *found = memmem(text.bytes, text.length, RETURN, sizeof RETURN - 1);
        size_t length = found ? (size_t)(found - text.bytes) : text.length;
        if (!buffer_append(&sheet->row.text, text.bytes, length))
            return fail_memory(fault);
        text = span_after(text, found ? length + sizeof RETURN - 1 : length);
    }
    return true;
}

static bool take_text(struct worksheet *sheet, const struct xml_tag *tag, struct fault *fault)
{
    if (strcmp(tag->name, "rPh") == 0)
        sheet->in_phonetics = tag->attributes;
    return !xml_closes(tag, "t") || sheet->in_phonetics || add_text(sheet, tag->text, fault);
}

static bool take_string(void *context, const struct xml_tag *tag, struct fault *fault)
{
    struct worksheet *sheet = context;
    if (!xml_closes(tag, "si"))
        return take_text(sheet, tag, fault);
    struct span whole = {sheet->row.text.bytes, sheet->row.text.length};
    uint64_t place[2] = {sheet->strings.length, whole.length};
    sheet->row.text.length = 0;
    return spool_append(&sheet->strings, whole, fault) &&
           spool_append(&sheet->string_places, (struct span){(const char *)place, sizeof place}, fault);
}

static bool add_shared_string(struct worksheet *sheet, struct span number, struct fault *fault)
{
    uint64_t index = 0;
    uint64_t place[2]; /* its start and its length */
    struct buffer *text = &sheet->row.text;
    if (!digits_parse(number, &index) || index >= sheet->string_places.length / sizeof place)
        return refuse_damage(fault);
    if (!spool_read(&sheet->string_places, index * sizeof place, place, sizeof place, fault) ||
        !check_room(sheet, place[1], fault))
        return false;
    if (!RESERVE(text->bytes, text->capacity, text->length + place[1] + 1))
        return fail_memory(fault);
    text->length += place[1];
    return spool_read(&sheet->strings, place[0], text->bytes + text->length - place[1], place[1], fault);
}

static bool add_value(struct worksheet *sheet, struct span text, struct fault *fault)
{
    double value = 0;
    bool is_placeholder = sheet->book->is_uncalculated && span_is_one_of(text, "0");
    sheet->awaits_result &= is_placeholder || (!text.length && strcmp(sheet->type, "str") != 0);
    if (!text.length)
        return true;
    if (strcmp(sheet->type, "s") == 0)
        return add_shared_string(sheet, text, fault);
    if (strcmp(sheet->type, "e") == 0 && !is_spreadsheet_error(text))
        text = span_of("#N/A");
    if (strcmp(sheet->type, "b") == 0)
        return add_text(sheet, span_of(*text.bytes == '0' ? "FALSE" : "TRUE"), fault);
    if ((*sheet->type && strcmp(sheet->type, "n") != 0) ||
        number_parse(text, MARK_POINT, &value) != NUMBER_OK)
        return add_text(sheet, text, fault);
    return add_text(sheet, span_of(cell_as_shown(sheet->book, sheet->style, text, value).text), fault);
}

/* A cell says where it is, as in "AB12", or else follows the one before. */
static void open_cell(struct worksheet *sheet, const struct xml_tag *tag)
{
    size_t column = 0;
    for (const char *at = xml_attribute(tag, "r").bytes; *at >= 'A' && *at <= 'Z' && column <= MOST_COLUMNS;
         at++)
        column = column * 26 + (size_t)(*at - 'A' + 1);
    sheet->column = column ? column : sheet->column + 1;
    sheet->awaits_result = false;
    if (!digits_parse(xml_attribute(tag, "s"), &sheet->style))
        sheet->style = 0;
    snprintf(sheet->type, sizeof sheet->type, "%s", xml_attribute(tag, "t").bytes);
}

static bool close_cell(struct worksheet *sheet, struct fault *fault)
{
    if (sheet->awaits_result)
        return fail_line(
            fault, ERROR_BAD_FILE, sheet->line,
            "A formula was never worked out. Open the workbook in a spreadsheet and save it again.");
    if (sheet->row.text.length == sheet->row.taken)
        return true;
    if (sheet->column <= sheet->row.count || sheet->column > MOST_COLUMNS)
        return refuse_damage(fault);
    return row_text_end_cell(&sheet->row, sheet->column - 1) || fail_memory(fault);
}

/* A sheet leaves out empty cells and rows, so a row is made as wide as the widest so far. */
static bool close_row(struct worksheet *sheet, struct fault *fault)
{
    struct reading *reading = sheet->book->zip->reading;
    struct row_text *row = &sheet->row;
    if (!row->count)
        return true;
    while (reading->options.counts_every_row && ++sheet->last_line < sheet->line)
        if (!reading_grow(reading, sheet->width + 1, fault) ||
            !table_take(&sheet->table, &(struct record){.line = sheet->last_line}, fault))
            return false;
    if (sheet->is_hidden && !accepts(reading, "hidden_rows", "they count like the others"))
        return fail_row(fault, NULL, "The row is hidden, as by a filter.") ||
               reading_reject(reading, sheet->line, fault);
    sheet->width = row->count > sheet->width ? row->count : sheet->width;
    if (!row_text_end_cell(row, sheet->width - 1))
        return fail_memory(fault);
    row_text_finish(row);
    bool taken = reading_grow(reading, row->text.length + row->count, fault) &&
                 table_take(&sheet->table, &(struct record){row->cells, row->count, sheet->line}, fault);
    row_text_clear(row);
    return taken;
}

static bool take_tag(void *context, const struct xml_tag *tag, struct fault *fault)
{
    struct worksheet *sheet = context;
    if (xml_opens(tag, "c"))
        open_cell(sheet, tag);
    if (xml_opens(tag, "row")) {
        uint64_t line = 0;
        bool stated = digits_parse(xml_attribute(tag, "r"), &line);
        sheet->line = stated && line > sheet->line && line <= UINT32_MAX ? line : sheet->line + 1;
        sheet->is_hidden = xml_flag(tag, "hidden");
        sheet->column = 0;
        row_text_clear(&sheet->row);
    }
    sheet->awaits_result |= xml_opens(tag, "f");
    return xml_closes(tag, "v")     ? add_value(sheet, tag->text, fault)
           : xml_closes(tag, "c")   ? close_cell(sheet, fault)
           : xml_closes(tag, "row") ? close_row(sheet, fault)
                                    : take_text(sheet, tag, fault);
}

bool read_worksheet(const struct workbook *book, size_t entry, struct fault *fault)
{
    struct worksheet sheet = {book, .table.reading = book->zip->reading};
    bool done = zip_read_xml(book->zip, book->strings, take_string, &sheet, fault) &&
                zip_read_xml(book->zip, entry, take_tag, &sheet, fault) && table_finish(&sheet.table, fault);
    table_release(&sheet.table);
    spool_release(&sheet.strings);
    spool_release(&sheet.string_places);
    row_text_release(&sheet.row);
    return done;
}
