#include "client/job_wait.h"

#include "client/items.h"
#include "client/problem.h"
#include "client/progress.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>

#define REDRAW_WAIT_SECONDS 0.5
#define QUIET_WAIT_SECONDS 30.0

enum {
    NOTABLE_HOLD_SECONDS = 3,
    LONGEST_KEY = 255
};

const struct option_group SUBMIT_OPTIONS = {
    "The job",
    .options = OPTIONS(
        {"label", "TEXT", OPTION_TEXT, .target = "/label"},
        {"print-id", .help = "Wait for the job, and print only its id, for a script.",
         .excludes = "json dry-run"},
        {"no-wait", .help = "Print the job's id and leave it to run.", .excludes = "timeout format output"},
        {"timeout", "SECONDS", OPTION_NUMBER, .help = "Stop waiting after this long. The job carries on."},
        {"idempotency-key", "KEY", OPTION_TEXT,
         .help = "Repeating the command with the same key gives the first job again, uncharged. Without "
                 "this, each command makes up a key for its own retries."}),
};

static void print_estimate(const json_t *request, const json_t *estimate)
{
    const char *items = describe_count(estimate, "rank", "item");
    bool chooses = member_is_set(request, "matroid");
    print_line(stdout, "The job is valid%s%s. Nothing was run or charged.",
               chooses ? ", and would choose up to " : "", chooses ? items : "");
    json_t *facts = json_array();
    add_fact(facts, "  It would cost",
             describe_charge(json_object_get(estimate, "charge"), json_object_get(request, "periods")));
    add_fact(facts, "  Left now", describe(estimate, "remaining"));
    add_fact(facts, "  Left after it", describe(estimate, "remaining_after"));
    if (member_is_set(estimate, "hold_seconds"))
        add_fact(facts, "  Held for",
                 string_of("%g s or more, so that its running time reveals nothing",
                           member_number(estimate, "hold_seconds")));
    print_cells(facts);
}

static void show_estimate(struct invocation *invocation, const json_t *body)
{
    json_auto_t *answer = ask_for_free(invocation, body, "/v1/estimates");
    if (!printed_as_json(invocation, answer) && member_is_set(answer, "fits"))
        print_estimate(body, answer);
    print_warnings(invocation, answer);
    if (!member_is_set(answer, "fits")) {
        advise_on_budget(body, json_object_get(answer, "remaining"));
        fail(STATUS_BUDGET_EXHAUSTED, "%s", problem_text(invocation, answer));
    }
}

static const char *idempotency_key(const struct invocation *invocation)
{
    const char *given = option_text(invocation, "idempotency-key");
    for (const char *at = given; at && *at; at++)
        if (*at <= ' ' || *at > '~' || at - given >= LONGEST_KEY)
            fail_usage(invocation, "--idempotency-key takes up to %d ASCII characters, and no spaces.",
                       LONGEST_KEY);
    if (given)
        return given;

    uint64_t key[2];
    if (getrandom(key, sizeof key, 0) != sizeof key)
        fail(STATUS_FAILED, "Cannot get random bytes: %s.", strerror(errno));
    return string_of("%016" PRIx64 "%016" PRIx64, key[0], key[1]);
}

static double member_time(const json_t *job, const char *key)
{
    struct tm parts = {0};
    return strptime(member_text(job, key), "%Y-%m-%dT%H:%M:%S", &parts) ? (double)timegm(&parts) : NAN;
}

json_t *job_wait(struct invocation *invocation, json_t *job, double seconds)
{
    const double start = seconds_now();
    const char *id = string_of("%s", member_text(job, "id"));
    if (!job_has_ended(job) &&
        member_time(job, "release_at") - member_time(job, "created_at") >= NOTABLE_HOLD_SECONDS)
        hint(invocation, "The job is held until %s or later, so that its running time reveals nothing.",
             member_text(job, "release_at"));
    for (double waited; !job_has_ended(job) && (waited = seconds_now() - start) < seconds;) {
        const char *release = member_text(job, "release_at");
        progress_show(same(member_text(job, "state"), "queued") ? "Queued" : "Running",
                      member_is_set(job, "progress") ? member_number(job, "progress") : PROGRESS_UNKNOWN,
                      "%.0f s%s%s", waited, *release ? ", until " : "", release);
        double turn = fmin(seconds - waited, progress_is_shown() ? REDRAW_WAIT_SECONDS : QUIET_WAIT_SECONDS);
        json_decref(job);
        job = api_get(invocation, string_of("/v1/jobs/%s?wait=%.3f", id, turn));
        /* A daemon that is stopping answers without waiting. */
        if (!job_has_ended(job))
            sleep_seconds(fmin(turn, REDRAW_WAIT_SECONDS) - (seconds_now() - start - waited));
    }
    progress_clear();
    return job;
}

void submit_and_show(struct invocation *invocation, const json_t *body)
{
    warn_of_request(invocation, body);
    check_answer_options(invocation);
    if (option_given(invocation, "dry-run")) {
        show_estimate(invocation, body);
        return;
    }
    struct call call = route_call(invocation, body);
    call.idempotency_key = idempotency_key(invocation);
    call.repeatable = true;
    connection_of(invocation);
    if_cut_short(string_of("The job may have been accepted. So as not to pay twice, repeat the command with "
                           "--idempotency-key %s",
                           call.idempotency_key));
    long status;
    json_auto_t *job = api_json(invocation, &call, &status);
    const char *id = member_text(job, "id");
    if (!is_name(id))
        fail_as_stranger(invocation, status);
    if_cut_short(string_of(
        "The job was accepted. Get its answer, at no further cost, with: hushpick job show %s --wait", id));

    if (!option_given(invocation, "no-wait")) {
        job = job_wait(invocation, job, option_number(invocation, "timeout", INFINITY));
        show_job(invocation, job, true);
        return;
    }
    if (!printed_as_json(invocation, job))
        print_line(stdout, "%s", id);
    hint(invocation, "For its answer: hushpick job show %s --wait", id);
    print_warnings(invocation, job);
}
