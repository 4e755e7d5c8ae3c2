/* Every JSON body: a declaration, a change to one, a token, and a job of each purpose with its inline parts.
 */
#include "tests/fuzz/fuzz.h"

#include "purpose/job_check.h"
#include "request/token_body.h"
#include "tests/unit/ingest/transcript.h"

static void try_declaration(struct span text)
{
    AUTO(declaration_release) struct declaration declaration = {0};
    AUTO(declaration_release) struct declaration again = {0};
    AUTO(buffer_release) struct buffer stored = {0};
    struct fault fault;
    if (!declaration_parse(text, &declaration, &fault)) {
        require_refusal(&fault);
        REQUIRE(declaration_parse(span_of("{\"kind\": \"points\", \"budget\": {\"epsilon\": 1}}"),
                                  &declaration, &fault));
        if (!declaration_patch(&declaration, text, &fault))
            require_refusal(&fault);
    }
    REQUIRE(declaration_write(&declaration, &stored, &fault));
    REQUIRE(declaration_parse((struct span){stored.bytes, stored.length}, &again, &fault));
    const char *difference = NULL;
    REQUIRE(declaration_compare(&declaration, &again, &difference, &fault) && !difference);
}

static void try_token(struct span text)
{
    AUTO(stored_token_release) struct stored_token token = {0};
    struct fault fault;
    if (!token_body_parse(text, 1000000000000, &token, &fault))
        require_refusal(&fault);
}

static bool check_inline(const struct job_body *body, struct fault *fault)
{
    AUTO(buffer_release) struct buffer rows = {0};
    AUTO(checked_job_release) struct checked_job job = {0};
    if (body->agents && !read_inline_agents(body->agents, INLINE_AGENTS_POINTER, &body->declaration.shape,
                                            transcript_sink(&rows), fault))
        return false;
    struct ground_set *set = job_body_ground_set(body, fault);
    bool accepted = set && job_check(body, &body->declaration, set, (struct span){0}, NULL, &job, fault);
    ground_set_free(set);
    REQUIRE(!accepted || body->declaration.is_public ||
            (!job.request.without_privacy && !job.request.seeded && job.purpose == PURPOSE_SELECTION));
    return accepted;
}

static void try_job(struct span text, enum job_purpose purpose)
{
    AUTO(job_body_release) struct job_body body = {0};
    AUTO(job_body_release) struct job_body again = {0};
    AUTO(buffer_release) struct buffer stored = {0};
    struct fault fault;
    if (!job_body_parse(text, purpose, &body, &fault) ||
        (body.declares_dataset && !body.ground_set && !check_inline(&body, &fault))) {
        require_refusal(&fault);
        return;
    }
    REQUIRE(job_body_write(&body, &stored, &fault));
    REQUIRE(job_body_parse((struct span){stored.bytes, stored.length}, purpose, &again, &fault));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    struct span text = {(const char *)bytes, length};
    try_declaration(text);
    try_token(text);
    for (enum job_purpose purpose = PURPOSE_SELECTION; purpose < PURPOSE_COUNT; purpose++)
        try_job(text, purpose);
    return 0;
}
