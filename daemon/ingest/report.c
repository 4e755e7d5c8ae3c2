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

static json_t *describe_reading(const struct read_report *report)
{
    bool tabular = report->separator != 0;
    return json_pack("{ss ss ss so so ss* so}", "format", FORMAT_NAMES[report->format], "encoding",
                     report->encoding, "compression", report->gzip ? "gzip" : "none", "separator",
                     tabular ? json_stringn(&report->separator, 1) : json_null(), "header",
                     tabular ? json_boolean(report->header) : json_null(), "layout",
                     report->layout ? LAYOUT_NAMES[report->layout] : NULL, "columns",
                     report->columns ? json_copy(report->columns) : json_object());
}

json_t *report_to_json(const struct read_report *report)
{
    bool agents = report->unit[0] != '\0';
    return json_pack("{sI sI ss* so so}", agents ? "rows" : "items", (json_int_t)report->rows, "skipped",
                     (json_int_t)report->skipped, "unit", agents ? report->unit : NULL, "warnings",
                     report->warnings ? json_copy(report->warnings) : json_array(), "read",
                     describe_reading(report));
}

void report_release(struct read_report *report)
{
    json_decref(report->columns);
    json_decref(report->warnings);
    *report = (struct read_report){0};
}
