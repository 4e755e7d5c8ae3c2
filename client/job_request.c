#include "client/job_request.h"

#include "client/api.h"
#include "client/json.h"
#include "client/request.h"

const struct option_group INPUT_OPTIONS = {
    "Input",
    OPTIONS({"dataset", "DATASET", OPTION_TEXT, "/dataset",
             .help = "The agents: the people whom the items are to serve."},
            {"ground-set", "GROUNDSET", OPTION_TEXT, "/ground_set", .help = "The items to choose from."},
            {"file", "FILE", OPTION_TEXT,
             .help = "The request as JSON, as the API takes it, or - for standard input. Other options "
                     "override its fields.",
             .letter = 'f'}),
};

const struct option_group OBJECTIVE_OPTIONS = {
    "What makes a set good",
    OPTIONS({"objective", "NAME", OPTION_TEXT, "/objective/type",
             .help = "Needed only where the other options and the dataset's kind leave it open.",
             .choices = "facility radius best-rating coverage proportional cut table"},
            {"scale", "DISTANCE", OPTION_NUMBER, "/objective/scale",
             .help =
                 "For facility: a site is worth less the further away it is, and nothing at this distance. "
                 "Distances between places are in metres."},
            {"radius", "DISTANCE", OPTION_NUMBER, "/objective/radius",
             .help = "For radius: an agent is served if a site is this near."},
            {"metric", "NAME", OPTION_TEXT, "/objective/metric", .help = "How distance is measured.",
             .choices = "haversine l1 l2 cosine"},
            {"cap", "N", OPTION_NUMBER, "/objective/cap",
             .help = "For coverage and proportional: how many of an agent's items count."}),
};

const struct option_group MATROID_OPTIONS = {
    "Which sets may be chosen",
    OPTIONS({"matroid", "JSON", OPTION_JSON, "/matroid",
             .help = "Any constraint in the API's form, or @FILE. Laminar and transversal ones and "
                     "intersections need this."},
            {"rank", "N", OPTION_NUMBER, "/matroid/rank", .help = "At most this many items."},
            {"by", "ATTRIBUTE", OPTION_TEXT, "/matroid/by",
             .help = "Divide the items into parts by this column of the ground set."},
            {"limit", "N", OPTION_NUMBER, "/matroid/limit",
             .help = "With --by: at most this many from each part."},
            {"limits", "PART=N", OPTION_NUMBERS_BY_KEY, "/matroid/limits",
             .help = "With --by: the limit of one part. Repeat it for others."},
            {"from", "ATTRIBUTE", OPTION_TEXT, "/matroid/from",
             .help = "Items are links, which must form no cycle. This column names one end."},
            {"to", "ATTRIBUTE", OPTION_TEXT, "/matroid/to",
             .help = "With --from: the column that names the other end."},
            {"include", "ID", OPTION_TEXTS, "/include",
             .help = "An item that is already chosen. Repeat it for others."},
            {"exclude", "ID", OPTION_TEXTS, "/exclude",
             .help = "An item that may not be chosen. Repeat it for others."}),
};

const struct option_group ALGORITHM_OPTIONS = {
    "Method, which is best left alone",
    OPTIONS(
        {"algorithm", "NAME", OPTION_TEXT, "/algorithm", .help = "The default is auto.",
         .choices =
             "auto continuous-greedy measured-greedy greedy composition-greedy subsample-greedy random"},
        {"calibration", "NAME", OPTION_TEXT, "/calibration",
         .help = "The default is tight; the other takes the papers' constants.",
         .choices = "tight published"},
        {"eta", "STEP", OPTION_NUMBER, "/eta", .help = "The step of continuous-greedy and measured-greedy."},
        {"samples", "N", OPTION_NUMBER_OR_WORD, "/samples",
         .help = "Estimate the multilinear extension from this many samples.", .choices = "published"},
        {"seed", "N", OPTION_NUMBER, "/seed",
         .help = "Makes the answer repeatable. For public datasets only."}),
};

static const char *objective_for_dataset(struct invocation *invocation, const json_t *dataset)
{
    json_auto_t *stored = json_is_string(dataset) && is_name(json_string_value(dataset))
                              ? api_get(invocation, "/v1/datasets/%s", json_string_value(dataset))
                              : NULL;
    const char *kind = member_text(stored ? stored : dataset, "kind");
    if (same(kind, "points"))
        fail_usage(invocation,
                   "Say how near a site must be: --scale 2000 for a worth that fades to nothing at "
                   "2,000 m, or --radius 500 for being within 500 m.");
    if (same(kind, "baskets"))
        return "coverage";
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
    if (scale && radius)
        fail_usage(invocation, "--scale and --radius belong to different objectives. Give one of them.");
    if (pointer_get(body, "/objective/type"))
        return;
    const char *type = scale    ? "facility"
                       : radius ? "radius"
                                : objective_for_dataset(invocation, json_object_get(body, "dataset"));
    pointer_set(body, "/objective/type", json_string(type));
}

static void imply_matroid(const struct invocation *invocation, json_t *body)
{
    const json_t *matroid = json_object_get(body, "matroid");
    const char *type = member_text(matroid, "type");
    if (*type && !same(type, "uniform"))
        return;
    if (option_given(invocation, "by"))
        type = "partition";
    else if (option_given(invocation, "limit") || option_given(invocation, "limits"))
        fail_usage(invocation,
                   "A limit is for each part, so it needs --by ATTRIBUTE. For a total, use --rank N.");
    else if (option_given(invocation, "from") || option_given(invocation, "to"))
        type = "graphic";
    else if (option_given(invocation, "rank"))
        type = "uniform";
    else if (!matroid && !option_given(invocation, "file"))
        fail_usage(invocation, "Say how many items to choose: --rank N, or --by ATTRIBUTE --limit N.");
    if (*type)
        pointer_set(body, "/matroid/type", json_string(type));
}

struct job_request job_request_of(struct invocation *invocation)
{
    struct job_request request = {0};
    if (option_given(invocation, "file"))
        request.in_file = read_json_file(option_text(invocation, "file"), &request.written);
    request.body = request.in_file ? json_deep_copy(request.in_file) : json_object();
    body_add_options(invocation, request.body);

    /* The daemon has the better word for a file's mistakes, such as a misspelt field. */
    if (!request.in_file && !option_given(invocation, "dataset"))
        fail_usage(invocation, "Name the agents with --dataset DATASET, or give a job with --file FILE.");
    if (!request.in_file && !option_given(invocation, "ground-set"))
        fail_usage(invocation, "Name the items to choose from with --ground-set GROUNDSET.");
    if (command_find_option(invocation->command, "--matroid"))
        imply_matroid(invocation, request.body);
    if (!request.in_file || option_given(invocation, "scale") || option_given(invocation, "radius"))
        imply_objective(invocation, request.body);
    return request;
}

struct call job_request_call(const struct job_request *request, const char *path)
{
    const struct text *written = json_equal(request->body, request->in_file) ? &request->written : NULL;
    return (struct call){"POST", path, request->body, written, .repeatable = true};
}

void job_request_release(struct job_request *request)
{
    json_decref(request->body);
    json_decref(request->in_file);
    text_release(&request->written);
}
