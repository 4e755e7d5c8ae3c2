#include "client/command.h"

#include "client/text.h"

#include <string.h>

const struct command *const COMMANDS[] = {
    &RUN,
    &EXPLORE,
    &FIGURE,
    &REHEARSE,
    &EVALUATE,
    &BUDGET,
    &LEDGER,
    &STATEMENT,
    &SKETCH_CREATE,
    &SKETCH_LIST,
    &SKETCH_DELETE,
    &DATASET_CREATE,
    &DATASET_UPLOAD,
    &DATASET_LIST,
    &DATASET_SHOW,
    &DATASET_SET,
    &DATASET_RECONCILE,
    &DATASET_ERASE,
    &DATASET_DELETE,
    &UPLOAD_LIST,
    &UPLOAD_LABEL,
    &UPLOAD_REMOVE,
    &GROUNDSET_UPLOAD,
    &GROUNDSET_LIST,
    &GROUNDSET_SHOW,
    &GROUNDSET_DELETE,
    &NETWORK_UPLOAD,
    &NETWORK_CANDIDATES,
    &NETWORK_LIST,
    &NETWORK_SHOW,
    &NETWORK_DELETE,
    &JOB_LIST,
    &JOB_SHOW,
    &JOB_CANCEL,
    &JOB_CLEAR,
    &TOKEN_CREATE,
    &TOKEN_LIST,
    &TOKEN_SHOW,
    &TOKEN_REVOKE,
    &STATUS,
    &METRICS,
    &OPENAPI,
    &HELP,
    NULL,
};

const struct option_group GLOBAL_OPTIONS = {
    "Options of every command",
    OPTIONS({"url", "URL", OPTION_TEXT, .help = "Where the daemon is, in place of HUSHPICK_URL."},
            {"token-file", "FILE", OPTION_TEXT,
             .help = "The file that holds your token, in place of HUSHPICK_TOKEN or HUSHPICK_TOKEN_FILE."},
            {"ca-file", "FILE", OPTION_TEXT, .help = "Certificates to trust, in place of HUSHPICK_CA_FILE."},
            {"retries", "N", OPTION_NUMBER,
             .help = "How often to try again, where that is safe, if the connection breaks or the daemon is "
                     "busy. The default is 5."},
            {"json", .help = "Print the daemon's answer, or its error, as JSON."},
            {"quiet", .help = "Show no progress and no hints.", .letter = 'q'},
            {"help", .help = "Show the help.", .letter = 'h'}, {"version", .help = "Show the version."}),
};

const char *command_verb(const struct command *command, const char *noun)
{
    size_t length = strlen(noun);
    return starts_with(command->name, noun) && command->name[length] == ' ' ? command->name + length + 1
                                                                            : NULL;
}

bool is_noun(const char *word)
{
    for (const struct command *const *command = COMMANDS; *command; command++)
        if (command_verb(*command, word))
            return true;
    return false;
}

const struct command *command_named(char *const *words, size_t count, size_t *used)
{
    for (const struct command *const *command = COMMANDS; *command && count > 0; command++) {
        *used = same((*command)->name, words[0]) ? 1 : 2;
        if (*used == 1 || (count > 1 && same(command_verb(*command, words[0]), words[1])))
            return *command;
    }
    *used = 0;
    return NULL;
}

static const struct option *count_through(const struct option_group *group, size_t *number)
{
    for (const struct option *option = group->options; option->name; option++, --*number)
        if (*number == 0)
            return option;
    return NULL;
}

const struct option *command_option(const struct command *command, size_t number)
{
    for (size_t i = 0; command && command->groups && command->groups[i]; i++) {
        const struct option *option = count_through(command->groups[i], &number);
        if (option)
            return option;
    }
    return count_through(&GLOBAL_OPTIONS, &number);
}

const struct option *command_find_option(const struct command *command, const char *word)
{
    /* No abbreviations: one that works today could become ambiguous with the next option. */
    const struct option *option;
    for (size_t i = 0; word[0] == '-' && (option = command_option(command, i)); i++) {
        if (option->letter && word[1] == option->letter && !word[2])
            return option;
        if (word[1] == '-' && starts_with(word + 2, option->name) &&
            strcspn(word + 2, "=") == strlen(option->name))
            return option;
    }
    return NULL;
}

const struct option *command_option_for(const struct command *command, const char *target)
{
    const struct option *option;
    for (size_t i = 0; (option = command_option(command, i)); i++)
        if (same(option->target, target))
            break;
    return option;
}

const struct schema *option_schema(const struct command *command, const struct option *option)
{
    const struct operation *operation =
        option->target && command->route ? operation_of(command->route) : NULL;
    return operation ? schema_at(*option->target == '?' ? operation->query : operation->body, option->target)
                     : NULL;
}

const char *option_choices(const struct command *command, const struct option *option)
{
    if (option->choices)
        return option->choices;
    const struct schema *schema = option->value ? option_schema(command, option) : NULL;
    AUTO_TEXT struct text words = {0};
    for (size_t i = 0; schema && i < schema->choice_count; i++)
        text_add(&words, "%s%s", i > 0 ? " " : "", schema->choices[i]);
    return text_keep(&words);
}

struct placeholder command_argument(const struct command *command, size_t number)
{
    const char *at = command->arguments ? command->arguments : "";
    for (; number > 0 && *at; number--) {
        size_t length = strcspn(at, " ");
        if (memchr(at, '.', length)) /* it repeats, and was given once */
            break;
        at += length + (at[length] == ' ');
    }
    const char *name = at + (*at == '[');
    return (struct placeholder){string_of("%.*s", (int)strcspn(name, " .]"), name),
                                .optional = number > 0 || *at == '[' || !*at};
}
