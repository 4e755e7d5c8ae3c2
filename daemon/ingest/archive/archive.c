/* A zip archive. Its directory is at its end, so it is spooled whole, and then read as a workbook, as a
 * shapefile, or as the one file of text that it holds. */
#include "ingest/archive/zip_file.h"
#include "ingest/format/format.h"

static struct span after_last(struct span name, char sign)
{
    const char *last = memrchr(name.bytes, sign, name.length);
    return last ? span_after(name, (size_t)(last + 1 - name.bytes)) : name;
}

/* Not a folder, a note, a picture, or a file that goes with another. */
static bool may_hold_rows(struct span name)
{
    struct span base = after_last(name, '/');
    struct span stem = span_cut(&(struct span){base.bytes, base.length}, '.');
    return stem.length && !span_starts_with(name, "__MACOSX/") &&
           !span_is_one_of(stem, "readme|license|licence|copying|thumbs|desktop") &&
           !span_is_one_of(after_last(base, '.'), "shx|dbf|prj|cpg|sbn|sbx|qix|qpj|qmd|xml|md|pdf|htm|html|"
                                                  "doc|docx|png|jpg|jpeg|gif|svg");
}

static size_t count_called(const struct zip_reader *zip, const char *names, size_t *entry)
{
    size_t count = 0;
    for (size_t at = 0; at < zip->count; at++) {
        struct span name = zip_entry_name(zip, at);
        if (may_hold_rows(name) && (!names || span_is_one_of(after_last(name, '/'), names))) {
            *entry = at;
            count++;
        }
    }
    return count;
}

static bool choose_entry(const struct zip_reader *zip, size_t *entry, struct fault *fault)
{
    struct reading *reading = zip->reading;
    const char *asked = given(reading, "entry");
    if (asked) {
        *entry = zip_entry_find(zip, asked);
        if (*entry != NO_ENTRY || count_called(zip, asked, entry) == 1)
            return true;
    } else {
        bool is_gtfs = count_called(zip, "agency.txt|routes.txt|trips.txt|stop_times.txt", entry) > 0;
        if (count_called(zip, NULL, entry) == 1 ||
            count_called(zip, is_gtfs ? "stops.txt" : "doc.kml", entry) == 1)
            return true;
    }
    for (size_t at = 0; at < zip->count; at++)
        if (may_hold_rows(zip_entry_name(zip, at)))
            OFFER(reading, clause("the table is %s", excerpt(zip_entry_name(zip, at)).text).text, "entry",
                  zip_entry_name(zip, at).bytes);
    return fail(fault, ERROR_BAD_FILE, "The archive holds %s.",
                !count_called(zip, NULL, entry) ? "no table"
                : asked                         ? "no file of that name"
                                                : "several files that may be the table");
}

bool read_zip(struct reading *reading, struct source *source, struct fault *fault)
{
    AUTO(zip_reader_release) struct zip_reader zip = {.reading = reading};
    size_t entry = NO_ENTRY;
    reading->compression = "zip";
    settle(reading, "encoding", "utf-8");
    if (!spool_fill(&zip.spool, source, fault) || !zip_reader_open(&zip, fault))
        return false;
    if (zip_entry_find(&zip, WORKBOOK_ENTRY) != NO_ENTRY)
        return read_workbook(&zip, fault);
    if (zip_entry_find(&zip, "mimetype") != NO_ENTRY ||
        zip_entry_find(&zip, "[Content_Types].xml") != NO_ENTRY)
        return fail(
            fault, ERROR_BAD_FILE,
            "This is an office document, but not an .xlsx workbook. Save the sheet as CSV or as .xlsx.");
    if (!choose_entry(&zip, &entry, fault))
        return false;
    struct span name = zip_entry_name(&zip, entry);
    settle(reading, "entry", name.bytes);
    if (name.length > 4 && span_is_one_of(after_last(name, '.'), "shp"))
        return read_shapefile(&zip, entry, fault);
    AUTO(zip_entry_release) struct zip_entry table = zip_entry_of(&zip, entry);
    return read_encoded(reading, &table.source, fault);
}
