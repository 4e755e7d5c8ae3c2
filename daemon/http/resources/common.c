#include "http/resources/common.h"

#include "http/routes.h"

#include <stdlib.h>
#include <time.h>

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

struct page *call_page(struct call *call)
{
    const char *after = call_parameter(call, "after");
    call->page.limit = (uint32_t)strtod(call_parameter(call, "limit"), NULL);
    call->page.after = after && *after ? after : NULL;
    return &call->page;
}

bool page_add(struct call *call, json_t *entry, struct fault *fault)
{
    json_auto_t *taken = entry;
    struct buffer *entries = &call->page.entries;
    return (buffer_append(entries, ",", entries->length > 0) && answer_write(taken, entries)) ||
           fail_memory(fault);
}

bool reply_page(struct call *call, const char *key, struct fault *fault)
{
    struct page *page = &call->page;
    json_t *entries = answer_verbatim((struct span){page->entries.bytes, page->entries.length});
    buffer_release(&page->entries);
    return reply_json(
        call, 200, json_pack("{s[o] ss?}", key, entries, "next", page->next[0] ? page->next : NULL), fault);
}
