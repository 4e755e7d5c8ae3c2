#include "http/resources/common.h"

#include "base/memory.h"
#include "http/notices.h"
#include "request/token_body.h"
#include "store/datasets.h"

#include <sodium.h>
#include <string.h>

static json_t *token_json(const struct stored_token *token)
{
    json_auto_t *datasets = json_array();
    for (uint32_t at = 0; at < token->datasets.count; at++)
        if (json_array_append_new(datasets, json_string(names_get(&token->datasets, at).bytes)) != 0)
            return NULL;
    json_t *answer =
        json_pack("{ss ss sO}", "name", token->name, "role", ROLE_NAMES[token->role], "datasets", datasets);
    if (token->has_share)
        set_member(&answer, "share", answer_amount(token->share));
    if (token->role == ROLE_ANALYST) {
        set_member(&answer, "access", json_string(token->sketches_only ? "sketches" : "full"));
        set_member(&answer, "quota_bytes",
                   json_integer(token->quota_bytes ? token->quota_bytes : DEFAULT_QUOTA_BYTES));
        set_member(&answer, "stored_bytes", json_integer(token->stored_bytes));
    }
    set_member(&answer, "expires_at", token->expires_at ? time_json(token->expires_at) : json_null());
    set_member(&answer, "created_at", time_json(token->created_at));
    return answer;
}

static bool warn_of_grant(struct store *store, const char *name, const struct stored_token *token,
                          json_t *answer, struct fault *fault)
{
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    AUTO(declaration_release) struct declaration declaration = {0};
    if (!store_read_dataset(store, NULL, name, &dataset, fault))
        return fault->code == ERROR_NOT_FOUND && (warn_in(answer,
                                                          "The dataset \"%s\" does not exist. The grant will "
                                                          "hold for whatever is declared under that name.",
                                                          name) ||
                                                  fail_memory(fault));
    if (!declaration_parse(span_of(dataset.declaration), &declaration, fault))
        return false;
    if (declaration.is_public || token->sketches_only)
        return true;
    if (token->has_share && token->share.epsilon < declaration.min_epsilon)
        return warn_in(
                   answer,
                   "The share is below the `min_epsilon` of \"%s\", so the token can pay for nothing on it.",
                   name) ||
               fail_memory(fault);
    return declaration.holds_jobs ||
           warn_in(answer,
                   "The dataset \"%s\" has `\"release_seconds\": 0`, so this analyst can time its jobs, and "
                   "their time depends on the private data. Clear that setting, or give the token "
                   "`\"access\": \"sketches\"`.",
                   name) ||
           fail_memory(fault);
}

/* All that can fail for want of memory comes first, so that no token is made whose secret is then lost. The
 * secret goes in last and by hand, so that the only copy on the heap is the one that is wiped. It holds no
 * character that JSON would escape. */
static bool issue(struct call *call, const struct stored_token *token, json_t *answer, struct fault *fault)
{
    struct buffer *written = &call->reply.written;
    struct token_secret secret;
    if (!answer_write(answer, written) ||
        !RESERVE(written->bytes, written->capacity, written->length + 2 * sizeof secret))
        return fail_memory(fault);
    written->length--;
    call->reply.is_secret = true;
    bool issued = store_create_token(call->service->store, &call->caller, token, &secret, fault) &&
                  (buffer_print(written, ",\"token\":\"%s\"}\n", secret.text) || fail_memory(fault));
    sodium_memzero(&secret, sizeof secret);
    return issued && reply_written(call, 201, "application/json");
}

bool create_token(struct call *call, struct fault *fault)
{
    AUTO(stored_token_release) struct stored_token token = {0};
    if (!token_body_parse(call_body(call), store_now(), &token, fault))
        return false;
    memcpy(call->name, token.name, sizeof call->name);

    json_auto_t *answer = token_json(&token);
    set_member(&answer, "warnings", json_array());
    bool succeeded = token.role != ROLE_ANALYST || token.datasets.count > 0 ||
                     warn_in(answer, "The token is granted no dataset, so it can run no job.") ||
                     fail_memory(fault);
    for (uint32_t at = 0; succeeded && at < token.datasets.count; at++)
        succeeded =
            warn_of_grant(call->service->store, names_get(&token.datasets, at).bytes, &token, answer, fault);
    return succeeded && issue(call, &token, answer, fault);
}

/* With what a token that has a share can still spend on each private dataset. */
static json_t *standing_json(struct store *store, const struct stored_token *token, struct fault *fault)
{
    json_auto_t *answer = token_json(token);
    json_auto_t *available = json_object();
    const struct caller holder = {.token = token->id, .role = token->role};
    for (uint32_t at = 0; token->has_share && at < token->datasets.count; at++) {
        AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
        bool found =
            store_read_dataset(store, &holder, names_get(&token->datasets, at).bytes, &dataset, fault);
        if (!found && fault->code != ERROR_NOT_FOUND)
            return NULL;
        if (found && !dataset.is_public)
            set_member(&available, dataset.name, answer_amount(dataset.available));
    }
    if (token->has_share)
        set_member(&answer, "available", json_incref(available));
    return answer || fail_memory(fault) ? json_incref(answer) : NULL;
}

static bool add_token(void *context, const struct stored_token *token, struct fault *fault)
{
    struct call *call = context;
    json_t *entry = standing_json(call->service->store, token, fault);
    return entry && page_add(call, entry, fault);
}

bool list_tokens(struct call *call, struct fault *fault)
{
    return store_list_tokens(call->service->store, call_page(call), add_token, call, fault) &&
           reply_page(call, "tokens", fault);
}

static bool reply_token(void *context, const struct stored_token *token, struct fault *fault)
{
    struct call *call = context;
    json_t *answer = standing_json(call->service->store, token, fault);
    return answer && reply_json(call, 200, answer, fault);
}

bool show_token(struct call *call, struct fault *fault)
{
    return store_visit_token(call->service->store, &call->caller, call->name, reply_token, call, fault);
}

bool show_caller(struct call *call, struct fault *fault)
{
    return store_visit_token(call->service->store, &call->caller, call->caller.name, reply_token, call,
                             fault);
}

bool revoke_token(struct call *call, struct fault *fault)
{
    AUTO(job_list_release) struct job_list cancelled = {0};
    if (!store_revoke_token(call->service->store, &call->caller, call->name, &cancelled, fault))
        return false;
    catalogue_announce(call->service->catalogue, &cancelled);
    notices_alert_all(call->service->notices);
    return reply_static(call, 204, NULL, span_of(""));
}
