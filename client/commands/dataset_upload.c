#include "client/api.h"
#include "client/describe.h"
#include "client/json.h"
#include "client/upload.h"

static const struct option_group UPLOAD_OPTIONS = {
    "Options",
    OPTIONS(
        {"ground-set", "GROUNDSET", OPTION_TEXT, "?ground_set",
         .help = "With --dry-run: count the rows that match none of these items, or lie far from all of "
                 "them. That catches swapped axes before any budget is spent."},
        {"batch", "ID", OPTION_TEXT, "?batch",
         .help = "A new id says that rows equal to an earlier upload's are other people."},
        {"agent", "COLUMN", OPTION_TEXT, "?agent",
         .help = "The column that tells who a row is about, where the declaration names none."},
        {"unit", "UNIT", OPTION_TEXT, "?unit",
         .help = "Take each row as an agent, though earlier files had agents' ids.", .choices = "row"},
        {"item", "COLUMN", OPTION_TEXT, "?item", .help = "For baskets and ratings: the item's id."},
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

static void print_upload(const struct invocation *invocation, const char *file, const json_t *answer)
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
        print_line(stdout, "Added %s of %s to %s.", rows, file, name);
    print_reading(invocation, answer);
}

static void upload(struct invocation *invocation)
{
    AUTO_FREE char *path = string_of("/v1/datasets/%s/agents", invocation->arguments[0]);
    for (size_t i = 1; i < invocation->argument_count; i++)
        check_readable(invocation->arguments[i]);
    for (size_t i = 1; i < invocation->argument_count; i++) {
        const char *file = invocation->arguments[i];
        json_auto_t *answer = upload_file(invocation, "POST", path, file, NULL);
        if (!printed_as_json(invocation, answer))
            print_upload(invocation, file_title(file), answer);
    }
}

const struct command DATASET_UPLOAD = {
    .name = "dataset upload",
    .arguments = "DATASET FILE...",
    .summary = "Add files of agents to a dataset",
    .description =
        "Takes CSV and other tables, JSON, GeoJSON and Pabulib, gzipped or not, or - for standard "
        "input, and says how it read them. Each file is stored whole or not at all, and the first "
        "that is refused ends the command. Sending the same rows again adds nothing. For the owner.",
    .examples = "hushpick dataset upload pickups pickups.csv --dry-run --ground-set sites\n"
                "hushpick dataset upload pickups pickups.csv",
    .groups = GROUPS(&UPLOAD_OPTIONS, &READING_OPTIONS),
    .run = upload,
};
