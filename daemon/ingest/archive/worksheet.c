/* Streams the cells of a workbook's sheet as a table. A row's number in the sheet is its line. No
 * library in Debian streams a sheet and gives its hidden rows and its formats, so Expat reads the XML. */
#include "ingest/archive/archive.h"

#include "base/memory.h"
#include "ingest/archive/cell_styles.h"
#include "ingest/table/table.h"
#include "ingest/text/xml.h"
#include "proto/limits.h"
#include "text/spans.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_COLUMNS = 16384 /* Excel's own limit */
};

struct worksheet {
    struct zip_reader *zip;
    struct table table;
    struct spool strings, string_ends; /* there may be one for each row, so they are not kept in memory */
    bool in_phonetics;                 /* which repeat a text's sound, and are no part of it */

    const struct workbook_parts *parts;
    struct cell_styles styles;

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

static void worksheet_release(struct worksheet *sheet)
{
    table_release(&sheet->table);
    spool_release(&sheet->strings);
    spool_release(&sheet->string_ends);
    row_text_release(&sheet->row);
    cell_styles_release(&sheet->styles);
}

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

static bool take_text(struct worksheet *sheet, const char *name, struct span text, struct fault *fault)
{
    sheet->in_phonetics &= strcmp(name, "rPh") != 0;
    return strcmp(name, "t") != 0 || sheet->in_phonetics || add_text(sheet, text, fault);
}

static bool open_in_strings(void *context, const char *name, const char **attributes, struct fault *fault)
{
    struct worksheet *sheet = context;
    (void)attributes, (void)fault;
    sheet->in_phonetics |= strcmp(name, "rPh") == 0;
    return true;
}

static bool close_in_strings(void *context, const char *name, struct span text, struct fault *fault)
{
    struct worksheet *sheet = context;
    if (strcmp(name, "si") != 0)
        return take_text(sheet, name, text, fault);
    struct span whole = {sheet->row.text.length ? sheet->row.text.bytes : "", sheet->row.text.length};
    sheet->row.text.length = 0;
    return spool_append(&sheet->strings, whole, fault) &&
           spool_append(&sheet->string_ends,
                        (struct span){(const char *)&sheet->strings.length, sizeof(uint64_t)}, fault);
}

static bool add_shared_string(struct worksheet *sheet, struct span number, struct fault *fault)
{
    uint64_t index = 0;
    uint64_t ends[2] = {0}; /* of the string before, and of this one */
    if (!digits_parse(number, &index) || index >= sheet->string_ends.length / sizeof *ends)
        return refuse_damage(fault);
    size_t before = index > 0;
    if (!spool_read(&sheet->string_ends, (index - before) * sizeof *ends, &ends[1 - before],
                    (1 + before) * sizeof *ends, fault) ||
        !check_room(sheet, ends[1] - ends[0], fault))
        return false;
    for (struct span part = {0}; ends[0] < ends[1]; ends[0] += part.length) {
        if (!spool_view(&sheet->strings, ends[0], &part, fault))
            return false;
        if (part.length > ends[1] - ends[0])
            part.length = ends[1] - ends[0];
        if (!buffer_append(&sheet->row.text, part.bytes, part.length))
            return fail_memory(fault);
    }
    return true;
}

static bool add_value(struct worksheet *sheet, struct span text, struct fault *fault)
{
    double value = 0;
    bool is_placeholder = sheet->parts->is_uncalculated && span_is_one_of(text, "0");
    sheet->awaits_result &= is_placeholder || (!text.length && strcmp(sheet->type, "str") != 0);
    if (!text.length)
        return true;
    if (strcmp(sheet->type, "s") == 0)
        return add_shared_string(sheet, text, fault);
    if (strcmp(sheet->type, "b") == 0)
        return add_text(sheet, span_of(*text.bytes == '0' ? "FALSE" : "TRUE"), fault);
    if ((*sheet->type && strcmp(sheet->type, "n") != 0) ||
        number_parse(text, MARK_POINT, &value) != NUMBER_OK)
        return add_text(sheet, text, fault);
    return add_text(sheet, span_of(cell_as_shown(&sheet->styles, sheet->style, text, value).text), fault);
}

/* A cell says where it is, as in "AB12", or else follows the one before. */
static void open_cell(struct worksheet *sheet, const char **attributes)
{
    size_t column = 0;
    for (const char *at = xml_attribute(attributes, "r"); *at >= 'A' && *at <= 'Z' && column <= MOST_COLUMNS;
         at++)
        column = column * 26 + (size_t)(*at - 'A' + 1);
    sheet->column = column ? column : sheet->column + 1;
    sheet->awaits_result = false;
    if (!digits_parse(span_of(xml_attribute(attributes, "s")), &sheet->style))
        sheet->style = 0;
    snprintf(sheet->type, sizeof sheet->type, "%s", xml_attribute(attributes, "t"));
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
    struct reading *reading = sheet->zip->reading;
    struct row_text *row = &sheet->row;
    if (!row->count)
        return true;
    while (reading->options.counts_every_row && ++sheet->last_line < sheet->line)
        if (!zip_count_unpacked(sheet->zip, sheet->width + 1, fault) ||
            !table_take(&sheet->table, &(struct record){.line = sheet->last_line}, fault))
            return false;
    if (sheet->is_hidden && !list_has(given(reading, "accept"), span_of("hidden_rows"))) {
        if (given_as(reading, "on_error", "skip"))
            return fail_row(fault, NULL, "The row is hidden.") || reading_reject(reading, sheet->line, fault);
        if (!reading->options.counts_every_row)
            OFFER(reading, "such rows may be left out", "on_error", "skip");
        return accepts(reading, "hidden_rows", "they count like the others") ||
               fail_line(fault, ERROR_BAD_FILE, sheet->line, "The row is hidden, as by a filter.");
    }
    sheet->width = row->count > sheet->width ? row->count : sheet->width;
    if (!row_text_end_cell(row, sheet->width - 1))
        return fail_memory(fault);
    row_text_finish(row);
    bool taken = zip_count_unpacked(sheet->zip, row->text.length + row->count, fault) &&
                 table_take(&sheet->table, &(struct record){row->cells, row->count, sheet->line}, fault);
    row_text_clear(row);
    return taken;
}

static bool open_in_sheet(void *context, const char *name, const char **attributes, struct fault *fault)
{
    struct worksheet *sheet = context;
    if (strcmp(name, "c") == 0)
        open_cell(sheet, attributes);
    if (strcmp(name, "row") == 0) {
        uint64_t line = 0;
        bool stated = digits_parse(span_of(xml_attribute(attributes, "r")), &line);
        sheet->line = stated && line > sheet->line && line <= UINT32_MAX ? line : sheet->line + 1;
        sheet->is_hidden = xml_flag(attributes, "hidden");
        sheet->column = 0;
        row_text_clear(&sheet->row);
    }
    sheet->awaits_result |= strcmp(name, "f") == 0;
    return open_in_strings(context, name, attributes, fault);
}

static bool close_in_sheet(void *context, const char *name, struct span text, struct fault *fault)
{
    struct worksheet *sheet = context;
    if (strcmp(name, "v") == 0)
        return add_value(sheet, text, fault);
    if (strcmp(name, "c") == 0)
        return close_cell(sheet, fault);
    return strcmp(name, "row") == 0 ? close_row(sheet, fault) : take_text(sheet, name, text, fault);
}

bool worksheet_read(struct zip_reader *zip, size_t entry, const struct workbook_parts *parts,
                    struct consumer consumer, struct fault *fault)
{
    AUTO(worksheet_release)
    struct worksheet sheet = {.zip = zip,
                              .parts = parts,
                              .styles.counts_from_1904 = parts->counts_from_1904,
                              .table = {.reading = zip->reading, .consumer = consumer}};
    AUTO(xml_release)
    struct xml texts = {.open = open_in_strings, .close = close_in_strings, .context = &sheet};
    AUTO(xml_release) struct xml cells = {.open = open_in_sheet, .close = close_in_sheet, .context = &sheet};
    return (parts->styles == NO_ENTRY || cell_styles_read(&sheet.styles, zip, parts->styles, fault)) &&
           (parts->strings == NO_ENTRY || zip_entry_read(zip, parts->strings, xml_stage(&texts), fault)) &&
           zip_entry_read(zip, entry, xml_stage(&cells), fault) && table_finish(&sheet.table, fault);
}

/* Failing is the way to stop the parser. */
static bool stop_at_value(void *has_cells, const char *name, struct span text, struct fault *fault)
{
    (void)fault;
    *(bool *)has_cells = text.length && span_is_one_of(span_of(name), "v|t|f");
    return !*(bool *)has_cells;
}

bool worksheet_has_cells(struct zip_reader *zip, size_t sheet, bool *has_cells, struct fault *fault)
{
    AUTO(xml_release) struct xml cells = {.close = stop_at_value, .context = has_cells};
    *has_cells = false;
    return zip_entry_read(zip, sheet, xml_stage(&cells), fault) || *has_cells;
}
