#include "http/resources/common.h"

#include "http/routes.h"

#include <stdlib.h>
#include <time.h>

void set_member(json_t **object, const char *key, json_t *value)
{
    if (json_object_set_new(*object, key, value) != 0) {
        json_decref(*object);
        *object = NULL;
    }
}

json_t *time_json(int64_t milliseconds)
{
    time_t seconds = milliseconds / 1000;
    struct tm parts;
    char text[32];
    if (!gmtime_r(&seconds, &parts) || !strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", &parts))
        return NULL;
    return json_string(text);
}

struct span call_body(const struct call *call)
{
    return (struct span){call->body.bytes ? call->body.bytes : "", call->body.length};
}

const char *call_parameter(const struct call *call, const char *name)
{
    const char *given = target_parameter(&call->target, name);
    const struct schema *schema = given ? NULL : schema_member(route_query(call->route), name);
    return schema ? schema->default_text : given;
}

bool listing_open(struct listing *listing, struct call *call, struct fault *fault)
{
    const char *limit = call_parameter(call, "limit");
    const char *after = call_parameter(call, "after");
    listing->call = call;
    listing->page = (struct page){.limit = limit ? (uint32_t)strtod(limit, NULL) : 0,
                                  .after = after && *after ? after : NULL};
    listing->entries = json_array();
    return listing->entries || fail_memory(fault);
}

bool listing_add(struct listing *listing, json_t *entry, struct fault *fault)
{
    return json_array_append_new(listing->entries, entry) == 0 || fail_memory(fault);
}

bool listing_reply(const struct listing *listing, const char *key, struct fault *fault)
{
    json_t *answer = json_object();
    set_member(&answer, key, json_incref(listing->entries));
    set_member(&answer, "next", listing->page.next[0] ? json_string(listing->page.next) : json_null());
    return reply_json(listing->call, 200, answer, fault);
}

void listing_release(struct listing *listing)
{
    json_decref(listing->entries);
}
