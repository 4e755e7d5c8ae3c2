#include "client/job_words.h"

#include "client/api.h"
#include "client/describe.h"
#include "client/json.h"

static const json_t *dataset_of_job(struct invocation *invocation, const json_t *job)
{
    const json_t *dataset = json_object_get(job, "dataset");
    return json_is_object(dataset) ? dataset : api_look_up(invocation, "datasets", dataset);
}

static char *describe_distance(struct invocation *invocation, const json_t *job, const json_t *objective,
                               const char *key)
{
    const char *metric = member_text(objective, "metric");
    if (!*metric) {
        const json_t *dataset = dataset_of_job(invocation, job);
        if (!dataset) /* it was deleted, and only it knew */
            return string_of("%s", member_text(objective, key));
        metric = pointer_get(dataset, "/columns/coordinates") ? "l2" : "haversine";
    }
    return same(metric, "haversine") ? string_of("%s m", member_text(objective, key))
                                     : string_of("%s (%s)", member_text(objective, key), metric);
}

static char *describe_objective(struct invocation *invocation, const json_t *job, const json_t *objective)
{
    const char *reach = member_is_set(objective, "scale") ? "scale" : "radius";
    if (!member_is_set(objective, reach))
        return string_of("%s%s%s", member_text(objective, "type"),
                         member_is_set(objective, "cap") ? " up to " : "", member_text(objective, "cap"));
    AUTO_FREE char *distance = describe_distance(invocation, job, objective, reach);
    return string_of("%s %s", reach, distance);
}

static void add_constraint(struct text *text, const json_t *matroid)
{
    const char *type = member_text(matroid, "type");
    const char *limit = member_text(matroid, "limit");
    if (same(type, "partition"))
        text_add(text, ", %s per %s", member_is_set(matroid, "limits") ? "limits" : limit,
                 member_text(matroid, "by"));
    else if (same(type, "knapsack") && member_is_set(matroid, "per"))
        text_add(text, ", money %s%sper %s", limit, *limit ? " " : "", member_text(matroid, "per"));
    else if (same(type, "knapsack"))
        text_add(text, ", money %s", *limit ? limit : "as stated");
    else if (*type && !is_among(type, "uniform intersection"))
        text_add(text, ", %s", type);
    if (member_is_set(matroid, "rank"))
        text_add(text, ", rank %s", member_text(matroid, "rank"));

    size_t i;
    const json_t *member;
    json_array_foreach (json_object_get(matroid, "of"), i, member)
        add_constraint(text, member);
}

static void add_size(struct text *text, const json_t *job, const char *key, const char *word)
{
    size_t count = json_array_size(json_object_get(job, key));
    if (count > 0)
        text_add(text, ", %zu %s", count, word);
}

char *describe_question(struct invocation *invocation, const json_t *job)
{
    AUTO_FREE char *objective = describe_objective(invocation, job, json_object_get(job, "objective"));
    struct text text = {0};
    text_add(&text, "%s", objective);
    add_constraint(&text, json_object_get(job, "matroid"));
    if (*objective && !member_is_set(job, "matroid") && member_is_set(job, "rank"))
        text_add(&text, ", rank %s", member_text(job, "rank"));
    add_size(&text, job, "include", "included");
    add_size(&text, job, "exclude", "excluded");
    if (member_is_set(job, "algorithm") && !same(member_text(job, "algorithm"), "auto"))
        text_add(&text, ", %s", member_text(job, "algorithm"));
    if (member_is_set(job, "sketch"))
        text_add(&text, ", on sketch %.6s", member_text(job, "sketch"));
    return text.bytes;
}

static const json_t *measure_of(const json_t *job)
{
    return json_object_get(job, member_is_set(job, "measure") ? "measure" : "objective");
}

static bool is_weighted(struct invocation *invocation, const json_t *job)
{
    return member_is_set(dataset_of_job(invocation, job), "max_weight");
}

bool mean_is_share(struct invocation *invocation, const json_t *job)
{
    const char *type = member_text(measure_of(job), "type");
    return (same(type, "radius") || (same(type, "coverage") && member_number(measure_of(job), "cap") <= 1)) &&
           !is_weighted(invocation, job);
}

char *describe_measure(struct invocation *invocation, const json_t *job)
{
    const json_t *measure = measure_of(job);
    if (!mean_is_share(invocation, job)) {
        AUTO_FREE char *objective = describe_objective(invocation, job, measure);
        return string_of("a person's mean%s value from 0 to 1 (%s)",
                         is_weighted(invocation, job) ? " weighted" : "", objective);
    }
    if (!member_is_set(measure, "radius"))
        return string_of("the share of people who get at least one of their items");
    AUTO_FREE char *distance = describe_distance(invocation, job, measure, "radius");
    return string_of("the share of people within %s of a site", distance);
}

char *describe_mean(double mean, bool is_share)
{
    return is_share ? string_of("%.1f%%", 100 * mean) : string_of("%.3f", mean);
}
