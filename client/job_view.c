#include "client/job_view.h"

#include "client/api.h"
#include "client/describe.h"
#include "client/fail.h"
#include "client/json.h"
#include "client/progress.h"
#include "client/reword.h"

enum {
    QUALITY_BAR_WIDTH = 20
};

bool job_has_ended(const json_t *job)
{
    return !is_among(member_text(job, "state"), "queued running");
}

bool job_is_rehearsal(const json_t *job)
{
    return same(member_text(job, "purpose"), "rehearsal");
}

static void add_percent(struct table *table, const json_t *point, const char *key)
{
    AUTO_FREE char *text = string_of("%5.1f%%", 100 * member_number(point, key));
    table_add(table, text);
}

static void show_rehearsal(const json_t *rehearsal)
{
    struct table table =
        TABLE_OF("EPSILON", "QUALITY", "DEVIATION", "   LOW", "  HIGH", "RANDOM ... NO NOISE");
    size_t i;
    const json_t *point;
    json_array_foreach (json_object_get(rehearsal, "points"), i, point) {
        char bar[QUALITY_BAR_WIDTH + 1];
        draw_bar(bar, QUALITY_BAR_WIDTH, member_number(point, "mean"));
        table_add(&table, member_text(point, "epsilon"));
        add_percent(&table, point, "mean");
        add_percent(&table, point, "deviation");
        add_percent(&table, point, "low");
        add_percent(&table, point, "high");
        table_add(&table, bar);
    }
    table_print(&table);

    AUTO_FREE char *agents = describe_count(rehearsal, "agents", "agent");
    print_line(stdout, "%s", "");
    print_line(
        stdout,
        "Quality is 0%% for a random choice (value %.1f) and 100%% for the greedy without noise (%.1f).",
        member_number(rehearsal, "random_value"), member_number(rehearsal, "greedy_value"));
    print_line(stdout, "Each row is %s runs on %s. LOW and HIGH are the 10th and 90th percentiles.",
               member_text(rehearsal, "runs"),
               member_is_set(rehearsal, "agents") ? agents : "the dataset as it is");
    double target = 100 * member_number(rehearsal, "target");
    if (member_is_set(rehearsal, "recommended_epsilon"))
        print_line(stdout, "The smallest epsilon here that reaches %g%% is %s.", target,
                   member_text(rehearsal, "recommended_epsilon"));
    else
        print_line(stdout,
                   "No epsilon here reaches %g%%. Try larger --epsilons, more --agents or fewer items.",
                   target);
}

static void show_selection(struct invocation *invocation, const json_t *job)
{
    const char *id = member_text(job, "id");
    bool as_table = show_items(invocation, job);
    if (option_given(invocation, "json"))
        return;

    size_t count = json_array_size(json_object_get(job, "selected"));
    bool paid = member_number(json_object_get(job, "charged"), "epsilon") > 0;
    AUTO_FREE char *cost = describe_amount(json_object_get(job, "charged"));
    AUTO_FREE char *summary =
        string_of("Job %s chose %zu item%s, and cost %s.", id, count, plural(count), paid ? cost : "nothing");
    if (!as_table) {
        hint(invocation, "%s", summary);
        return;
    }
    print_line(stdout, "%s", "");
    print_line(stdout, "%s", summary);
    if (!invocation->connection->socket)
        hint(invocation, "See it in the dashboard: %s/#/jobs/%s", invocation->connection->base, id);
}

static void show_unfinished(const struct invocation *invocation, const json_t *job, bool needs_answer)
{
    AUTO_TEXT struct text state = {0};
    text_add(&state, "Job %s is %s", member_text(job, "id"), member_text(job, "state"));
    if (member_is_set(job, "progress"))
        text_add(&state, ", %.0f%% done", 100 * member_number(job, "progress"));
    if (member_is_set(job, "release_at"))
        text_add(&state, ", and will be released at %s", member_text(job, "release_at"));
    if (needs_answer) {
        advise("For its answer: hushpick job show %s --wait", member_text(job, "id"));
        if_cut_short_say_nothing();
        fail(STATUS_UNFINISHED, "%s.", state.bytes);
    }
    if (!option_given(invocation, "json"))
        print_line(stdout, "%s.", state.bytes);
}

static _Noreturn void fail_for_job(const struct invocation *invocation, const json_t *job)
{
    if_cut_short_say_nothing();
    if (member_number(json_object_get(job, "charged"), "epsilon") > 0)
        advise("To see what it cost: hushpick ledger %s", member_text(job, "dataset"));
    if (same(member_text(job, "state"), "cancelled"))
        fail(STATUS_JOB_FAILED, "Job %s was cancelled.", member_text(job, "id"));
    AUTO_FREE char *detail = reword(invocation, member_text(json_object_get(job, "error"), "detail"));
    fail(STATUS_JOB_FAILED, "Job %s has failed: %s", member_text(job, "id"), detail);
}

void show_job(struct invocation *invocation, const json_t *job, bool needs_answer)
{
    bool printed = printed_as_json(invocation, job);
    if (!job_has_ended(job))
        show_unfinished(invocation, job, needs_answer);
    else if (!same(member_text(job, "state"), "done"))
        fail_for_job(invocation, job);
    else if (!job_is_rehearsal(job))
        show_selection(invocation, job);
    else if (!printed)
        show_rehearsal(json_object_get(job, "rehearsal"));
}
