#include "client/route.h"

enum {
    HELP_COLUMN = 28,
    SUMMARY_COLUMN = 20
};

/* All the groups but the last, or only the last, which is that of every command. */
static void print_options(const struct command *command)
{
    const char *group = NULL, *last = options_of(NULL, NULL)->group;
    const struct option *option =
        command ? options_of(command->groups, command->route) : options_of(NULL, NULL);
    for (; option->name && !(command && option->group == last); option++) {
        if (option->group != group)
            printf("\n%s:\n", group = option->group);
        const char *letter = option->letter ? string_of("-%c, ", option->letter) : "";
        const char *choices = NULL;
        for (char *const *choice = split(option->choices, " "); *choice; choice++)
            choices = joined(choices, ", ", *choice);
        print_wrapped(string_of("  %s--%s", letter, joined(option->name, " ", option->value)), HELP_COLUMN,
                      choices ? string_of("%s %s: %s.", option->help,
                                          option->type == OPTION_NUMBER ? "Or" : "One of", choices)
                              : option->help);
    }
}

static void print_examples(const char *examples)
{
    puts("\nExamples:");
    for (char *const *line = split(examples, "\n"); *line; line++)
        printf("  %s\n", *line);
}

static void print_command(const struct command *command)
{
    printf("Usage: hushpick %s [OPTIONS]\n\n", joined(command->name, " ", command->arguments));
    print_wrapped("", 0, joined(string_of("%s.", command->summary), " ", command->description));
    print_examples(command->examples);
    print_options(command);
    puts("\nFor --json, --url and the other options of every command: hushpick --help");
}

/* Those of one noun, or all of them for NULL. */
static void print_commands(const char *noun)
{
    puts("\nCommands:");
    for (const struct command *command = NULL; (command = command_after(command));)
        if (!noun || command_verb(command, noun))
            print_wrapped(string_of("  %s", command->name), SUMMARY_COLUMN, command->summary);
}

static void print_overview(void)
{
    puts("Usage: hushpick COMMAND [OPTIONS]\n");
    print_wrapped("", 0,
                  "Picks the best few items from people's private data, and reveals nothing else. This is "
                  "the client of the daemon hushpickd.");
    print_examples("hushpick dataset create pickups --budget 5 --agent rider\n"
                   "hushpick dataset upload pickups pickups.csv\n"
                   "hushpick groundset upload sites sites.csv\n"
                   "hushpick run --dataset pickups --ground-set sites --scale 2000 --rank 20 --epsilon 1");
    print_commands(NULL);
    print_options(NULL);

    puts("\nEnvironment:");
    print_wrapped("  HUSHPICK_URL", HELP_COLUMN,
                  "Where the daemon is: " DEFAULT_URL
                  " by default, or such as https://HOST/PREFIX, unix:PATH or "
                  "unix:PATH:/PREFIX.");
    print_wrapped("  HUSHPICK_TOKEN", HELP_COLUMN, "Your token. It never goes on the command line.");
    print_wrapped("  HUSHPICK_TOKEN_FILE", HELP_COLUMN,
                  "A file that holds it, if HUSHPICK_TOKEN is not set.");
    print_wrapped("  HUSHPICK_CA_FILE", HELP_COLUMN, "Certificates to trust, in place of the system's.");

    puts("\nExit status:");
    for (int status = 0; status < STATUS_COUNT; status++)
        printf("  %-2d  %s\n", status, STATUS_MEANINGS[status]);
    puts("\nFor a command's own options and examples: hushpick COMMAND --help");
}

void print_help(char **words, size_t count)
{
    size_t used;
    const struct command *command = command_named(words, count, &used);
    if (command) {
        print_command(command);
    } else if (count == 0) {
        print_overview();
    } else if (count == 1 && is_noun(words[0])) {
        printf("Usage: hushpick %s COMMAND [OPTIONS]\n", words[0]);
        print_commands(words[0]);
    } else {
        invocation_check(invocation_read(words, count));
    }
}

static void help(struct invocation *invocation)
{
    print_help(invocation->arguments, invocation->argument_count);
}

const struct command HELP_COMMANDS[] = {
    {
        .name = "metrics",
        .summary = "Print the daemon's Prometheus metrics",
        .description = "For the owner and monitors.",
        .examples = "hushpick metrics",
        .run = run_download,
        .route = "GET /metrics",
    },
    {
        .name = "openapi",
        .summary = "Print the daemon's HTTP contract, as OpenAPI 3.1",
        .examples = "hushpick openapi > openapi.json",
        .run = run_download,
        .route = "GET /v1/openapi.json",
    },
    {
        .name = "help",
        .arguments = "[COMMAND...]",
        .summary = "Show a command's options and examples",
        .examples = "hushpick help dataset upload",
        .run = help,
    },
    {0},
};
