#include "client/views.h"

#include "client/items.h"

#include <math.h>

bool job_has_ended(const json_t *job)
{
    return !is_among(member_text(job, "state"), "queued running");
}

static const char *describe_cost(const json_t *job)
{
    return describe_charge(json_object_get(job, "charged"), json_object_get(job, "periods"));
}

static const char *describe_spending(const json_t *spending)
{
    return joined(describe_number(spending, "total"), " of ", describe_number(spending, "limit"));
}

static void print_money(FILE *out, const json_t *costs)
{
    EACH (cost, costs) {
        if (cost_at == 0 || !member_is_set(cost, "per"))
            print_line(out, "Total %s: %s", member_text(cost, "by"), describe_spending(cost));
        const char *part;
        const json_t *spending;
        json_object_foreach (json_object_get(cost, "parts"), part, spending)
            print_line(out, "  %s %s: %s", member_text(cost, "per"), part, describe_spending(spending));
    }
}

static void show_selection(struct invocation *invocation, const json_t *job)
{
    /* What follows a table is part of the answer. Without one, standard output is a program's. */
    FILE *out = show_items(invocation, job) ? stdout : stderr;
    if (out == stderr && option_given(invocation, "quiet json"))
        return;
    if (out == stdout)
        show_parts(json_object_get(job, "parts"), false);
    print_money(out, json_object_get(job, "costs"));
    if (member_is_set(job, "mean"))
        print_line(out, "%s.", describe_mean(job, member_number(job, "mean")));
    if (member_is_set(job, "estimated_mean"))
        print_line(out, "By the sketch, %s. That is " ESTIMATE_CAVEAT,
                   describe_mean(job, member_number(job, "estimated_mean")));
    const json_t *changes = json_object_get(job, "changes");
    if (changes)
        print_line(out, "%zu new, %zu closed and %zu kept.", member_size(changes, "new"),
                   member_size(changes, "closed"), member_size(changes, "kept"));
    if (member_is_set(changes, "mean_before"))
        print_line(out, "Today the mean is %.1f%%.", 100 * member_number(changes, "mean_before"));

    const char *id = member_text(job, "id"), *cost = describe_cost(job);
    size_t count = member_size(job, "selected");
    print_line(out, "Job %s chose %zu item%s, and cost %s.", id, count, plural(count),
               same(cost, "nothing") && member_is_set(job, "costs") ? "no epsilon" : cost);
    if (out == stdout && !invocation->connection->socket)
        hint(invocation, "See it in the dashboard: %s/#/jobs/%s", invocation->connection->base, id);
}

/* In per cent, rounded outwards, so that an interval never looks narrower than it is. */
static double low_end(const json_t *interval)
{
    return floor(1000 * member_number(interval, "low")) / 10;
}

static double high_end(const json_t *interval)
{
    return ceil(1000 * member_number(interval, "high")) / 10;
}

static void show_change(const json_t *figure)
{
    const json_t *change = json_object_get(figure, "change");
    if (change)
        print_line(stdout, "Today it is about %.1f%%. The change is %+.1f points, between %+.1f and %+.1f.",
                   100 * member_number(json_object_get(figure, "baseline"), "mean"),
                   100 * member_number(change, "mean"), low_end(change), high_end(change));
}

void show_parts(json_t *parts, bool are_loads)
{
    json_auto_t *rows = json_array();
    const char *name;
    json_t *part;
    json_object_foreach (parts, name, part) {
        const json_t *change = json_object_get(part, "change");
        member_set(part, "name", name);
        if (!are_loads && member_is_set(part, "low"))
            member_set(part, "between", string_of("%.1f%% and %.1f%%", low_end(part), high_end(part)));
        if (change)
            member_set(part, "points",
                       string_of("%+.1f (%+.1f to %+.1f)", 100 * member_number(change, "mean"),
                                 low_end(change), high_end(change)));
        if (member_is_set(part, "mean"))
            member_set(part, "served", string_of("%.1f%%", 100 * member_number(part, "mean")));
        json_array_append(rows, part);
    }
    if (parts) {
        print_table(rows, are_loads ? "name:id agents:load low:at_least high:at_most"
                                    : "name:part served ?between ?points:change_in_points agents:people");
        putchar('\n');
    }
}

static void show_figure(const json_t *job)
{
    const json_t *figure = json_object_get(job, "figure");
    const char *items = describe_count(job, "rank", "item");
    const char *mean = describe_mean(job, member_number(figure, "mean"));
    const char *people = describe_number(figure, "agents");
    if (!member_is_set(job, "stand_in")) {
        json_t *parts = json_object_get(figure, "parts");
        show_parts(parts, !member_is_set(json_object_iter_value(json_object_iter(parts)), "mean"));
        print_line(stdout, "With this set of %s, about %s.", items, mean);
        print_line(stdout, "With 95%% confidence it is between %.1f%% and %.1f%%. There are about %s %s.",
                   low_end(figure), high_end(figure), people,
                   member_text(json_object_get(job, "words"), "noun"));
        show_change(figure);
    }
    print_line(stdout, "Job %s cost %s.", member_text(job, "id"), describe_cost(job));
}

/* The id stands alone on standard output, since it is all that a sketch shows of itself. */
static void show_sketch(const struct invocation *invocation, const json_t *job)
{
    const char *id = member_text(job, "id");
    print_line(stdout, "%s", id);
    hint(invocation, "This sketch of %s cost %s%s.", member_text(job, "dataset"), describe_cost(job),
         member_is_set(job, "deleted") ? ", and has been deleted" : "");
    if (!member_is_set(job, "deleted"))
        hint(invocation,
             "Questions to it are free: give --sketch %s to `hushpick explore` or `hushpick run`.", id);
}

static void show_answer(struct invocation *invocation, const json_t *job)
{
    const char *purpose = member_text(job, "purpose");
    if (same(purpose, "selection"))
        show_selection(invocation, job);
    else if (option_given(invocation, "json print-id"))
        return;
    else if (same(purpose, "rehearsal"))
        show_rehearsal(json_object_get(job, "rehearsal"));
    else if (same(purpose, "figure"))
        show_figure(job);
    else
        show_sketch(invocation, job);
}

void warn_of_faults(const json_t *job)
{
    const char *id = member_text(job, "id");
    if (member_is_set(job, "stand_in"))
        warn("The answer of job %s is not real. A fault kept the job from finishing, so the daemon gave a "
             "stand-in that says nothing about the data. Do not use it. The charge is not refunded.",
             id);
    if (member_is_set(job, "overran"))
        warn("Job %s took longer than the time for which it was held. Its answer is real, but the delay may "
             "have told others something about the data. To allow more time, use `hushpick dataset set %s` "
             "with --release-seconds.",
             id, member_text(job, "dataset"));
}

static void show_unfinished(const struct invocation *invocation, const json_t *job, bool needs_answer)
{
    AUTO_TEXT struct text state = {0};
    text_add(&state, "Job %s is %s", member_text(job, "id"), member_text(job, "state"));
    if (member_is_set(job, "progress"))
        text_add(&state, ", %.0f%% done", 100 * member_number(job, "progress"));
    if (member_is_set(job, "release_at"))
        text_add(&state, ", and is held until %s or later", member_text(job, "release_at"));
    if (needs_answer) {
        advise("For its answer: hushpick job show %s --wait", member_text(job, "id"));
        if_cut_short(NULL);
        fail(STATUS_UNFINISHED, "%s.", state.bytes);
    }
    if (!option_given(invocation, "json"))
        print_line(stdout, "%s.", state.bytes);
}

static _Noreturn void fail_for_job(const struct invocation *invocation, const json_t *job)
{
    if_cut_short(NULL);
    if (member_number(json_object_get(job, "charged"), "epsilon") > 0)
        advise("To see what it cost: hushpick ledger %s", member_text(job, "dataset"));
    if (same(member_text(job, "state"), "cancelled"))
        fail(STATUS_JOB_FAILED, "Job %s was cancelled.", member_text(job, "id"));
    const char *detail = problem_text(invocation, json_object_get(job, "error"));
    fail(STATUS_JOB_FAILED, "Job %s has failed: %s", member_text(job, "id"), detail);
}

void show_job(struct invocation *invocation, const json_t *job, bool needs_answer)
{
    printed_as_json(invocation, job);
    if (option_given(invocation, "print-id"))
        print_line(stdout, "%s", member_text(job, "id"));
    if (!job_has_ended(job))
        show_unfinished(invocation, job, needs_answer);
    else if (!same(member_text(job, "state"), "done"))
        fail_for_job(invocation, job);
    else
        show_answer(invocation, job);
    print_warnings(invocation, job);
    warn_of_faults(job);
}
