#include "client/suggest.h"

#include "client/text.h"
#include "proto/spelling.h"

#include <stdint.h>
#include <string.h>

enum {
    FAR = 100
};

static size_t least(size_t one, size_t other)
{
    return one < other ? one : other;
}

/* How many edits turn `typed` into `known`, or FAR if that is too many to be a slip. */
static size_t slips(const char *typed, const char *known)
{
    size_t length = strlen(typed);
    if (length >= 3 && starts_with(known, typed))
        return length < strlen(known);
    size_t edits = spelling_edits(typed, length, known, strlen(known));
    return edits <= (length < 3 ? 1U : 2U) ? edits : FAR;
}

const struct option *suggest_option(const struct command *command, const char *typed)
{
    const struct option *best = NULL;
    const struct option *option;
    size_t fewest = FAR;
    for (size_t i = 0; (option = command_option(command, i)); i++) {
        size_t distance = slips(typed + strspn(typed, "-"), option->name);
        if (distance < fewest) {
            fewest = distance;
            best = option;
        }
    }
    return best;
}

static size_t command_slips(const struct command *command, char *const *words, size_t count)
{
    const char *space = strchr(command->name, ' ');
    if (!space)
        return slips(words[0], command->name) * 2;
    const char *noun = string_of("%.*s", (int)(space - command->name), command->name);
    size_t as_noun = slips(words[0], noun) * 2 + (count > 1 && slips(words[1], space + 1) < FAR ? 0 : 1);
    return least(as_noun, slips(words[0], space + 1) * 2 + 1);
}

const char *suggest_commands(char *const *words, size_t count)
{
    size_t fewest = FAR;
    for (const struct command *const *command = COMMANDS; *command; command++)
        fewest = least(fewest, command_slips(*command, words, count));

    AUTO_TEXT struct text meant = {0};
    for (const struct command *const *command = COMMANDS; *command && fewest < FAR; command++)
        if (command_slips(*command, words, count) == fewest)
            text_add(&meant, "%s\"%s\"", meant.length ? " or " : "", (*command)->name);
    return text_keep(&meant);
}
