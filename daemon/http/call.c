#include "http/call.h"

#include "request/answer.h"

#include <assert.h>
#include <sodium.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define PROBLEM_MEDIA_TYPE "application/problem+json"

/* A problem's `type` is this and its code: the contract that the daemon itself serves lists the codes. */
#define PROBLEM_TYPES "/v1/openapi.json#"

bool call_wait(struct call *call, const char *subject, handler *next)
{
    snprintf(call->awaited, sizeof call->awaited, "%s", subject);
    return call_move(call, LANE_PROMPT, next);
}

bool call_knows(const struct call *call, const char *etag)
{
    return strcmp(call->known_etags, "*") == 0 || strstr(call->known_etags, etag) != NULL;
}

bool call_move(struct call *call, enum lane lane, handler *next)
{
    call->lane = lane;
    call->next = next;
    return true;
}

void reply_header(struct call *call, const char *name, const char *value)
{
    struct reply *reply = &call->reply;
    for (size_t at = 0; at < reply->header_count; at++)
        if (strcmp(reply->headers[at].name, name) == 0)
            return;
    assert(reply->header_count < REPLY_MOST_HEADERS);
    reply->headers[reply->header_count].name = name;
    reply->headers[reply->header_count++].value = value;
}

void reply_header_print(struct call *call, const char *name, const char *format, ...)
{
    assert(call->reply.note[0] == '\0');
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(call->reply.note, sizeof call->reply.note, format, arguments);
    va_end(arguments);
    reply_header(call, name, call->reply.note);
}

bool reply_static(struct call *call, unsigned status, const char *content_type, struct span body)
{
    call->reply.status = status;
    call->reply.body = body;
    if (content_type)
        reply_header(call, "Content-Type", content_type);
    return true;
}

bool reply_written(struct call *call, unsigned status, const char *content_type)
{
    const struct buffer *written = &call->reply.written;
    return reply_static(call, status, content_type, (struct span){written->bytes, written->length});
}

/* The newline keeps a shell's prompt off the end of what curl prints. */
static bool write_json(struct call *call, json_t *value)
{
    bool written = answer_write(value, &call->reply.written) && buffer_append(&call->reply.written, "\n", 1);
    json_decref(value);
    return written;
}

bool reply_json(struct call *call, unsigned status, json_t *value, struct fault *fault)
{
    return write_json(call, value) ? reply_written(call, status, "application/json") : fail_memory(fault);
}

static void release_reply(struct reply *reply)
{
    if (reply->is_secret && reply->written.bytes)
        sodium_memzero(reply->written.bytes, reply->written.length);
    buffer_release(&reply->written);
    *reply = (struct reply){0};
}

static json_t *problem_json(const struct call *call, const struct fault *fault)
{
    const struct error_kind *kind = error_kind(fault->code);
    json_t *problem =
        json_pack("{ss++ si ss ss ss}", "type", call->prefix, PROBLEM_TYPES, kind->name, "status",
                  (int)kind->status, "title", kind->title, "code", kind->name, "detail", fault->detail);
    if (json_object_set_new(problem, "template", message_template(&fault->message)) ||
        (fault->pointer[0] && json_object_set_new(problem, "pointer", json_string(fault->pointer))) ||
        (fault->line && json_object_set_new(problem, "line", json_integer((json_int_t)fault->line))) ||
        (fault->column[0] && json_object_set_new(problem, "column", json_string(fault->column))) ||
        (fault->code == ERROR_BUDGET_EXHAUSTED &&
         json_object_set_new(problem, "remaining", answer_amount(fault->remaining))) ||
        (call->explanation && json_object_update_missing(problem, call->explanation)) ||
        json_object_set_new(problem, "request_id", json_string(call->request_id))) {
        json_decref(problem);
        return NULL;
    }
    return problem;
}

void reply_problem(struct call *call, const struct fault *fault)
{
    static const char NO_MEMORY[] = "{\"type\":\"" PROBLEM_TYPES "out_of_memory\",\"status\":503,"
                                    "\"title\":\"The daemon is out of memory\",\"code\":\"out_of_memory\","
                                    "\"detail\":\"The daemon ran out of memory. Try again later.\"}\n";

    release_reply(&call->reply);
    if (write_json(call, problem_json(call, fault)))
        reply_written(call, error_kind(fault->code)->status, PROBLEM_MEDIA_TYPE);
    else
        reply_static(call, error_kind(ERROR_OUT_OF_MEMORY)->status, PROBLEM_MEDIA_TYPE, span_of(NO_MEMORY));
}

void call_release(struct call *call)
{
    if (call->evaluation)
        jobs_abandon(call->service->jobs, call->evaluation);
    sodium_memzero(&call->token, sizeof call->token);
    json_decref(call->explanation);
    release_reply(&call->reply);
    buffer_release(&call->page.entries);
    buffer_release(&call->body);
    target_release(&call->target);
}
