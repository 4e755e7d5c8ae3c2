#include "request/statement.h"

#include "base/message.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* The first failure to allocate sticks, so that the sections can be written straight on. */
struct draft {
    const json_t *facts;
    const struct declaration *declaration;
    json_t *sections;
    json_t *parts; /* of the last section */
    json_t *rows;  /* of the last table */
    bool failed;
};

static json_t *add(struct draft *draft, json_t *list, json_t *value)
{
    draft->failed |= json_array_append_new(list, value) != 0;
    return draft->failed ? NULL : value;
}

static void begin(struct draft *draft, const char *title)
{
    json_t *section = add(draft, draft->sections, json_pack("{ss s[]}", "title", title, "parts"));
    draft->parts = json_object_get(section, "parts");
}

PRINTF_LIKE(2, 3) static void say(struct draft *draft, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    add(draft, draft->parts, json_vsprintf(format, values));
    va_end(values);
}

#define CELLS(...) ((const char *const[]){__VA_ARGS__, NULL})

static json_t *cells_json(const char *const *cells)
{
    json_auto_t *list = json_array();
    for (; *cells; cells++)
        if (json_array_append_new(list, json_string(*cells)) != 0)
            return NULL;
    return json_incref(list);
}

/* The first row of a list brings its table with it, so that no table is empty. */
static void add_row(struct draft *draft, size_t at, const char *const *titles, const char *const *cells)
{
    if (at == 0)
        draft->rows = json_object_get(
            add(draft, draft->parts, json_pack("{so s[]}", "columns", cells_json(titles), "rows")), "rows");
    add(draft, draft->rows, cells_json(cells));
}

static const char *text_in(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static long long number_in(const json_t *object, const char *key)
{
    return json_integer_value(json_object_get(object, key));
}

static bool has(const json_t *object, const char *key, const char *value)
{
    return strcmp(text_in(object, key), value) == 0;
}

static bool is_true(const json_t *object, const char *key)
{
    return json_is_true(json_object_get(object, key));
}

/* By value, so that it can be an argument. Only a job's question can be too long for it, and is then cut. */
struct phrase {
    char text[2048];
};

PRINTF_LIKE(1, 2) static struct phrase phrase(const char *format, ...)
{
    struct phrase phrase;
    va_list values;
    va_start(values, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, values);
    va_end(values);
    replace_invalid_utf8(phrase.text);
    return phrase;
}

#define DAY(object, key) phrase("%.10s", text_in(object, key)).text
#define NUMBER(object, key) phrase("%lld", number_in(object, key)).text
#define COUNTED(number, noun) phrase("%lld " noun "%s", (long long)(number), (number) == 1 ? "" : "s").text

static struct phrase amount_in(const json_t *amount)
{
    long long delta = number_in(amount, "delta");
    return phrase("epsilon %s%s%s", epsilon_text(number_in(amount, "epsilon")).text, delta ? ", delta " : "",
                  delta ? delta_text(delta).text : "");
}

#define AMOUNT(object, key) amount_in(json_object_get(object, key)).text

static void tell_person(struct draft *draft)
{
    const struct dataset_shape *shape = &draft->declaration->shape;
    const json_t *stored = json_object_get(draft->facts, "stored");
    const char *agent =
        shape->columns[COLUMN_AGENT] ? shape->columns[COLUMN_AGENT] : text_in(stored, "agent");
    bool by_id = is_true(stored, "by_id") || shape->columns[COLUMN_AGENT];
    bool by_row = is_true(stored, "by_row") || shape->unit_is_row;
    begin(draft, "What one protected person is");
    if (is_true(stored, "counted") || shape->columns[COLUMN_COUNT])
        say(draft,
            "The rows carry counts of people, and each of those people is protected alone. Someone who is "
            "counted %s is taken for 3 people, and may lose 3 times what is stated below.",
            by_id ? "under 3 ids" : "in 3 rows");
    else if (by_id)
        say(draft,
            "One person is all the rows that have the same id%s%s%s, over all uploads%s. Someone who has two "
            "ids is taken for two people, and may lose twice what is stated below.",
            *agent ? " (the column \"" : "", agent, *agent ? "\")" : "",
            draft->declaration->budget_per_period ? " of one period" : "");
    else if (by_row)
        say(draft, "One person is one row: nothing says whose each row is. Someone who has 20 rows is taken "
                   "for 20 people, and may lose 20 times what is stated below.");
    else
        say(draft, "The dataset holds no rows, and its declaration leaves it to the uploads to say what a "
                   "person is.");
    if (by_id && is_true(stored, "by_row"))
        say(draft, "Some rows were stored without ids. Each of those is protected only by itself.");
    if (shape->group_count > 0)
        say(draft, "The rows are sorted into groups, and answers can be for some of them. The names of the "
                   "groups are public. Which name a row has is protected like the rest of it.");
    if (shape->max_weight > 0)
        say(draft, "A person's weight is part of their data. A larger weight does not weaken the guarantee.");
    if ((by_id || !by_row) && is_true(stored, "earlier_may_lack_ids") &&
        number_in(json_object_get(draft->facts, "jobs"), "paid") > 0)
        say(draft, "Uploads that have since been erased may have had no ids. Answers that came from them may "
                   "then protect only single rows.");
}

/* What an amount allows, rounded up. It holds with a delta too, which a bound on certainty would not. */
static struct phrase example_of(const json_t *amount)
{
    double factor = exp((double)number_in(amount, "epsilon") / EPSILON_ONE);
    double times = ceil(10 * factor + 1000 * (double)number_in(amount, "delta") / DELTA_ONE);
    return times >= 1000 ? phrase("That is so much that the guarantee says next to nothing.")
                         : phrase("Something that would happen to that person 10 times in 1,000 anyway, such "
                                  "as being singled out, then happens at most %.0f times in 1,000.",
                                  times);
}

static void tell_guarantee(struct draft *draft)
{
    const json_t *budget = json_object_get(draft->facts, "budget");
    begin(draft, "The guarantee");
    say(draft,
        "The rows are held by hushpick (\"the daemon\"), which answers questions about them (\"jobs\"). "
        "Answers are made with random noise, so that they come out much the same %s. This is differential "
        "privacy, and it holds even against someone who knows everyone else's data. How much a person's data "
        "can matter is measured in epsilon: it makes no outcome more than e^epsilon times as likely, and "
        "smaller is more private.%s",
        draft->declaration->neighbours == NEIGHBOURS_REPLACE
            ? "whatever any one person's data is. That a person is in the dataset is not hidden, and the "
              "number of people is treated as public"
            : "whether or not any one person is in the dataset",
        number_in(budget, "delta") > 0 ? " Delta is a chance that is added on top of that bound." : "");
    say(draft,
        "The budget is %s, for %s. The daemon refuses any job that would pass it. Suppose that one whole "
        "budget is spent on a person. %s",
        amount_in(budget).text,
        draft->declaration->budget_per_period ? "each period by itself" : "the whole life of the dataset",
        example_of(budget).text);
    say(draft, "The guarantee does not bind the owner, who can raise the budget or store the same people "
               "under another name, nor anyone who can read the daemon's disk, memory or backups. It does "
               "not hide facts about groups, such as where most people are.");
}

static void tell_loss(struct draft *draft)
{
    const json_t *loss = json_object_get(draft->facts, "loss");
    json_t *periods = json_object_get(draft->facts, "periods");
    begin(draft, "The most that one person has lost");
    bool is_incomplete = *text_in(draft->facts, "restored_from");
    if (is_incomplete)
        say(draft,
            "This statement is incomplete. The dataset was restored from a backup of %s, and its owner has "
            "not yet said what was spent since. More may have been lost than is stated here.",
            text_in(draft->facts, "restored_from"));
    if (number_in(loss, "epsilon") == 0 && number_in(loss, "delta") == 0)
        say(draft, is_incomplete ? "The backup had spent nothing." : "Nothing has been spent.");
    else if (!periods)
        say(draft, "All the answers so far have together cost one person at most %s. %s",
            amount_in(loss).text, example_of(loss).text);
    else
        say(draft,
            "Someone who is in only one period has lost at most %s. Someone who is in every period has lost "
            "at most %s%s. %s",
            AMOUNT(draft->facts, "spent"), amount_in(loss).text,
            number_in(loss, "delta") > 0
                ? " (a job over several periods counts for more than the sum of its deltas)"
                : "",
            example_of(loss).text);
    if (periods)
        say(draft, "A period is a part of the data, such as a month. Each new one brings a new budget, so "
                   "there is no limit to what someone who stays can lose over the years.");
    size_t at = 0;
    const char *name;
    const json_t *period;
    json_object_foreach (periods, name, period)
        add_row(draft, at++, CELLS("Period", "Spent", "Left"),
                CELLS(name, AMOUNT(period, "spent"), AMOUNT(period, "remaining")));
}

static const char *purpose_in(const json_t *entry)
{
    return has(entry, "purpose", "selection") ? "Choosing items"
           : has(entry, "purpose", "sketch")  ? "Making a sketch"
           : has(entry, "purpose", "figure")
               ? "Measuring a figure"
               : "Jobs after a restored backup, whose answers are left out here";
}

/* The member with words before it, or nothing. */
static struct phrase clause(const char *before, const json_t *object, const char *key)
{
    return phrase("%s%s", *text_in(object, key) ? before : "", text_in(object, key));
}

static struct phrase cost_of(const json_t *job)
{
    const json_t *periods = json_object_get(job, "periods");
    if (json_array_size(periods) > 1)
        return phrase("%s in each of %zu periods", AMOUNT(job, "charged"), json_array_size(periods));
    return phrase("%s%s%s", AMOUNT(job, "charged"), periods ? " in " : "",
                  periods ? json_string_value(json_array_get(periods, 0)) : "");
}

static void tell_latest_jobs(struct draft *draft)
{
    const json_t *latest = json_object_get(draft->facts, "latest_jobs"), *job;
    size_t at, count = json_array_size(latest);
    if (count < (size_t)number_in(json_object_get(draft->facts, "jobs"), "paid"))
        say(draft, "These are the last %zu paid jobs. The ledger has them all, and downloads as CSV.", count);
    else if (count > 0)
        say(draft, "These are all the paid jobs, newest first.");
    json_array_foreach (latest, at, job) {
        struct phrase what =
            phrase("%s%s%s%s%s", purpose_in(job), clause(", for the list ", job, "ground_set").text,
                   has(job, "state", "done") ? "" : clause(": ", job, "state").text,
                   clause(". ", job, "goal").text, clause(". Label: ", job, "label").text);
        add_row(draft, at, CELLS("Date", "By", "Cost", "What"),
                CELLS(DAY(job, "created_at"), text_in(job, "by"), cost_of(job).text, what.text));
    }
}

static void tell_spending(struct draft *draft)
{
    const json_t *facts = draft->facts, *jobs = json_object_get(facts, "jobs"), *entry;
    size_t at;
    begin(draft, "What was spent, by whom and on what");
    if (draft->declaration->budget_per_period)
        say(draft, "These sums are over all periods.");
    else
        say(draft, "Spent: %s. Left: %s.", AMOUNT(facts, "spent"), AMOUNT(facts, "remaining"));
    json_array_foreach (json_object_get(facts, "spending"), at, entry)
        add_row(
            draft, at, CELLS("By", "On", "Jobs", "Spent"),
            CELLS(phrase("%s%s%.10s", text_in(entry, "by"),
                         *text_in(entry, "revoked_at") ? ", revoked on " : "", text_in(entry, "revoked_at"))
                      .text,
                  purpose_in(entry), number_in(entry, "jobs") ? NUMBER(entry, "jobs") : "unknown",
                  amount_in(entry).text));
    if (number_in(jobs, "refunded") > 0)
        say(draft, "Not counted: %s that ended before reading any data, and got a refund.",
            COUNTED(number_in(jobs, "refunded"), "job"));
    if (number_in(jobs, "unanswered") > 0)
        say(draft, "Counted, though with no answer given: %s.",
            COUNTED(number_in(jobs, "unanswered"), "job"));
    tell_latest_jobs(draft);
    say(draft, "The budget was set as follows.");
    json_array_foreach (json_object_get(facts, "budgets"), at, entry)
        add_row(draft, at, CELLS("Date", "By", "Budget"),
                CELLS(DAY(entry, "at"), text_in(entry, "by"), amount_in(entry).text));
}

static void tell_releases(struct draft *draft)
{
    static const char *const KINDS[][2] = {
        {"sets", "Sets of items, chosen from a public list. They come with no score and no count."},
        {"figures",
         "Figures: a noisy mean, with a noisy count of people, in all and perhaps for each site or group."},
        {"sketches", "Sketches: noisy summaries, which stay in the daemon and answer any number of questions "
                     "at no further loss."},
        {"sets_from_sketches",
         "Sets chosen from a sketch, and saved. Previews from a sketch are not recorded."},
        {"censuses", "Noisy counts of people, bought as part of a job to set how long its answer is held "
                     "back. That time shows roughly how large the dataset is."},
    };
    const struct declaration *declaration = draft->declaration;
    const json_t *jobs = json_object_get(draft->facts, "jobs");
    begin(draft, "What has left the daemon");
    for (size_t at = 0; at < COUNT_OF(KINDS); at++)
        add_row(draft, at, CELLS("How many", "What"), CELLS(NUMBER(jobs, KINDS[at][0]), KINDS[at][1]));
    if (number_in(jobs, "sketches") > 0)
        say(draft,
            "Sketches still stored: %lld. Deleting one refunds nothing. While figures are allowed, a sketch "
            "also gives estimates of means and of numbers of people.",
            number_in(jobs, "stored_sketches"));
    say(draft,
        "Figures are %s now. No row leaves the daemon for an analyst. Only owners see exact numbers of rows, "
        "and a report on each file that they upload.",
        declaration->figures ? "allowed" : "not allowed");
    if (declaration->expected_agents)
        say(draft, "The owner has declared that about %llu people are expected. That number is public.",
            (unsigned long long)declaration->expected_agents);
    if (number_in(jobs, "unhidden") > 0)
        say(draft,
            "The running time of %s was not hidden, or not wholly. Someone who watched may have learnt "
            "something from it, which the guarantee does not cover.",
            COUNTED(number_in(jobs, "unhidden"), "paid job"));
}

static void tell_public(struct draft *draft)
{
    begin(draft, "Nobody is protected");
    say(draft, "This dataset is declared public. It has no budget and no guarantee. Whoever may use it gets "
               "exact answers, for free, and can work out its rows from them. Evaluations and previews are "
               "not recorded, so treat all of it as having left the daemon.");
}

static struct phrase standing_of(const json_t *token)
{
    return has(token, "state", "revoked")   ? phrase("Revoked on %s", DAY(token, "revoked_at"))
           : has(token, "state", "expired") ? phrase("Expired on %s", DAY(token, "expires_at"))
           : has(token, "state", "ungranted")
               ? phrase("Ended when the dataset was deleted, but for its own answers")
           : *text_in(token, "expires_at") ? phrase("Expires on %s", DAY(token, "expires_at"))
                                           : phrase("Never expires");
}

static void tell_access(struct draft *draft)
{
    const struct declaration *declaration = draft->declaration;
    begin(draft, "Who holds access");
    say(draft, "Access is by token. The daemon knows a token's name, and not who holds it. Answers that were "
               "read stay known after a token has ended.");
    size_t at;
    const json_t *token;
    json_array_foreach (json_object_get(draft->facts, "tokens"), at, token) {
        bool is_analyst = has(token, "role", "analyst"), is_monitor = has(token, "role", "monitor");
        bool only_sketches = is_analyst && has(token, "access", "sketches");
        bool spends =
            has(token, "state", "valid") && !declaration->is_public && !is_monitor && !only_sketches;
        add_row(draft, at, CELLS("Token", "Role", "May spend", "Made", "Ends"),
                CELLS(text_in(token, "name"),
                      only_sketches ? "Analyst: asks sketches only"
                      : is_analyst  ? "Analyst: runs jobs, reads all answers"
                      : is_monitor  ? "Monitor: sees budgets and load"
                                    : "Owner: may do everything",
                      !spends ? "nothing"
                      : json_is_object(json_object_get(token, "share"))
                          ? phrase("%s%s", AMOUNT(token, "share"),
                                   declaration->budget_per_period ? " a period" : "")
                                .text
                          : "the whole budget",
                      DAY(token, "created_at"), standing_of(token).text));
    }
}

static void tell_keeping(struct draft *draft)
{
    const json_t *stored = json_object_get(draft->facts, "stored");
    uint64_t days = draft->declaration->keep_days;
    begin(draft, "How long rows are kept");
    if (*text_in(draft->facts, "deleted_at"))
        say(draft, "The dataset was deleted on %s, with its rows and sketches.",
            DAY(draft->facts, "deleted_at"));
    else if (days)
        say(draft, "Each upload is erased %s after it arrived, whatever dates its rows have.",
            COUNTED(days, "day"));
    else
        say(draft, "No limit is set. Rows are kept until an owner erases them.");
    if (number_in(stored, "uploads") > 0)
        say(draft, "The dataset holds %s. The oldest arrived on %s.",
            COUNTED(number_in(stored, "uploads"), "upload"), DAY(stored, "oldest_at"));
    say(draft, "Answers, the ledger and this record are kept for good, and a sketch until it is deleted. An "
               "erasure changes none of them, and reaches no backup. Restoring a backup brings its rows "
               "back, and takes this record back to its time.");
}

static struct phrase erasure_of(const json_t *erasure)
{
    long long count = number_in(erasure, "count");
    return has(erasure, "type", "people") ? phrase("At the request of %s, any rows of %s were erased.",
                                                   text_in(erasure, "by"), COUNTED(count, "id"))
           : has(erasure, "type", "upload")
               ? phrase("All rows of %s were erased: removed, replaced or too old.", COUNTED(count, "upload"))
           : has(erasure, "type", "dataset")
               ? phrase("The whole dataset was deleted. What it had spent stays spent under its name.")
               : phrase("This record begins. Earlier releases did not store when, or whether, people were "
                        "erased.");
}

static void tell_erasures(struct draft *draft)
{
    const json_t *erasures = json_object_get(draft->facts, "erasures"), *erasure;
    begin(draft, "Erasures");
    say(draft, "%s",
        json_array_size(erasures) > 0
            ? "The daemon records neither who was erased, nor whether an id was found."
            : "None has been carried out.");
    size_t at;
    json_array_foreach (erasures, at, erasure)
        add_row(draft, at, CELLS("Date", "What"), CELLS(text_in(erasure, "on"), erasure_of(erasure).text));
    if (is_true(draft->facts, "erasure_pending"))
        say(draft, "Some erased rows, of this dataset or another, are not yet overwritten on the disk. No "
                   "new job reads them, and the daemon tries again every minute.");
}

json_t *statement_sections(const json_t *facts, const struct declaration *declaration)
{
    json_auto_t *sections = json_array();
    struct draft draft = {facts, declaration, .sections = sections};
    if (declaration->is_public) {
        tell_public(&draft);
    } else {
        tell_person(&draft);
        tell_guarantee(&draft);
        tell_loss(&draft);
        tell_spending(&draft);
        tell_releases(&draft);
    }
    tell_access(&draft);
    tell_keeping(&draft);
    tell_erasures(&draft);
    return draft.failed ? NULL : json_incref(sections);
}
