#include "client/upload.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LONGEST_LABEL = 200
};

static const struct option_group UPLOAD_OPTIONS = {
    "Options",
    .options = OPTIONS(
        {"review", .help = "Show how each file is understood, and ask before storing it.",
         .excludes = "json print-id"},
        {"period", "NAME", OPTION_TEXT, .target = "?period"},
        {"replace", "ID", OPTION_TEXT, .target = "?replace"},
        {"label", "TEXT", OPTION_TEXT, "?label",
         .help = "A note for `hushpick upload list`. The default is the file's name."},
        {"print-id", .help = "Print only the upload's id, for a script.", .excludes = "json dry-run"}),
};

static const struct option_group PERSON_OPTIONS = {
    "What a person is",
    .options = OPTIONS({"agent", "COLUMN", OPTION_TEXT, .target = "?agent"},
                       {"count", "COLUMN", OPTION_TEXT, .target = "?count"},
                       {"unit", "UNIT", OPTION_TEXT, "?unit", .choices = "row"},
                       {"places", "COLUMNS", OPTION_NAMES, .target = "?places"},
                       {"skip-agents", "IDS", OPTION_NAMES, .target = "?skip_agents"}),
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
    if (option_given(invocation, "replace") && member_number(answer, "rows") > 0)
        print_line(stdout, "Any other rows that --replace names %s erased.",
                   member_is_set(answer, "dry_run") ? "would be" : "are");
}

/* A name that the daemon would refuse as a label is no reason to refuse the file. */
static void label_with_name(struct invocation *invocation, const char *file)
{
    const char *name = strrchr(file, '/') ? strrchr(file, '/') + 1 : file;
    if (!same(file, "-") && strlen(visible(name)) <= LONGEST_LABEL)
        member_set(invocation->answers, "label", visible(name));
}

static void review(struct invocation *invocation, const char *file)
{
    struct stat facts;
    if (!isatty(STDIN_FILENO) || same(file, "-") || stat(file, &facts) != 0 || !S_ISREG(facts.st_mode))
        fail_usage(
            invocation,
            "--review needs a terminal to ask on, and a file that it can read twice. Use --dry-run instead.");
    member_set(invocation->answers, "dry_run", "1");
    json_auto_t *answer = upload_file(invocation, file, NULL);
    json_object_del(invocation->answers, "dry_run");
    print_outcome(invocation, file, answer);
    print_reading(invocation, answer);
    /* Rows that are stored already still take the place of others. */
    if (!member_is_set(answer, "duplicate") || option_given(invocation, "replace"))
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

const struct command UPLOAD_COMMANDS[] = {
    {
        .name = "dataset upload",
        .arguments = "DATASET FILE...",
        .summary = "Add files of agents to a dataset",
        .description = "Takes tables, workbooks, survey exports, JSON, GeoJSON, KML, Pabulib and PrefLib, "
                       "zipped or not, or - for standard input, and says how it read them. Each file is "
                       "stored whole or not at all, and the first that is refused ends the command. Sending "
                       "the same rows again adds nothing. For the owner.",
        .examples = "hushpick dataset upload pickups pickups.csv --dry-run --ground-set sites\n"
                    "hushpick dataset upload pickups pickups.csv\n"
                    "hushpick dataset upload rides pickups.csv --period 2026-04\n"
                    "hushpick dataset upload rides pickups.csv --period 2026-04 --replace period",
        .groups = GROUPS(&UPLOAD_OPTIONS, &PERSON_OPTIONS, &READING_OPTIONS),
        .run = upload,
        .route = "POST /v1/datasets/{name}/agents",
    },
    {
        .name = "upload list",
        .arguments = "DATASET",
        .summary = "List the files that were added to a dataset",
        .description = "The oldest comes first. For the owner.",
        .examples = "hushpick upload list pickups",
        .route = "GET /v1/datasets/{name}/uploads",
        .lists = "UPLOAD",
        .columns = "id at rows ?count:people ?period label",
    },
    {
        .name = "upload label",
        .arguments = "DATASET UPLOAD TEXT",
        .summary = "Change an upload's label",
        .description = "An empty TEXT clears it. For the owner.",
        .examples = "hushpick upload label pickups 1 'April, from the app'",
        .route = "PATCH /v1/datasets/{name}/uploads/{id}",
        .takes = "/label",
        .done = "Changed the label of upload {2} of {1}.",
    },
    {
        .name = "upload remove",
        .arguments = "DATASET UPLOAD",
        .summary = "Take a file out of a dataset again",
        .description = "Erases the upload's rows. Nothing is refunded, and the file may be uploaded again. "
                       "For the owner.",
        .examples = "hushpick upload remove pickups 1 --yes",
        .groups = GROUPS(&CONFIRM_OPTIONS),
        .route = "DELETE /v1/datasets/{name}/uploads/{id}",
        .asks = "This erases the rows of upload {2} from {1} for good.",
        .done = "Removed upload {2} from {1}.",
    },
    {0},
};
