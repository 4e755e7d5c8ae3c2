#include "client/api.h"

#include "client/problem.h"
#include "client/progress.h"
#include "client/request.h"
#include "proto/errors.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_RETRIES = 5,
    LONGEST_PAUSE_SECONDS = 30,
    PAGE_ENTRIES = 1000
};

#define FIRST_PAUSE_SECONDS 0.25

/* Is it the network that failed, in a way that may pass? */
static bool is_broken_link(CURLcode result)
{
    switch (result) {
    case CURLE_COULDNT_CONNECT:
    case CURLE_GOT_NOTHING:
    case CURLE_HTTP2:
    case CURLE_HTTP2_STREAM:
    case CURLE_OPERATION_TIMEDOUT:
    case CURLE_PARTIAL_FILE:
    case CURLE_RECV_ERROR:
    case CURLE_SEND_ERROR:
        return true;
    default:
        return false;
    }
}

/* Might the daemon have acted on the request, though we have not heard so? */
static bool is_in_doubt(const struct reply *reply, const json_t *problem)
{
    if (problem)
        return false;
    return reply->result == CURLE_OK ? reply->status >= 500 : reply->was_sent;
}

/* The daemon's disk or memory can fail after a commit, but it is only ever busy before one. */
static bool may_follow_commit(const struct reply *reply, const json_t *problem)
{
    return problem && reply->status >= 500 && error_code_named(member_text(problem, "code")) != ERROR_BUSY;
}

static bool is_worth_retrying(const struct connection *connection, const struct call *call,
                              const struct reply *reply, const json_t *problem)
{
    if (reply->retry_after > LONGEST_PAUSE_SECONDS ||
        (call->source && call->source->size < 0 && reply->was_sent))
        return false;
    if (is_in_doubt(reply, problem) && !call->repeatable)
        return false;
    if (problem || reply->result == CURLE_OK)
        return reply->status == 429 || (reply->status >= 502 && reply->status <= 504);
    return is_broken_link(reply->result) && (reply->was_sent || connection->has_answered);
}

static void pause_before_retry(const struct invocation *invocation, const struct reply *reply, int retry)
{
    double seconds = fmin(ldexp(FIRST_PAUSE_SECONDS, retry), LONGEST_PAUSE_SECONDS);
    seconds = fmax(seconds, (double)reply->retry_after);
    progress_clear();
    hint(invocation, "%s. Trying again in %g s.",
         reply->result == CURLE_OK ? "The daemon is busy or out of reach" : "The connection broke", seconds);
    /* The spread keeps clients that failed together from returning together. */
    sleep_seconds(seconds * (1 + fmod(seconds_now() * 1e3, 1) / 4));
}

struct text api_text(struct invocation *invocation, const struct call *call, long *status)
{
    struct connection *connection = connection_of(invocation);
    double retries = option_number(invocation, "retries", DEFAULT_RETRIES);
    bool in_doubt = false;
    for (int retry = 0;; retry++) {
        struct reply reply;
        transfer(connection, call, &reply);
        connection->has_answered |= reply.was_sent;
        if (reply.result == CURLE_OK && reply.status / 100 == 2) {
            connection->was_resent = in_doubt;
            if (status)
                *status = reply.status;
            return reply.body;
        }

        json_auto_t *problem = problem_in(&reply);
        if (call->question && member_size(problem, "choices") > 0) {
            *call->question = json_incref(problem);
            return reply.body;
        }
        in_doubt |= is_in_doubt(&reply, problem) || (call->repeatable && may_follow_commit(&reply, problem));
        if (retry >= retries || !is_worth_retrying(connection, call, &reply, problem)) {
            if (call->idempotency_key && !in_doubt)
                if_cut_short(NULL); /* nothing was paid for */
            else if (in_doubt && !call->repeatable)
                advise("The daemon may have carried it out all the same, so look before you repeat it.");
            fail_with_reply(invocation, call, &reply, problem);
        }
        pause_before_retry(invocation, &reply, retry);
        text_release(&reply.body);
    }
}

json_t *api_json(struct invocation *invocation, const struct call *call, long *status)
{
    long seen = 0;
    AUTO_TEXT struct text body = api_text(invocation, call, &seen);
    if (status)
        *status = seen;
    json_t *answer = seen == 204 ? json_object() : exact_parse(body.bytes, body.length, NULL);
    if (!json_is_object(answer))
        fail_as_stranger(invocation, seen);
    return answer;
}

json_t *api_get(struct invocation *invocation, const char *path)
{
    return api_json(invocation, &(struct call){"GET", path, .repeatable = true}, NULL);
}

const json_t *api_look_up(struct invocation *invocation, const char *collection, const json_t *name)
{
    if (!json_is_string(name) || !is_name(json_string_value(name)))
        return NULL;
    const char *path = string_of("/v1/%s/%s", collection, json_string_value(name));
    if (!json_object_get(invocation->looked_up, path))
        json_object_set_new(invocation->looked_up, path, api_get(invocation, path));
    return json_object_get(invocation->looked_up, path);
}

json_t *page_entries(json_t *page)
{
    return json_object_iter_value(json_object_iter(page));
}

json_t *api_list(struct invocation *invocation, const char *path)
{
    double most = floor(option_number(invocation, "limit", INFINITY));
    json_t *entries = json_array();
    json_auto_t *page = NULL;
    do {
        double limit = fmax(1, fmin(most - (double)json_array_size(entries), PAGE_ENTRIES));
        const char *target = with_parameter(path, "limit", string_of("%.0f", limit));
        if (page)
            target = with_parameter(target, "after", member_text(page, "next"));
        json_decref(page);
        page = api_get(invocation, target);
        if (json_array_extend(entries, page_entries(page)) != 0)
            fail_as_stranger(invocation, 200);
    } while ((double)json_array_size(entries) < most && member_is_set(page, "next"));
    if (most == 0)
        json_array_clear(entries);
    return json_pack("{so}", json_object_iter_key(json_object_iter(page)), entries);
}

bool printed_as_json(const struct invocation *invocation, const json_t *answer)
{
    if (option_given(invocation, "json"))
        print_json(answer);
    return option_given(invocation, "json");
}
