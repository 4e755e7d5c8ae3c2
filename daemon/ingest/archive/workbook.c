/* Reads one sheet of an .xlsx workbook: that which ?sheet= names, or else the only visible one with cells. */
#include "ingest/archive/archive.h"

#include "base/memory.h"
#include "ingest/text/xml.h"
#include "text/spans.h"
#include "text/vocabulary.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_SHEETS = 256
};

struct workbook {
    struct zip_reader *zip;
    struct listed_sheet {
        char name[128], relation[64];
        bool hidden;
        size_t entry; /* NO_ENTRY for a sheet that is a chart */
    } sheets[MOST_SHEETS];
    size_t count, relations;
    struct workbook_parts parts;
};

static bool take_sheet(void *context, const char *name, const char **attributes, struct fault *fault)
{
    struct workbook *book = context;
    if (strcmp(name, "workbookPr") == 0)
        book->parts.counts_from_1904 = xml_flag(attributes, "date1904");
    if (strcmp(name, "calcPr") == 0)
        book->parts.is_uncalculated = xml_flag(attributes, "fullCalcOnLoad");
    if (strcmp(name, "sheet") != 0)
        return true;
    const char *title = xml_attribute(attributes, "name");
    if (book->count == MOST_SHEETS || strlen(title) >= sizeof book->sheets->name)
        return fail(fault, ERROR_TOO_LARGE,
                    "A workbook may have at most %d sheets, with names below %zu bytes.", MOST_SHEETS,
                    sizeof book->sheets->name);
    struct listed_sheet *sheet = &book->sheets[book->count++];
    snprintf(sheet->name, sizeof sheet->name, "%s", title);
    snprintf(sheet->relation, sizeof sheet->relation, "%s", xml_attribute(attributes, "id"));
    sheet->hidden = span_is_one_of(span_of(xml_attribute(attributes, "state")), "hidden|veryHidden");
    sheet->entry = NO_ENTRY;
    return true;
}

static size_t entry_of(const struct workbook *book, const char **attributes)
{
    const char *target = xml_attribute(attributes, "Target");
    char path[256];
    snprintf(path, sizeof path, "%s%s", *target == '/' ? "" : "xl/", target + (*target == '/'));
    return zip_entry_find(book->zip, path);
}

static bool take_relation(void *context, const char *name, const char **attributes, struct fault *fault)
{
    struct workbook *book = context;
    const char *type = strrchr(xml_attribute(attributes, "Type"), '/');
    if (strcmp(name, "Relationship") != 0 || !type)
        return true;
    if (++book->relations > ZIP_MOST_ENTRIES)
        return fail(fault, ERROR_TOO_LARGE, "A workbook may have at most %d parts.", ZIP_MOST_ENTRIES);
    if (strcmp(type, "/sharedStrings") == 0)
        book->parts.strings = entry_of(book, attributes);
    if (strcmp(type, "/styles") == 0)
        book->parts.styles = entry_of(book, attributes);
    for (size_t at = 0; at < book->count && strcmp(type, "/worksheet") == 0; at++)
        if (strcmp(book->sheets[at].relation, xml_attribute(attributes, "Id")) == 0) {
            book->sheets[at].entry = entry_of(book, attributes);
            break;
        }
    return true;
}

static bool list_sheets(struct workbook *book, struct fault *fault)
{
    AUTO(xml_release) struct xml sheets = {.open = take_sheet, .context = book};
    AUTO(xml_release) struct xml relations = {.open = take_relation, .context = book};
    size_t entry = zip_entry_find(book->zip, "xl/_rels/workbook.xml.rels");
    return zip_entry_read(book->zip, zip_entry_find(book->zip, WORKBOOK_ENTRY), xml_stage(&sheets), fault) &&
           (entry == NO_ENTRY || zip_entry_read(book->zip, entry, xml_stage(&relations), fault));
}

/* By its exact name, or else whatever its case, or else by its number. */
static const struct listed_sheet *sheet_called(const struct workbook *book, const char *name)
{
    for (int way = 0; way < 3; way++)
        for (size_t at = 0; at < book->count; at++) {
            char number[NUMBER_TEXT_SIZE];
            const struct listed_sheet *sheet = &book->sheets[at];
            struct span own = way == 2 ? number_format((double)at + 1, number) : span_of(sheet->name);
            if (sheet->entry != NO_ENTRY && (way == 1 ? names_alike : span_equal)(own, span_of(name)))
                return sheet;
        }
    return NULL;
}

static bool choose_sheet(const struct workbook *book, const struct listed_sheet **chosen, struct fault *fault)
{
    struct reading *reading = book->zip->reading;
    const char *asked = given(reading, "sheet");
    *chosen = asked ? sheet_called(book, asked) : NULL;
    if (*chosen)
        return true;
    size_t filled = 0;
    for (const struct listed_sheet *sheet = book->sheets; sheet < book->sheets + book->count; sheet++) {
        bool has_cells = false;
        if (sheet->entry != NO_ENTRY && !sheet->hidden &&
            !worksheet_has_cells(book->zip, sheet->entry, &has_cells, fault))
            return false;
        if (has_cells) {
            OFFER(reading, clause("the table is on the sheet \"%s\"", sheet->name).text, "sheet",
                  sheet->name);
            *chosen = sheet;
            filled++;
        }
    }
    if (!filled)
        return fail(fault, ERROR_BAD_FILE,
                    "The workbook has no visible sheet with cells. Save the sheet as CSV.");
    if (asked || filled > 1)
        return fail(fault, ERROR_BAD_FILE, "The workbook has %s.",
                    asked ? "no sheet of that name" : "several sheets with cells");
    json_array_clear(reading->offers);
    return true;
}

bool workbook_read(struct zip_reader *zip, struct consumer consumer, struct fault *fault)
{
    AUTO_FREE struct workbook *book = NEW(struct workbook);
    if (!book)
        return fail_memory(fault);
    book->zip = zip;
    book->parts.strings = book->parts.styles = NO_ENTRY;
    const struct listed_sheet *sheet = NULL;
    if (!list_sheets(book, fault) || !choose_sheet(book, &sheet, fault))
        return false;
    settle(zip->reading, "format", "xlsx");
    settle(zip->reading, "sheet", sheet->name);
    return worksheet_read(zip, sheet->entry, &book->parts, consumer, fault);
}
