/* Reads one sheet of an .xlsx workbook: that which ?sheet= names, or else the only visible one with cells. */
#include "ingest/archive/workbook.h"

#include "text/vocabulary.h"

enum {
    MOST_SHEETS = 256,
    LONGEST_NAME = 127
};

static bool take_sheet(void *context, const struct xml_tag *tag, struct fault *fault)
{
    struct workbook *book = context;
    struct span name = xml_attribute(tag, "name");
    book->counts_from_1904 |= xml_opens(tag, "workbookPr") && xml_flag(tag, "date1904");
    book->is_uncalculated |= xml_opens(tag, "calcPr") && xml_flag(tag, "fullCalcOnLoad");
    if (!xml_opens(tag, "sheet"))
        return true;
    if (json_array_size(book->sheets) == MOST_SHEETS || name.length > LONGEST_NAME)
        return fail(fault, ERROR_TOO_LARGE,
                    "A workbook may have at most %d sheets, with names of up to %d bytes.", MOST_SHEETS,
                    LONGEST_NAME);
    json_t *sheet =
        json_pack("{ss ss sb}", "name", name.bytes, "relation", excerpt(xml_attribute(tag, "id")).text,
                  "hidden", span_is_one_of(xml_attribute(tag, "state"), "hidden|veryHidden"));
    return json_array_append_new(book->sheets, sheet) == 0 || fail_memory(fault);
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
    size_t at = 0;
    json_t *sheet = NULL;
    json_array_foreach (book->sheets, at, sheet)
        if (strcmp(type, "/worksheet") == 0 && entry != NO_ENTRY &&
            plan_says(sheet, "relation", xml_attribute(tag, "Id").bytes))
            return json_object_set_new(sheet, "entry", json_integer((json_int_t)entry)) == 0 ||
                   fail_memory(fault);
    return true;
}

static size_t entry_of(const json_t *sheet)
{
    const json_t *entry = json_object_get(sheet, "entry");
    return entry ? (size_t)json_integer_value(entry) : NO_ENTRY;
}

/* By its exact name, or else whatever its case, or else by its number. */
static const json_t *sheet_called(const struct workbook *book, struct span name)
{
    size_t at = 0;
    const json_t *sheet = NULL;
    for (int way = 0; way < 3; way++)
        json_array_foreach (book->sheets, at, sheet)
            if (entry_of(sheet) != NO_ENTRY &&
                (way == 1 ? names_alike : span_equal)(
                    way == 2 ? span_of(clause("%zu", at + 1).text) : plan_span(sheet, "name"), name))
                return sheet;
    return NULL;
}

/* Failing is the way to stop the parser. */
static bool stop_at_value(void *has_cells, const struct xml_tag *tag, struct fault *fault)
{
    (void)fault;
    *(bool *)has_cells = !tag->attributes && tag->text.length && span_is_one_of(span_of(tag->name), "v|t|f");
    return !*(bool *)has_cells;
}

static bool choose_sheet(const struct workbook *book, const json_t **chosen, struct fault *fault)
{
    struct reading *reading = book->zip->reading;
    const char *asked = given(reading, "sheet");
    *chosen = asked ? sheet_called(book, span_of(asked)) : NULL;
    if (*chosen)
        return true;
    size_t at = 0;
    const json_t *sheet = NULL;
    json_array_foreach (book->sheets, at, sheet) {
        bool has_cells = false;
        if (json_is_true(json_object_get(sheet, "hidden")) ||
            zip_read_xml(book->zip, entry_of(sheet), stop_at_value, &has_cells, fault))
            continue;
        if (!has_cells)
            return false;
        OFFER(reading, clause("the table is on the sheet \"%s\"", plan_text(sheet, "name")).text, "sheet",
              plan_text(sheet, "name"));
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
    json_auto_t *sheets = json_array();
    json_auto_t *codes = json_object();
    json_auto_t *formats = json_array();
    struct workbook book = {
        zip, sheets, .strings = NO_ENTRY, .styles = NO_ENTRY, .codes = codes, .formats = formats};
    const json_t *sheet = NULL;
    if (!sheets || !codes || !formats)
        return fail_memory(fault);
    if (!zip_read_xml(zip, zip_entry_find(zip, WORKBOOK_ENTRY), take_sheet, &book, fault) ||
        !zip_read_xml(zip, zip_entry_find(zip, "xl/_rels/workbook.xml.rels"), take_relation, &book, fault) ||
        !choose_sheet(&book, &sheet, fault) || !zip_read_xml(zip, book.styles, take_style, &book, fault))
        return false;
    settle(zip->reading, "format", "xlsx");
    settle(zip->reading, "sheet", plan_text(sheet, "name"));
    return read_worksheet(&book, entry_of(sheet), fault);
}
