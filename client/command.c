#include "client/command.h"

#include <string.h>

static const struct command *const FILES[] = {
    QUESTION_COMMANDS,  EXPLORE_COMMANDS, SPENDING_COMMANDS, DATASET_COMMANDS, UPLOAD_COMMANDS,
    GROUNDSET_COMMANDS, NETWORK_COMMANDS, JOB_COMMANDS,      TOKEN_COMMANDS,   HELP_COMMANDS};

const struct command *command_after(const struct command *command)
{
    const struct command *last = NULL;
    for (size_t file = 0; file < COUNT_OF(FILES); file++)
        for (const struct command *each = FILES[file]; each->name; last = each++)
            if (last == command)
                return each;
    return NULL;
}

const char *command_verb(const struct command *command, const char *noun)
{
    size_t length = strlen(noun);
    return starts_with(command->name, noun) && command->name[length] == ' ' ? command->name + length + 1
                                                                            : NULL;
}

bool is_noun(const char *word)
{
    for (const struct command *command = NULL; (command = command_after(command));)
        if (command_verb(command, word))
            return true;
    return false;
}

const struct command *command_named(char *const *words, size_t count, size_t *used)
{
    for (const struct command *command = NULL; count > 0 && (command = command_after(command));) {
        *used = same(command->name, words[0]) ? 1 : 2;
        if (*used == 1 || (count > 1 && same(command_verb(command, words[0]), words[1])))
            return command;
    }
    *used = 0;
    return NULL;
}

const struct command *command_listing(const char *placeholder)
{
    const struct command *command = command_after(NULL);
    while (command && !same(command->lists, placeholder))
        command = command_after(command);
    return command;
}

struct placeholder command_argument(const struct command *command, size_t number)
{
    char *const *word = split(command->arguments, " ");
    for (; number > 0 && *word && !strchr(*word, '.'); number--) /* one with dots repeats */
        word++;
    const char *name = *word ? *word + (**word == '[') : "";
    return (struct placeholder){string_of("%.*s", (int)strcspn(name, ".]"), name),
                                .optional = number > 0 || !*word || **word == '['};
}
