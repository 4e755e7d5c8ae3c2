#include "client/job_request.h"

#include "proto/contract.h"
#include "proto/limits.h"

#include <stdlib.h>
#include <strings.h>

const struct option_group INPUT_OPTIONS = {
    "Input",
    .options = OPTIONS({"dataset", "DATASET", OPTION_TEXT, .target = "/dataset"},
                       {"ground-set", "GROUNDSET", OPTION_TEXT, "/ground_set",
                        .help = "The items to choose from. By default those of --sketch or --job, or else "
                                "the dataset's usual ones."},
                       {"file", "FILE", OPTION_TEXT,
                        .help = "The request as JSON, as the API takes it, or - for standard input. Other "
                                "options override its fields.",
                        .letter = 'f'}),
};

const struct option_group SKETCH_OPTIONS = {
    "For free, on a sketch",
    .options = OPTIONS({"sketch", "SKETCH", OPTION_TEXT, "/sketch",
                        .help = "Use this sketch in place of the agents, at no charge. It supplies the "
                                "dataset and the ground set."},
                       {"within", "DISTANCE", OPTION_NUMBER, "/measure/radius",
                        .help = "Report the share of people who have a chosen site this near, whatever the "
                                "objective. It needs public data, or a sketch of a dataset with --figures."},
                       {"parts", "GROUP", OPTION_TEXT, "/by",
                        .help = "Likewise, report how well each of this group's names is served."},
                       {"parts-area", "ATTRIBUTE", OPTION_TEXT, "/by/area", .excludes = "parts"}),
};

const struct option_group SET_OPTIONS = {
    "The set, and its parts",
    .options =
        OPTIONS({"job", "JOB", OPTION_TEXT,
                 .help = "Take the items that this job chose, in place of a list of ids. Without --dataset, "
                         "its dataset, periods, --where and objective are the defaults too."},
                {"by", "GROUP", OPTION_TEXT, .target = "/by"},
                {"by-area", "ATTRIBUTE", OPTION_TEXT, "/by/area", .excludes = "by"}),
};

const struct option_group PRIVACY_OPTIONS = {
    "Privacy",
    .options =
        OPTIONS({"epsilon", "AMOUNT", OPTION_NUMBER, .target = "/privacy/epsilon"},
                {"delta", "AMOUNT", OPTION_NUMBER, .target = "/privacy/delta"},
                {"periods", "PERIODS", OPTION_NAMES, .target = "/periods"},
                {"insist", NULL, OPTION_SWITCH, .target = "/insist"},
                {"dry-run", .help = "Check the job and say what it would cost. Nothing runs or is charged."}),
};

const struct option_group OBJECTIVE_OPTIONS = {
    "What makes a set good",
    .options =
        OPTIONS({"objective", "NAME", OPTION_TEXT, "/objective/type",
                 .help = "Needed only where the other options and the dataset's kind leave it open."},
                {"scale", "DISTANCE", OPTION_NUMBER, "/objective/scale", .excludes = "radius"},
                {"radius", "DISTANCE", OPTION_NUMBER, .target = "/objective/radius"},
                {"metric", "NAME", OPTION_TEXT, .target = "/objective/metric"},
                {"network", "NETWORK", OPTION_TEXT, .target = "/objective/network"},
                {"direction", "WAY", OPTION_TEXT, .target = "/objective/direction"},
                {"capacity", "PEOPLE", OPTION_NUMBER, "/objective/capacity", .excludes = "capacity-by"},
                {"capacity-by", "ATTRIBUTE", OPTION_TEXT, .target = "/objective/capacity/by"},
                {"cap", "N", OPTION_NUMBER, "/objective/cap",
                 .help = "For coverage and proportional: how many of an agent's items count. For total: the "
                         "sum of ratings at which an agent is fully served."}),
};

const struct option_group WHOM_OPTIONS = {
    "For whom",
    .options = OPTIONS({"where", "GROUP=NAMES", OPTION_NAMES_BY_KEY, "/where",
                        .help = "Only the rows with one of these names, such as time=morning,night. Repeat "
                                "it for other groups. The whole dataset is charged."}),
};

const struct option_group FAIRNESS_OPTIONS = {
    "Serving the worst-off first",
    .options = OPTIONS({"fair", "GROUP", OPTION_TEXT, "/fair/group",
                        .help = "Raise the lowest of the means of this group's names, and then the total."},
                       {"fair-area", "ATTRIBUTE", OPTION_TEXT, "/fair/area", .excludes = "fair"}),
};

const struct option_group ALGORITHM_OPTIONS = {
    "Method, which is best left alone",
    .options = OPTIONS({"algorithm", "NAME", OPTION_TEXT, .target = "/algorithm"},
                       {"calibration", "NAME", OPTION_TEXT, .target = "/calibration"},
                       {"eta", "STEP", OPTION_NUMBER, .target = "/eta"},
                       {"samples", "N", OPTION_NUMBER, "/samples", .choices = "published"},
                       {"seed", "N", OPTION_NUMBER, .target = "/seed"}),
};

static void fill_in(json_t *body, const char *key, const json_t *from)
{
    if (!member_is_set(body, key) && member_is_set(from, key))
        json_object_set_new(body, key, json_deep_copy(json_object_get(from, key)));
}

static void measure_alike(json_t *objective, const json_t *from)
{
    if (member_is_set(objective, "metric"))
        return;
    fill_in(objective, "metric", from);
    fill_in(objective, "network", from);
    fill_in(objective, "direction", from);
}

static const json_t *sketch_of(struct invocation *invocation, const json_t *job)
{
    return api_look_up(invocation, "jobs", json_object_get(job, "sketch"));
}

static void borrow_from_job(struct invocation *invocation, json_t *body, const char *id)
{
    json_auto_t *job = api_get(invocation, string_of("/v1/jobs/%s", id));
    if (!member_is_set(job, "selected"))
        fail(STATUS_INVALID, "Job %s has chosen no items. To see why: hushpick job show %s", id, id);
    /* The name may since have gone to other items with the same ids. */
    if (member_is_set(job, "ground_set_deleted") && !member_is_set(body, "ground_set"))
        fail(
            STATUS_NOT_FOUND,
            "The ground set of job %s was deleted. If another has the same items, name it with --ground-set.",
            id);
    warn_of_faults(job);
    json_object_del(body, "selected");
    fill_in(body, "selected", job);
    const json_t *changes = json_object_get(job, "changes");
    if (changes && option_for(invocation->options, "/baseline") && !member_is_set(body, "baseline") &&
        !same(member_text(json_object_get(job, "objective"), "type"), "funding")) {
        json_object_set_new(body, "baseline", json_deep_copy(json_object_get(changes, "kept")));
        json_array_extend(json_object_get(body, "baseline"), json_object_get(changes, "closed"));
    }
    fill_in(body, "ground_set", job);
    if (member_is_set(body, "dataset"))
        return;
    fill_in(body, "dataset", job);
    fill_in(body, "where", job);
    if (option_for(invocation->options, "/periods")) {
        fill_in(body, "periods", job);
        fill_in(body, "periods", sketch_of(invocation, job));
    }

    json_t *lent = json_object_get(job, "objective");
    fill_in(body, "objective", job);
    json_t *own = json_object_get(body, "objective");
    if (member_is_set(own, "scale") || member_is_set(own, "radius"))
        measure_alike(own, lent);
    else if (!member_is_set(own, "type"))
        json_object_update_missing(own, lent);
    if (same(invocation->command->name, "figure") &&
        !option_given(invocation, "capacity")) /* a figure has none */
        json_object_del(own, "capacity");
    if (same(member_text(own, "type"), "funding")) { /* a given set has no knapsack to say these */
        fill_in(own, "by", json_array_get(json_object_get(job, "costs"), 0));
        fill_in(own, "limit", json_array_get(json_object_get(job, "costs"), 0));
    }
}

static void take_set(struct invocation *invocation, json_t *body)
{
    const char *job = option_text(invocation, "job");
    if (job && invocation->argument_count > 0)
        fail_usage(invocation, "Give either --job or a list of ids, not both.");
    if (job) {
        borrow_from_job(invocation, body, job);
    } else if (invocation->argument_count > 0) {
        json_t *ids = json_array();
        for (size_t i = 0; i < invocation->argument_count; i++)
            json_array_append_new(ids, typed_string(invocation->arguments[i], "An id"));
        json_object_set_new(body, "selected", ids);
    } else if (!option_given(invocation, "file")) {
        fail_usage(invocation, "Say which set: list its ids, or give --job JOB.");
    }
}

/* Declared in the body, or stored. NULL if a file names none, which is for the daemon to say. */
static const json_t *dataset_of(struct invocation *invocation, const json_t *body)
{
    const json_t *given = json_object_get(body, "dataset");
    return json_is_object(given) ? given : api_look_up(invocation, "datasets", given);
}

/* The objective that follows the rule of an election's file, or NULL if no rule applies to this job. */
static const char *objective_for_election(struct invocation *invocation, const json_t *body)
{
    if (!has_knapsack(json_object_get(body, "matroid")) || option_given(invocation, "cap"))
        return NULL;
    const char *rule =
        member_text(api_look_up(invocation, "groundsets", json_object_get(body, "ground_set")), "rule");
    if (*rule && !same(rule, "greedy"))
        fail_usage(
            invocation,
            "The election's file states the rule \"%s\", which is not offered. Choose another: --objective "
            "funding for most votes first, or --objective proportional to represent groups fairly.",
            rule);
    return *rule ? "funding" : NULL;
}

static const char *objective_for_dataset(struct invocation *invocation, const json_t *body)
{
    const char *kind = member_text(dataset_of(invocation, body), "kind");
    if (same(kind, "points"))
        fail_usage(invocation, "Say how near a site must be: --scale 2000 for a worth that fades to nothing "
                               "at 2,000 m, or --radius 500 for being within 500 m.");
    const char *stated = is_among(kind, "baskets ratings") ? objective_for_election(invocation, body) : NULL;
    if (stated)
        return stated;
    if (same(kind, "baskets"))
        return "coverage";
    if (same(kind, "ratings") && option_given(invocation, "cap"))
        return "total";
    if (same(kind, "ratings") && has_knapsack(json_object_get(body, "matroid")))
        fail_usage(invocation, "Say how ratings count. For most points first, as cities count, give "
                               "--objective funding. For the largest sum of points, --cap N, the most on one "
                               "ballot. For each person's favourite alone, --objective best-rating.");
    if (same(kind, "ratings"))
        return "best-rating";
    if (same(kind, "tables"))
        return "table";
    fail_usage(invocation, "Say what makes a set good, with --objective%s.",
               same(kind, "edges") ? " coverage or --objective cut" : "");
}

static void imply_objective(struct invocation *invocation, json_t *body)
{
    bool scale = option_given(invocation, "scale");
    bool radius = option_given(invocation, "radius");
    if (!pointer_get(body, "/objective/type") && (scale || radius || !option_given(invocation, "file")))
        pointer_set(body, "/objective/type",
                    json_string(scale    ? "facility"
                                : radius ? "radius"
                                         : objective_for_dataset(invocation, body)));
    if (option_given(invocation, "within")) {
        pointer_set(body, "/measure/type", json_string("radius"));
        measure_alike(json_object_get(body, "measure"), json_object_get(body, "objective"));
    }
}

static void imply_subject(struct invocation *invocation, json_t *body)
{
    /* The daemon has the better word for a file's mistakes, such as a misspelt field. */
    bool has_file = option_given(invocation, "file");
    fill_in(body, "dataset", sketch_of(invocation, body));
    fill_in(body, "ground_set", sketch_of(invocation, body));
    if (!has_file && !member_is_set(body, "dataset"))
        fail_usage(invocation, "Name the agents with --dataset DATASET%s, or give a job with --file FILE.",
                   option_for(invocation->options, "/measure/radius") ? " or --sketch SKETCH" : "");
    if (!member_is_set(body, "ground_set"))
        fill_in(body, "ground_set", dataset_of(invocation, body));
    if (!has_file && !member_is_set(body, "ground_set"))
        fail_usage(invocation, "Name the items to choose from with --ground-set GROUNDSET.");
}

json_t *job_request(struct invocation *invocation)
{
    json_t *body = request_body(invocation);
    imply_baseline(invocation, body);
    if (option_named(invocation->options, "--job"))
        take_set(invocation, body);
    imply_subject(invocation, body);
    if (option_named(invocation->options, "--matroid"))
        imply_constraint(invocation, body);
    if (option_named(invocation->options, "--objective"))
        imply_objective(invocation, body);
    /* So that a job's file serves every command, each leaves out what only a job takes. */
    for (const struct member *member = JOB_REQUEST_SCHEMA.members; member->name; member++)
        if (!schema_member(operation_of(invocation->command->route)->body, member->name))
            json_object_del(body, member->name);
    return body;
}

void warn_of_request(struct invocation *invocation, const json_t *body)
{
    const char *by = option_text(invocation, "by");
    const char *limit = option_text(invocation, "limit");
    if (by && limit && (strtod(limit, NULL) > LIMIT_RANK || strcasecmp(by, "cost") == 0))
        warn("--limit counts items: it allows %s with each value of %s. For a budget of money, use: --money "
             "%s --cost %s",
             limit, by, limit, by);
    if (member_is_set(sketch_of(invocation, body), "stand_in"))
        warn_of_faults(sketch_of(invocation, body));
}

json_t *ask_for_free(struct invocation *invocation, const json_t *body, const char *path)
{
    struct call call = route_call(invocation, body);
    call.path = path ? path : call.path;
    call.repeatable = true;
    return api_json(invocation, &call, NULL);
}
