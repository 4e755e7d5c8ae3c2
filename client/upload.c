#include "client/upload.h"

#include "client/api.h"
#include "client/fail.h"
#include "client/request.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const struct option_group READING_OPTIONS = {
    "Reading the file, where guessing will not do",
    OPTIONS(
        {"lat", "COLUMN", OPTION_TEXT, "?lat", .help = "The column of latitudes."},
        {"lon", "COLUMN", OPTION_TEXT, "?lon", .help = "The column of longitudes."},
        {"point", "COLUMN", OPTION_TEXT, "?point", .help = "One column that holds both, such as WKT points."},
        {"axes", "ORDER", OPTION_TEXT, "?axes", .help = "The order of the two numbers in such a column.",
         .choices = "latlon lonlat"},
        {"format", "NAME", OPTION_TEXT, "?format", .help = "The file's format.",
         .choices = "csv tsv json jsonl geojson pabulib kml preflib matrixmarket"},
        {"encoding", "NAME", OPTION_TEXT, "?encoding", .help = "The text encoding, such as windows-1252."},
        {"separator", "CHARACTER", OPTION_TEXT, "?separator", .help = "What separates a table's fields."},
        {"decimal", "MARK", OPTION_TEXT, "?decimal", .help = "The decimal mark.", .choices = "point comma"},
        {"header", "WHETHER", OPTION_TEXT, "?header", .help = "Whether the table has a header.",
         .choices = "true false"},
        {"header-rows", "N", OPTION_TEXT, "?header_rows",
         .help = "How many rows the header takes. The first gives the names."},
        {"totals", "ACTION", OPTION_TEXT, "?totals",
         .help = "What to do with a row that starts with a word such as Total.", .choices = "skip keep"},
        {"sheet", "NAME", OPTION_TEXT, "?sheet",
         .help = "The sheet of a workbook, by its name or its number from 1."},
        {"entry", "NAME", OPTION_TEXT, "?entry", .help = "The file to read in a zip archive."},
        {"rows", "PATH", OPTION_TEXT, "?rows",
         .help = "Where the rows are in a JSON object, such as data.stations."},
        {"skip-lines", "N", OPTION_TEXT, "?skip_lines", .help = "How many lines to ignore at the top."},
        {"on-error", "ACTION", OPTION_TEXT, "?on_error",
         .help =
             "Whether a bad row refuses the whole file, as it does by default, or is left out and counted.",
         .choices = "fail skip"},
        {"dry-run", NULL, OPTION_SWITCH, "?dry_run",
         .help = "Say how the file would be read, and store nothing."}),
};

void check_readable(const char *file)
{
    struct stat facts;
    if (same(file, "-"))
        return;
    if (access(file, R_OK) != 0 || stat(file, &facts) != 0)
        fail(STATUS_FAILED, "Cannot read %s: %s.", file, strerror(errno));
    if (S_ISDIR(facts.st_mode))
        fail(STATUS_FAILED, "%s is a folder. Name the files in it.", file);
}

json_t *upload_file(struct invocation *invocation, const char *method, const char *path, const char *file,
                    long *status)
{
    check_readable(file);
    bool is_input = same(file, "-");
    struct source source = {is_input ? stdin : fopen(file, "rb"), file_title(file), -1};
    struct stat facts;
    if (!source.file || fstat(fileno(source.file), &facts) != 0)
        fail(STATUS_FAILED, "Cannot read %s: %s.", source.name, strerror(errno));
    if (S_ISREG(facts.st_mode) && ftello(source.file) == 0)
        source.size = facts.st_size;

    AUTO_TEXT struct text target = {0};
    text_add(&target, "%s", path);
    query_add_options(invocation, &target);
    /* The daemon knows rows that it has already taken, so a second try adds nothing. */
    const struct call call = {method, target.bytes, .source = &source, .repeatable = true, .slow = true};
    json_t *answer = api_json(invocation, &call, status);
    if (!is_input)
        fclose(source.file);
    return answer;
}
