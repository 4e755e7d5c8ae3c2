/* Tells the uploader how a file was read, or what would settle its refusal. */
#include "ingest/reading.h"

#include <string.h>

enum {
    OFFERS_IN_WORDS = 4
};

/* Written so that it can be pasted into a URL. */
static bool write_offer(struct buffer *into, json_t *offer)
{
    const char *name = NULL;
    json_t *value = NULL;
    char sign = '?';
    bool done = true;
    json_object_foreach (json_object_get(offer, "parameters"), name, value) {
        done = done && buffer_print(into, "%c%s=", sign, name);
        for (const char *at = json_string_value(value); done && *at; at++)
            done = (unsigned char)*at < ' ' || strchr("\"#%&'+<>[\\]^`{|}", *at)
                       ? buffer_print(into, "%%%02X", (unsigned)*at)
                       : buffer_append(into, *at == ' ' ? "+" : at, 1);
        sign = '&';
    }
    return done && buffer_print(into, " if %s", plan_text(offer, "meaning"));
}

bool report_refuse(const struct reading *reading, struct fault *fault)
{
    AUTO(buffer_release) struct buffer text = {0};
    size_t fitting = 0;
    if (reading->incomplete)
        return fail_memory(fault);
    for (size_t at = 0; at < json_array_size(reading->offers) && at < OFFERS_IN_WORDS; at++) {
        if (!buffer_print(&text, "%s", at ? ", or " : " Pass ") ||
            !write_offer(&text, json_array_get(reading->offers, at)))
            return fail_memory(fault);
        if (strlen(fault->detail) + text.length + 1 < sizeof fault->detail)
            fitting = text.length;
    }
    if (fitting && (fault->code == ERROR_BAD_FILE || fault->code == ERROR_BAD_ROW))
        message_add(&fault->message, "[[%.*s.]]", (int)fitting, text.bytes);
    return false;
}

static bool add_account(const struct reading *reading, json_t *object)
{
    json_auto_t *list = json_array();
    const char *key = NULL;
    json_t *column = NULL;
    json_object_foreach (reading->account, key, column)
        if (json_array_append(list, column) != 0)
            return false;
    return json_object_set(object, "columns", list) == 0;
}

bool report_explain(const struct reading *reading, json_t *problem)
{
    return (!json_array_size(reading->offers) || json_object_set(problem, "choices", reading->offers) == 0) &&
           (!json_object_size(reading->account) || add_account(reading, problem));
}

static json_t *sign_of(const json_t *plan, const char *name)
{
    char sign = separator_sign(plan_text(plan, name));
    return sign == ':' ? json_string("::") : sign ? json_stringn(&sign, 1) : json_null();
}

/* The plan again, with signs for separators and names for columns. */
static json_t *describe_reading(const struct reading *reading)
{
    static const char *const COPIED[] = {"format", "encoding", "layout",        "sheet",
                                         "entry",  "rows",     "list_separator"};
    const json_t *plan = reading->plan;
    json_auto_t *read =
        json_pack("{ss so so sO}", "compression", reading->compression ? reading->compression : "none",
                  "separator", sign_of(plan, "separator"), "header",
                  plan_text(plan, "header") ? json_boolean(plan_says(plan, "header", "true")) : json_null(),
                  "columns", reading->roles);
    for (const char *const *name = COPIED; name < COPIED + COUNT_OF(COPIED); name++)
        if (plan_text(plan, *name) &&
            json_object_set_new(read, *name,
                                strstr(*name, "separator") ? sign_of(plan, *name)
                                                           : json_string(plan_text(plan, *name))) != 0)
            return NULL;
    return json_incref(read);
}

json_t *report_to_json(const struct reading *reading)
{
    json_auto_t *answer = json_pack("{sI sI sO so}", reading->options.dataset ? "rows" : "items",
                                    (json_int_t)reading->rows, "skipped", (json_int_t)reading->skipped,
                                    "plan", reading->plan, "read", describe_reading(reading));
    bool whole = !reading->incomplete && json_object_update(answer, reading->answer) == 0 &&
                 add_account(reading, answer);
    return whole ? json_incref(answer) : NULL;
}
