/* Reads one sheet of an .xlsx workbook: that which ?sheet= names, or else the only visible one with cells. */
#include "ingest/archive/workbook.h"

#include "text/vocabulary.h"

static bool take_sheet(void *context, const struct xml_tag *tag, struct fault *fault)
{
    struct workbook *book = context;
    struct span name = xml_attribute(tag, "name");
    book->counts_from_1904 |= xml_opens(tag, "workbookPr") && xml_flag(tag, "date1904");
    book->is_uncalculated |= xml_opens(tag, "calcPr") && xml_flag(tag, "fullCalcOnLoad");
    if (!xml_opens(tag, "sheet"))
        return true;
    if (book->sheet_count == MOST_SHEETS || name.length > LONGEST_SHEET_NAME)
        return fail(fault, ERROR_TOO_LARGE,
                    "A workbook may have at most %d sheets, with names of up to %d bytes.", MOST_SHEETS,
                    LONGEST_SHEET_NAME);
    struct sheet *sheet = &book->sheets[book->sheet_count++];
    *sheet = (struct sheet){"", excerpt(xml_attribute(tag, "id")), NO_ENTRY,
                            span_is_one_of(xml_attribute(tag, "state"), "hidden|veryHidden")};
    memcpy(sheet->name, name.bytes, name.length);
    return true;
}

static bool take_relation(void *context, const struct xml_tag *tag, struct fault *fault)
{
    struct workbook *book = context;
    const char *type = strrchr(xml_attribute(tag, "Type").bytes, '/');
    const char *target = xml_attribute(tag, "Target").bytes;
    if (!xml_opens(tag, "Relationship") || !type)
        return true;
    if (++book->relations > ZIP_MOST_ENTRIES)
        return fail(fault, ERROR_TOO_LARGE, "A workbook may have at most %d parts.", ZIP_MOST_ENTRIES);
    size_t entry = zip_entry_find(book->zip, *target == '/' ? target + 1 : clause("xl/%s", target).text);
    book->strings = strcmp(type, "/sharedStrings") == 0 ? entry : book->strings;
    book->styles = strcmp(type, "/styles") == 0 ? entry : book->styles;
    for (struct sheet *sheet = book->sheets; sheet < book->sheets + book->sheet_count; sheet++)
        if (strcmp(type, "/worksheet") == 0 &&
            strcmp(sheet->relation.text, xml_attribute(tag, "Id").bytes) == 0)
            sheet->entry = entry;
    return true;
}

/* By its exact name, or else whatever its case, or else by its number. */
static const struct sheet *sheet_called(const struct workbook *book, struct span name)
{
    for (int way = 0; way < 3; way++)
        for (size_t at = 0; at < book->sheet_count; at++)
            if (book->sheets[at].entry != NO_ENTRY &&
                (way == 1 ? names_alike : span_equal)(
                    span_of(way == 2 ? clause("%zu", at + 1).text : book->sheets[at].name), name))
                return &book->sheets[at];
    return NULL;
}

/* Failing is the way to stop the parser. */
static bool stop_at_value(void *has_cells, const struct xml_tag *tag, struct fault *fault)
{
    (void)fault;
    *(bool *)has_cells = !tag->attributes && tag->text.length && span_is_one_of(span_of(tag->name), "v|t|f");
    return !*(bool *)has_cells;
}

static bool choose_sheet(const struct workbook *book, const struct sheet **chosen, struct fault *fault)
{
    struct reading *reading = book->zip->reading;
    const char *asked = given(reading, "sheet");
    *chosen = asked ? sheet_called(book, span_of(asked)) : NULL;
    if (*chosen)
        return true;
    for (const struct sheet *sheet = book->sheets; sheet < book->sheets + book->sheet_count; sheet++) {
        bool has_cells = false;
        if (sheet->is_hidden || zip_read_xml(book->zip, sheet->entry, stop_at_value, &has_cells, fault))
            continue;
        if (!has_cells)
            return false;
        OFFER(reading, clause("the table is on the sheet \"%s\"", sheet->name).text, "sheet", sheet->name);
        *chosen = sheet;
    }
    if (!*chosen)
        return fail(fault, ERROR_BAD_FILE,
                    "The workbook has no visible sheet with cells. Save the sheet as CSV.");
    if (asked || json_array_size(reading->offers) > 1)
        return fail(fault, ERROR_BAD_FILE, "The workbook has %s.",
                    asked ? "no sheet of that name" : "several sheets with cells");
    json_array_clear(reading->offers);
    return true;
}

bool read_workbook(struct zip_reader *zip, struct fault *fault)
{
    json_auto_t *codes = json_object();
    json_auto_t *formats = json_array();
    struct workbook book = {zip, .strings = NO_ENTRY, .styles = NO_ENTRY, .codes = codes, .formats = formats};
    const struct sheet *sheet = NULL;
    if (!codes || !formats)
        return fail_memory(fault);
    if (!zip_read_xml(zip, zip_entry_find(zip, WORKBOOK_ENTRY), take_sheet, &book, fault) ||
        !zip_read_xml(zip, zip_entry_find(zip, "xl/_rels/workbook.xml.rels"), take_relation, &book, fault) ||
        !choose_sheet(&book, &sheet, fault) || !zip_read_xml(zip, book.styles, take_style, &book, fault))
        return false;
    settle(zip->reading, "format", "xlsx");
    settle(zip->reading, "sheet", sheet->name);
    return read_worksheet(&book, sheet->entry, fault);
}
