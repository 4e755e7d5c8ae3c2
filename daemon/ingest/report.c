#include "ingest/report.h"

#include <stdarg.h>

void report_warn(struct read_report *report, const char *format, ...)
{
    if (!report->warnings)
        report->warnings = json_array();
    va_list arguments;
    va_start(arguments, format);
    json_auto_t *warning = json_vsprintf(format, arguments);
    va_end(arguments);
    size_t count = json_array_size(report->warnings);
    for (size_t at = 0; at < count; at++)
        if (json_equal(json_array_get(report->warnings, at), warning))
            return;
    if (count < REPORT_WARNING_LIMIT && json_array_append(report->warnings, warning) != 0)
        report->incomplete = true;
}

void report_column(struct read_report *report, const char *role, const char *name)
{
    if (!report->columns)
        report->columns = json_object();
    if (json_object_set_new(report->columns, role, json_string(name)) != 0)
        report->incomplete = true;
}

/* json_pack() takes a failed allocation for an optional member that was not given, so those are added here.
 */
static json_t *with_text(json_t *object, const char *key, const char *text)
{
    if (!text || json_object_set_new(object, key, json_string(text)) == 0)
        return object;
    json_decref(object);
    return NULL;
}

static json_t *describe_reading(const struct read_report *report)
{
    bool tabular = report->separator != 0;
    json_t *read = json_pack("{ss ss ss so so so}", "format", FORMAT_NAMES[report->format], "encoding",
                             report->encoding, "compression", report->gzip ? "gzip" : "none", "separator",
                             tabular ? json_stringn(&report->separator, 1) : json_null(), "header",
                             tabular ? json_boolean(report->header) : json_null(), "columns",
                             report->columns ? json_incref(report->columns) : json_object());
    return with_text(read, "layout", report->layout ? LAYOUT_NAMES[report->layout] : NULL);
}

json_t *report_to_json(const struct read_report *report)
{
    bool agents = report->unit[0] != '\0';
    json_t *answer = json_pack("{sI sI so so}", agents ? "rows" : "items", (json_int_t)report->rows,
                               "skipped", (json_int_t)report->skipped, "warnings",
                               report->warnings ? json_incref(report->warnings) : json_array(), "read",
                               describe_reading(report));
    return with_text(answer, "unit", agents ? report->unit : NULL);
}

void report_release(struct read_report *report)
{
    json_decref(report->columns);
    json_decref(report->warnings);
    *report = (struct read_report){0};
}
