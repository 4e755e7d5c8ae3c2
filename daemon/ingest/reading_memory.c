#include "ingest/reading_memory.h"

#include "text/spans.h"

#include <string.h>

enum {
    MOST_DIFFERENCES = 32
};

/* Parameters in the form that report_offer() takes. */
struct parameters {
    const char *texts[2 * MOST_DIFFERENCES + 1];
    size_t count;
};

struct comparison {
    const json_t *given;
    struct read_report *report;
    struct parameters then, now;
};

static void add(struct parameters *parameters, const char *name, const char *value)
{
    if (parameters->count + 2 < COUNT_OF(parameters->texts)) {
        parameters->texts[parameters->count++] = name;
        parameters->texts[parameters->count++] = value;
    }
}

static const char *text_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

/* What the file turned out to need for one parameter, or NULL if it does not show. */
static const char *found_for(const struct read_report *report, const char *name)
{
    const char *list = text_at(report->details, "list_separator");
    if (strcmp(name, "layout") == 0)
        return report->layout ? LAYOUT_NAMES[report->layout] : NULL;
    if (strcmp(name, "header") == 0)
        return !report->header ? NULL : report->header == HEADER_PRESENT ? "true" : "false";
    if (strcmp(name, "list_separator") == 0)
        return list ? separator_name(*list) : NULL;
    if (strcmp(name, "separator") == 0)
        return report->separator ? separator_name(report->separator) : NULL;
    return strcmp(name, "decimal") == 0 ? report->decimal : NULL;
}

char *reading_memory_write(const struct read_report *report, const json_t *given)
{
    static const char *const FOUND[] = {"layout", "header", "separator", "list_separator", "decimal"};
    json_auto_t *found = json_object();
    for (size_t at = 0; at < COUNT_OF(FOUND); at++)
        if (found_for(report, FOUND[at]) &&
            json_object_set_new(found, FOUND[at], json_string(found_for(report, FOUND[at]))) != 0)
            return NULL;
    json_auto_t *memory = json_pack("{ss so sO sO}", "format", report->format, "columns",
                                    report->columns ? json_incref(report->columns) : json_object(), "given",
                                    given, "found", found);
    return memory ? json_dumps(memory, JSON_COMPACT) : NULL;
}

static void compare_role(struct comparison *comparison, const char *role, const char *then)
{
    struct read_report *report = comparison->report;
    const char *now = text_at(report->columns, role);
    const char *use = text_at(json_object_get(report->account, then), "role");
    if (now && strcmp(now, then) == 0)
        return;
    if (!use) {
        if (!now && span_is_one_of(span_of(role), "count|weight"))
            report_warn(report, "The dataset's first file had a %s, in \"%s\", and this one has none.", role,
                        then);
    } else if (json_object_get(comparison->given, role) ||
               json_object_get(comparison->given, now ? "point" : "ignore") ||
               (!now && strcmp(use, "ignored") != 0)) {
        report_warn(report, "In the dataset's first file the column \"%s\" was the %s, and here it is not.",
                    then, role);
    } else {
        add(&comparison->then, role, then);
        add(&comparison->now, now ? role : "ignore", now ? now : then);
    }
}

static void compare_values(struct comparison *comparison, const json_t *given_then)
{
    const char *then = text_at(given_then, "scale");
    const char *now = text_at(comparison->given, "scale");
    if (then && !json_object_get(comparison->given, "values")) {
        add(&comparison->then, "values", "distance");
        add(&comparison->then, "scale", then);
        add(&comparison->now, "values", "rating");
    } else if (strcmp(then ? then : "", now ? now : "") != 0) {
        report_warn(
            comparison->report,
            "The dataset's first file was read as %s%s, and this one is not, so their values do not compare.",
            then ? "distances with the scale " : "ratings", then ? excerpt(span_of(then)).text : "");
    }
}

/* Files may differ in their form. It matters only where the first needed a parameter, or within cells. */
static void compare_form(struct comparison *comparison, const json_t *memory)
{
    const json_t *given_then = json_object_get(memory, "given");
    const char *name = NULL;
    json_t *then = NULL;
    json_object_foreach (json_object_get(memory, "found"), name, then) {
        const char *now = found_for(comparison->report, name);
        if (now && json_is_string(then) && strcmp(now, json_string_value(then)) != 0 &&
            !json_object_get(comparison->given, name) &&
            (json_object_get(given_then, name) || strcmp(name, "list_separator") == 0)) {
            add(&comparison->then, name, json_string_value(then));
            add(&comparison->now, name, now);
        }
    }
    const char *axes = text_at(given_then, "axes");
    for (size_t at = 0;
         axes && span_starts_with(span_of(axes), "lon") && at < json_array_size(comparison->report->choices);
         at++)
        if (text_at(json_object_get(json_array_get(comparison->report->choices, at), "parameters"), "axes")) {
            add(&comparison->then, "axes", axes);
            add(&comparison->now, "axes", "latlon");
        }
}

bool reading_memory_check(const json_t *memory, const json_t *given, struct read_report *report,
                          struct fault *fault)
{
    struct comparison comparison = {.given = given, .report = report};
    const char *format = text_at(memory, "format");
    const char *role = NULL;
    json_t *name = NULL;
    if (!format || !report->rows)
        return true;
    json_object_foreach (json_object_get(memory, "columns"), role, name)
        if (json_is_string(name) && strcmp(role, "coordinates") != 0)
            compare_role(&comparison, role, json_string_value(name));
    compare_values(&comparison, json_object_get(memory, "given"));
    if (strcmp(format, report->format) == 0)
        compare_form(&comparison, memory);
    if (!comparison.then.count)
        return !report->incomplete || fail_memory(fault);
    report_offer(report, "it is like the first", comparison.then.texts);
    report_offer(report, "it does differ", comparison.now.texts);
    fault_set(fault, ERROR_BAD_FILE, NULL,
              "This file would be read otherwise than the dataset's first one was.");
    return report_refuse(report, fault);
}

void reading_memory_offer(const json_t *memory, const json_t *given, struct read_report *report)
{
    struct parameters lacking = {0};
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(memory, "given"), name, value)
        if (json_is_string(value) && !json_object_get(given, name) &&
            !span_is_one_of(span_of(name), "on_error|sheet|entry"))
            add(&lacking, name, json_string_value(value));
    if (lacking.count && json_array_size(report->offers))
        report_offer(report, "it is like the dataset's first file", lacking.texts);
}
