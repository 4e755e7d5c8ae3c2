#include "client/existing.h"

#include "client/fail.h"
#include "client/json.h"
#include "client/request.h"

#include <string.h>
#include <strings.h>

/* A spreadsheet may have added a heading, quotes and spaces. */
static void add_ids_of_file(json_t *ids, const char *path)
{
    AUTO_TEXT struct text written = {0};
    read_small_file(path, &written);
    size_t before = json_array_size(ids);
    char *rest = NULL, *start = written.bytes + utf8_start(written.bytes, file_title(path));
    for (char *line = strtok_r(start, "\r\n", &rest); line; line = strtok_r(NULL, "\r\n", &rest)) {
        line += strspn(line, " \t\"");
        for (char *end = line + strlen(line); end > line && strchr(" \t\"", end[-1]);)
            *--end = '\0';
        if (*line && (json_array_size(ids) > before || strcasecmp(line, "id") != 0))
            json_array_append_new(ids, typed_string(line, "An id"));
    }
    if (json_array_size(ids) == before)
        fail(STATUS_INVALID, "%s has no ids. Write one on each line.", file_title(path));
}

void imply_baseline(const struct invocation *invocation, json_t *body)
{
    if (!option_given(invocation, "existing"))
        return;
    json_auto_t *ids = json_array(), *where = json_object();
    size_t i;
    json_t *typed;
    json_array_foreach (json_object_get(body, "baseline"), i, typed) {
        const char *text = json_string_value(typed), *equals = strchr(text, '=');
        if (text[0] == '@')
            add_ids_of_file(ids, text + 1);
        else if (!equals)
            json_array_append(ids, typed);
        else if (json_object_getn(where, text, (size_t)(equals - text)))
            fail_usage(invocation, "--existing takes one value for each attribute, and \"%s\" is a second.",
                       text);
        else
            json_object_setn_new(where, text, (size_t)(equals - text), json_string(equals + 1));
    }
    if (json_array_size(ids) > 0 && json_object_size(where) > 0)
        fail_usage(invocation, "Give --existing either attributes or ids, not both.");
    json_object_set_new(body, "baseline",
                        json_array_size(ids) ? json_incref(ids) : json_pack("{sO}", "where", where));
}
