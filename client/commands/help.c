#include "client/connection.h"
#include "client/fail.h"

#include <string.h>

enum {
    HELP_COLUMN = 28,
    SUMMARY_COLUMN = 20
};

static void add_contract_help(struct text *help, const struct option *option, const struct schema *schema)
{
    text_add(help, "%s", schema->description);
    if (option->type == OPTION_NAMES || option->type == OPTION_NUMBERS)
        text_add(help, " Put commas between them.");
    if (option->type == OPTION_TEXTS)
        text_add(help, " Repeat the option for each.");
    if (option->value && schema->default_text)
        text_add(help, " The default is %s.", schema->default_text);
}

static void print_group(const struct command *command, const struct option_group *group)
{
    printf("\n%s:\n", group->title);
    for (const struct option *option = group->options; option->name; option++) {
        const char *letter = option->letter ? string_of("-%c, ", option->letter) : "";
        const char *value = option->value ? string_of(" %s", option->value) : "";
        AUTO_TEXT struct text help = {0};
        const char *choices = option_choices(command, option);
        if (option->help)
            text_add(&help, "%s", option->help);
        else
            add_contract_help(&help, option, option_schema(command, option));
        if (*choices) {
            text_add(&help, option->type == OPTION_NUMBER_OR_WORD ? " Or: " : " One of: ");
            for (const char *at = choices; *at; at++)
                text_add(&help, *at == ' ' ? ",%c" : "%c", *at);
            text_add(&help, ".");
        }
        print_wrapped(string_of("  %s--%s%s", letter, option->name, value), HELP_COLUMN, help.bytes);
    }
}

static void print_examples(const char *examples)
{
    puts("\nExamples:");
    for (const char *line = examples; *line;) {
        int length = (int)strcspn(line, "\n");
        printf("  %.*s\n", length, line);
        line += length + (line[length] == '\n');
    }
}

static void print_command(const struct command *command)
{
    printf("Usage: hushpick %s%s%s [OPTIONS]\n\n", command->name, command->arguments ? " " : "",
           command->arguments ? command->arguments : "");
    const char *about =
        string_of("%s. %s", command->summary, command->description ? command->description : "");
    print_wrapped("", 0, about);
    print_examples(command->examples);
    for (size_t i = 0; command->groups && command->groups[i]; i++)
        print_group(command, command->groups[i]);
    puts("\nFor --json, --url and the other options of every command: hushpick --help");
}

/* Those of one noun, or all of them for NULL. */
static void print_commands(const char *noun)
{
    puts("\nCommands:");
    for (const struct command *const *command = COMMANDS; *command; command++)
        if (!noun || command_verb(*command, noun))
            print_wrapped(string_of("  %s", (*command)->name), SUMMARY_COLUMN, (*command)->summary);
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
    print_group(NULL, &GLOBAL_OPTIONS);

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
        invocation_check(&(struct invocation){.words = words, .word_count = count});
    }
}

static void help(struct invocation *invocation)
{
    print_help(invocation->arguments, invocation->argument_count);
}

const struct command HELP = {
    .name = "help",
    .arguments = "[COMMAND...]",
    .summary = "Show a command's options and examples",
    .examples = "hushpick help dataset upload",
    .run = help,
};
