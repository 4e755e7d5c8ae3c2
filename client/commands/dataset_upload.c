#include "client/api.h"
#include "client/confirm.h"
#include "client/describe.h"
#include "client/json.h"
#include "client/message.h"
#include "client/reading_view.h"
#include "client/request.h"
#include "client/upload.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LONGEST_LABEL = 200
};

static const struct option_group UPLOAD_OPTIONS = {
    "Options",
    OPTIONS({"review", .help = "Show how each file is understood, and ask before storing it."},
            {"ground-set", "GROUNDSET", OPTION_TEXT, "?ground_set",
             .help = "Count the rows that match none of these items, or lie far from all of them. That "
                     "catches swapped "
                     "axes and the wrong city. The default is the dataset's usual ground set."},
            {"unmatched", "ACTION", OPTION_TEXT, "?unmatched",
             .help = "What to do with a file in which nine rows in ten miss that ground set. The default is "
                     "to refuse it.",
             .choices = "refuse keep"},
            {"period", "NAME", OPTION_TEXT, "?period",
             .help = "For a dataset with a budget for each period: the one that these rows belong to, such "
                     "as 2026-04."},
            {"label", "TEXT", OPTION_TEXT, "?label",
             .help = "A note for `hushpick upload list`. The default is the file's name."},
            {"print-id", .help = "Print only the upload's id, for a script."},
            {"batch", "ID", OPTION_TEXT, "?batch",
             .help = "A new id says that rows equal to an earlier upload's are other people."}),
};

static const struct option_group MEANING_OPTIONS = {
    "What the columns mean, where guessing will not do",
    OPTIONS(
        {"agent", "COLUMN", OPTION_TEXT, "?agent",
         .help = "The column that tells who a row is about, where the declaration names none."},
        {"unit", "UNIT", OPTION_TEXT, "?unit",
         .help = "Take each row as an agent, though earlier files had agents' ids.", .choices = "row"},
        {"count", "COLUMN", OPTION_TEXT, "?count", .help = "How many people the row stands for."},
        {"weight", "COLUMN", OPTION_TEXT, "?weight",
         .help = "How much the person counts for, up to the dataset's --max-weight."},
        {"ignore", "COLUMNS", OPTION_NAMES, "?ignore",
         .help = "Columns that do not change the meaning, with commas between them."},
        {"item", "COLUMN", OPTION_TEXT, "?item",
         .help = "For baskets and ratings: the item's id, or the words that start the names of a survey "
                 "question's columns."},
        {"chosen", "COLUMN", OPTION_TEXT, "?chosen",
         .help = "For baskets in long layout: the column that says yes or no."},
        {"tick", "TEXT", OPTION_TEXT, "?tick",
         .help = "For baskets in wide layout: the text that means chosen."},
        {"list-separator", "NAME", OPTION_TEXT, "?list_separator",
         .help = "What parts the items within one cell.", .choices = "comma semicolon pipe space"},
        {"value", "COLUMN", OPTION_TEXT, "?value", .help = "For ratings: the rating."},
        {"from", "COLUMN", OPTION_TEXT, "?from", .help = "For edges: one end."},
        {"to", "COLUMN", OPTION_TEXT, "?to", .help = "For edges: the other end."},
        {"layout", "NAME", OPTION_TEXT, "?layout",
         .help = "A row for each agent and item, a column for each item, or a list of items on each line.",
         .choices = "long wide list"},
        {"values", "MEANING", OPTION_TEXT, "?values", .help = "For ratings: what the numbers are.",
         .choices = "rating distance"},
        {"scale", "DISTANCE", OPTION_TEXT, "?scale",
         .help = "With --values distance: the distance that is worth nothing."}),
};

static void print_outcome(const struct invocation *invocation, const char *file, const json_t *answer)
{
    const char *name = invocation->arguments[0];
    AUTO_FREE char *rows = describe_count(answer, "rows", "row");
    /* These rows are most likely those of our own first try, and a new --batch would store them twice. */
    if (member_is_set(answer, "duplicate") && invocation->connection->was_resent)
        print_line(stdout, "%s has the %s of %s, once, though they had to be sent again.", name, rows, file);
    else if (member_is_set(answer, "duplicate"))
        print_line(stdout,
                   "%s already has the %s of %s, so nothing is added. If they are other people, give a new "
                   "--batch ID.",
                   name, rows, file);
    else if (member_is_set(answer, "dry_run"))
        print_line(stdout, "%s would add %s to %s. Nothing was stored.", file, rows, name);
    else
        print_line(stdout, "Added %s of %s to %s%s%s.", rows, file, name,
                   member_is_set(answer, "upload") ? ", as upload " : "", member_text(answer, "upload"));
}

/* A name that the daemon would refuse as a label is no reason to refuse the file. */
static void label_with_name(struct text *path, const char *file)
{
    const char *name = strrchr(file, '/') ? strrchr(file, '/') + 1 : file;
    AUTO_TEXT struct text visible = {0};
    text_append_visible(&visible, name, strlen(name), ESCAPE_ALL);
    if (!same(file, "-") && visible.length <= LONGEST_LABEL)
        query_add(path, "label", visible.bytes);
}

static json_t *send_file(struct invocation *invocation, const char *file, bool as_trial)
{
    AUTO_TEXT struct text path = {0};
    text_add(&path, "/v1/datasets/%s/agents", invocation->arguments[0]);
    if (as_trial)
        query_add(&path, "dry_run", "1");
    if (!option_given(invocation, "label"))
        label_with_name(&path, file);
    return upload_file(invocation, "POST", path.bytes, file, NULL);
}

static void review(struct invocation *invocation, const char *file)
{
    struct stat facts;
    if (!isatty(STDIN_FILENO) || same(file, "-") || stat(file, &facts) != 0 || !S_ISREG(facts.st_mode))
        fail_usage(
            invocation,
            "--review needs a terminal to ask on, and a file that it can read twice. Use --dry-run instead.");
    json_auto_t *answer = send_file(invocation, file, true);
    print_outcome(invocation, file, answer);
    print_reading(invocation, answer);
    if (!member_is_set(answer, "duplicate"))
        confirm(invocation, "yes", "Is that what the file says?");
}

static void upload_one(struct invocation *invocation, const char *file)
{
    bool is_reviewed = option_given(invocation, "review") && !option_given(invocation, "dry-run");
    if (is_reviewed)
        review(invocation, file);
    json_auto_t *answer = send_file(invocation, file, false);
    if (printed_as_json(invocation, answer))
        return;
    if (option_given(invocation, "print-id")) {
        print_line(stdout, "%s", member_text(answer, "upload"));
        print_warnings(invocation, answer);
    } else {
        print_outcome(invocation, file_title(file), answer);
        if (!is_reviewed)
            print_reading(invocation, answer);
    }
    if (!is_reviewed && member_is_set(answer, "upload") && !member_is_set(answer, "dry_run") &&
        json_array_size(json_object_get(answer, "choices")) > 0)
        hint(invocation, "Before you send it in another way, take it out: hushpick upload remove %s %s",
             invocation->arguments[0], member_text(answer, "upload"));
}

static void upload(struct invocation *invocation)
{
    for (size_t i = 1; i < invocation->argument_count; i++)
        check_readable(invocation->arguments[i]);
    for (size_t i = 1; i < invocation->argument_count; i++)
        upload_one(invocation, invocation->arguments[i]);
}

const struct command DATASET_UPLOAD = {
    .name = "dataset upload",
    .arguments = "DATASET FILE...",
    .summary = "Add files of agents to a dataset",
    .description =
        "Takes tables, workbooks, survey exports, JSON, GeoJSON, KML, Pabulib and PrefLib, zipped or not, or "
        "- for standard "
        "input, and says how it read them. Each file is stored whole or not at all, and the first "
        "that is refused ends the command. Sending the same rows again adds nothing. For the owner.",
    .examples = "hushpick dataset upload pickups pickups.csv --dry-run --ground-set sites\n"
                "hushpick dataset upload pickups pickups.csv\n"
                "hushpick dataset upload rides pickups.csv --period 2026-04",
    .groups = GROUPS(&UPLOAD_OPTIONS, &MEANING_OPTIONS, &READING_OPTIONS),
    .run = upload,
    .route = "POST /v1/datasets/{name}/agents",
};
