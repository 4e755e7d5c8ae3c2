#include "client/upload.h"

#include "client/api.h"
#include "client/describe.h"
#include "client/fail.h"
#include "client/json.h"
#include "client/request.h"
#include "client/reword.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const struct option_group READING_OPTIONS = {
    "Reading the file, where guessing will not do",
    OPTIONS(
        {"lat", "COLUMN", OPTION_TEXT, "?lat", .help = "The column of latitudes."},
        {"lon", "COLUMN", OPTION_TEXT, "?lon", .help = "The column of longitudes."},
        {"point", "COLUMN", OPTION_TEXT, "?point", .help = "A column of WKT points, in place of those two."},
        {"format", "NAME", OPTION_TEXT, "?format", .help = "The file's format.",
         .choices = "csv tsv json jsonl geojson pabulib"},
        {"encoding", "NAME", OPTION_TEXT, "?encoding", .help = "The text encoding, such as windows-1252."},
        {"separator", "CHARACTER", OPTION_TEXT, "?separator", .help = "What separates a table's fields."},
        {"decimal", "MARK", OPTION_TEXT, "?decimal", .help = "The decimal mark.", .choices = "point comma"},
        {"header", "WHETHER", OPTION_TEXT, "?header", .help = "Whether the table has a header.",
         .choices = "true false"},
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

static char *describe_format(const json_t *read)
{
    const char *separator = member_text(read, "separator");
    struct text text = {0};
    text_add(&text, "%s, %s", member_text(read, "format"), member_text(read, "encoding"));
    if (same(member_text(read, "compression"), "gzip"))
        text_add(&text, ", gzip");
    if (same(separator, "\t") || same(separator, " "))
        text_add(&text, ", separated by %s", *separator == ' ' ? "spaces" : "tabs");
    else if (*separator)
        text_add(&text, ", separated by \"%s\"", separator);
    if (*separator)
        text_add(&text, ", with %s header", member_is_set(read, "header") ? "a" : "no");
    if (member_is_set(read, "layout"))
        text_add(&text, ", in %s layout", member_text(read, "layout"));
    return text.bytes;
}

static char *describe_match(const json_t *match)
{
    bool far = member_is_set(match, "far_rows");
    AUTO_FREE char *rows = describe_count(match, far ? "far_rows" : "unmatched_rows", "row");
    if (far)
        return string_of("%s further than %g from every item of %s", rows,
                         member_number(match, "far_distance"), member_text(match, "ground_set"));
    return string_of("%s without any item of %s", rows, member_text(match, "ground_set"));
}

void print_reading(const struct invocation *invocation, const json_t *answer)
{
    struct table table = {.columns = 2};
    table_add_described(&table, "  Read as", describe_format(json_object_get(answer, "read")));
    table_add_described(&table, "  Columns", describe_values(pointer_get(answer, "/read/columns")));
    table_add_fact(&table, "  Agents", member_text(answer, "unit"));
    if (member_number(answer, "skipped") > 0)
        table_add_described(&table, "  Skipped", describe_count(answer, "skipped", "bad row"));
    if (member_is_set(answer, "match"))
        table_add_described(&table, "  Misses", describe_match(json_object_get(answer, "match")));
    table_print(&table);
    print_warnings(invocation, answer);
}
