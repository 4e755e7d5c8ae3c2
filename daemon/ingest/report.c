#include "ingest/report.h"

#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void set_member(struct read_report *report, json_t **object, const char *key, json_t *value)
{
    if (!*object)
        *object = json_object();
    if (json_object_set_new(*object, key, value) != 0)
        report->incomplete = true;
}

/* False if the list has the value already, or is full. */
static bool add_once(struct read_report *report, json_t **list, json_t *value, size_t limit)
{
    if (!*list)
        *list = json_array();
    size_t count = json_array_size(*list);
    for (size_t at = 0; at < count; at++)
        if (json_equal(json_array_get(*list, at), value))
            return false;
    if (count < limit && json_array_append(*list, value) != 0)
        report->incomplete = true;
    return count < limit;
}

void report_offer(struct read_report *report, const char *meaning, const char *const *names_and_values)
{
    json_t *parameters = NULL;
    for (const char *const *pair = names_and_values; *pair; pair += 2)
        set_member(report, &parameters, pair[0], json_string(pair[1]));
    json_auto_t *offer = json_pack("{so ss}", "parameters", parameters, "meaning", meaning);
    if (!report->incomplete)
        add_once(report, &report->offers, offer, REPORT_CHOICE_LIMIT);
}

/* Written so that it can be pasted into a URL. */
static bool write_value(struct buffer *into, const char *value)
{
    bool done = true;
    for (; done && *value; value++)
        done = (unsigned char)*value < ' ' || strchr("\"#%&'+<>[\\]^`{|}", *value)
                   ? buffer_print(into, "%%%02X", (unsigned)*value)
                   : buffer_append(into, *value == ' ' ? "+" : value, 1);
    return done;
}

static bool write_offer(struct buffer *into, json_t *offer)
{
    const char *name = NULL;
    json_t *value = NULL;
    char sign = '?';
    json_object_foreach (json_object_get(offer, "parameters"), name, value) {
        if (!buffer_print(into, "%c%s=", sign, name) || !write_value(into, json_string_value(value)))
            return false;
        sign = '&';
    }
    return buffer_print(into, " if %s", json_string_value(json_object_get(offer, "meaning")));
}

/* "Pass ?header=true if it is a header, or ...", for the offers that fit and that it does not already make.
 */
static void add_offers(struct read_report *report, struct message *message)
{
    AUTO(buffer_release) struct buffer text = {0};
    size_t fitting = 0;
    for (size_t at = 0; at < json_array_size(report->offers); at++) {
        json_t *offer = json_array_get(report->offers, at);
        char named[32];
        snprintf(named, sizeof named,
                 "?%s=", json_object_iter_key(json_object_iter(json_object_get(offer, "parameters"))));
        if (strstr(message->text, named))
            continue;
        if (!buffer_print(&text, "%s", text.length ? ", or " : " Pass ") || !write_offer(&text, offer))
            report->incomplete = true;
        else if (strlen(message->text) + text.length + 1 < sizeof message->text)
            fitting = text.length;
    }
    if (fitting)
        message_add(message, "[[%.*s.]]", (int)fitting, text.bytes);
}

bool report_refuse(struct read_report *report, struct fault *fault)
{
    if (fault->code == ERROR_BAD_FILE || fault->code == ERROR_BAD_ROW)
        add_offers(report, &fault->message);
    return false;
}

void report_warning(struct read_report *report, struct message warning)
{
    add_offers(report, &warning);
    json_auto_t *text = json_string(warning.text);
    if (add_once(report, &report->warnings, text, REPORT_WARNING_LIMIT)) {
        json_auto_t *template = message_template(&warning);
        add_once(report, &report->templates, template, REPORT_WARNING_LIMIT);
        for (size_t at = 0; at < json_array_size(report->offers); at++)
            add_once(report, &report->choices, json_array_get(report->offers, at), REPORT_CHOICE_LIMIT);
    }
    json_array_clear(report->offers);
}

void report_warn(struct read_report *report, const char *format, ...)
{
    struct message warning = {0};
    va_list arguments;
    va_start(arguments, format);
    message_add_list(&warning, format, arguments);
    va_end(arguments);
    report_warning(report, warning);
}

void report_column(struct read_report *report, const char *role, const char *name)
{
    set_member(report, &report->columns, role, json_string(name));
}

void report_detail(struct read_report *report, const char *key, const char *text)
{
    set_member(report, &report->details, key, json_string(text));
}

void report_account(struct read_report *report, const char *key, const char *name, const char *role)
{
    const char *known = json_string_value(json_object_get(json_object_get(report->account, key), "role"));
    if (known ? role && strcmp(known, role) != 0 : json_object_size(report->account) < REPORT_COLUMN_LIMIT)
        set_member(report, &report->account, key,
                   json_pack("{ss ss}", "name", name, "role", role ? role : "ignored"));
}

static bool add_list(json_t *object, const char *key, json_t *list)
{
    return !json_array_size(list) || json_object_set(object, key, list) == 0;
}

static bool add_account(const struct read_report *report, json_t *object)
{
    json_auto_t *list = json_array();
    const char *key = NULL;
    json_t *column = NULL;
    json_object_foreach (report->account, key, column)
        if (json_array_append(list, column) != 0)
            return false;
    return json_object_set(object, "columns", list) == 0;
}

bool report_explain(const struct read_report *report, json_t *problem)
{
    return add_list(problem, "choices", report->offers) && (!report->account || add_account(report, problem));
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

static json_t *describe_separator(char separator)
{
    return separator == SEPARATOR_COLONS ? json_string("::")
           : separator                   ? json_stringn(&separator, 1)
                                         : json_null();
}

static json_t *describe_reading(const struct read_report *report)
{
    json_auto_t *read =
        json_pack("{ss ss ss so so so}", "format", report->format, "encoding", report->encoding,
                  "compression", report->compression ? report->compression : "none", "separator",
                  describe_separator(report->separator), "header",
                  report->header ? json_boolean(report->header == HEADER_PRESENT) : json_null(), "columns",
                  report->columns ? json_incref(report->columns) : json_object());
    if (report->details && json_object_update(read, report->details) != 0)
        return NULL;
    return with_text(json_incref(read), "layout", report->layout ? LAYOUT_NAMES[report->layout] : NULL);
}

json_t *report_to_json(const struct read_report *report)
{
    bool agents = report->unit[0] != '\0';
    json_auto_t *answer = json_pack("{sI sI so so}", agents ? "rows" : "items", (json_int_t)report->rows,
                                    "skipped", (json_int_t)report->skipped, "warnings",
                                    report->warnings ? json_incref(report->warnings) : json_array(), "read",
                                    describe_reading(report));
    if (!add_account(report, answer) || !add_list(answer, "choices", report->choices) ||
        !add_list(answer, "warning_templates", report->templates) ||
        (report->more_columns &&
         json_object_set_new(answer, "more_columns", json_integer((json_int_t)report->more_columns)) != 0))
        return NULL;
    return with_text(json_incref(answer), "unit", agents ? report->unit : NULL);
}

void report_release(struct read_report *report)
{
    json_decref(report->details);
    json_decref(report->account);
    json_decref(report->offers);
    json_decref(report->choices);
    json_decref(report->columns);
    json_decref(report->warnings);
    json_decref(report->templates);
    *report = (struct read_report){0};
}
