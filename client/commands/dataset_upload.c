#include "client/api.h"
#include "client/confirm.h"
#include "client/describe.h"
#include "client/json.h"
#include "client/message.h"
#include "client/reading_view.h"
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
            {"ground-set", "GROUNDSET", OPTION_TEXT, .target = "?ground_set"},
            {"unmatched", "ACTION", OPTION_TEXT, .target = "?unmatched"},
            {"period", "NAME", OPTION_TEXT, .target = "?period"},
            {"replace", "ID", OPTION_TEXT, .target = "?replace"},
            {"label", "TEXT", OPTION_TEXT, "?label",
             .help = "A note for `hushpick upload list`. The default is the file's name."},
            {"print-id", .help = "Print only the upload's id, for a script."},
            {"batch", "ID", OPTION_TEXT, .target = "?batch"}),
};

static const struct option_group MEANING_OPTIONS = {
    "What a person is, and what the columns mean",
    OPTIONS({"agent", "COLUMN", OPTION_TEXT, .target = "?agent"},
            {"count", "COLUMN", OPTION_TEXT, .target = "?count"},
            {"unit", "UNIT", OPTION_TEXT, "?unit", .choices = "row"},
            {"weight", "COLUMN", OPTION_TEXT, .target = "?weight"},
            {"places", "COLUMNS", OPTION_NAMES, .target = "?places"},
            {"prefix", "TEXT", OPTION_TEXT, .target = "?prefix"},
            {"skip-agents", "IDS", OPTION_NAMES, .target = "?skip_agents"},
            {"item", "COLUMN", OPTION_TEXT, .target = "?item"},
            {"chosen", "COLUMN", OPTION_TEXT, .target = "?chosen"},
            {"tick", "TEXT", OPTION_TEXT, .target = "?tick"},
            {"list-separator", "NAME", OPTION_TEXT, .target = "?list_separator"},
            {"value", "COLUMN", OPTION_TEXT, .target = "?value"},
            {"from", "COLUMN", OPTION_TEXT, .target = "?from"},
            {"to", "COLUMN", OPTION_TEXT, .target = "?to"},
            {"layout", "NAME", OPTION_TEXT, .target = "?layout"},
            {"values", "MEANING", OPTION_TEXT, .target = "?values"},
            {"scale", "DISTANCE", OPTION_TEXT, .target = "?scale"}),
};

static void print_outcome(const struct invocation *invocation, const char *file, const json_t *answer)
{
    const char *name = invocation->arguments[0];
    const char *rows = describe_count(answer, "rows", "row");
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
static void label_with_name(struct invocation *invocation, const char *file)
{
    const char *name = strrchr(file, '/') ? strrchr(file, '/') + 1 : file;
    AUTO_TEXT struct text visible = {0};
    text_append_visible(&visible, name, strlen(name), ESCAPE_ALL);
    if (!same(file, "-") && visible.length <= LONGEST_LABEL)
        json_object_set_new(invocation->answers, "label", json_string(visible.bytes));
}

static void review(struct invocation *invocation, const char *file)
{
    struct stat facts;
    if (!isatty(STDIN_FILENO) || same(file, "-") || stat(file, &facts) != 0 || !S_ISREG(facts.st_mode))
        fail_usage(
            invocation,
            "--review needs a terminal to ask on, and a file that it can read twice. Use --dry-run instead.");
    json_object_set_new(invocation->answers, "dry_run", json_string("1"));
    json_auto_t *answer = upload_file(invocation, file, NULL);
    json_object_del(invocation->answers, "dry_run");
    print_outcome(invocation, file, answer);
    print_reading(invocation, answer);
    if (!member_is_set(answer, "duplicate"))
        confirm(invocation, "yes", "Is that what the file says?");
}

static void upload_one(struct invocation *invocation, const char *file)
{
    bool is_reviewed = option_given(invocation, "review") && !option_given(invocation, "dry-run");
    json_object_clear(invocation->answers); /* what is true of one file need not be of the next */
    if (!option_given(invocation, "label"))
        label_with_name(invocation, file);
    if (is_reviewed)
        review(invocation, file);
    json_auto_t *answer = upload_file(invocation, file, NULL);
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
}

static void upload(struct invocation *invocation)
{
    if (option_given(invocation, "replace") && invocation->argument_count > 2)
        fail_usage(invocation, "--replace takes one file, since a second would replace the first.");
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
                "hushpick dataset upload rides pickups.csv --period 2026-04\n"
                "hushpick dataset upload rides pickups.csv --period 2026-04 --replace period",
    .groups = GROUPS(&UPLOAD_OPTIONS, &MEANING_OPTIONS, &READING_OPTIONS),
    .run = upload,
    .route = "POST /v1/datasets/{name}/agents",
};
