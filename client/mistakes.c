/* Refuses a command line that is wrong, and guesses what was meant. */
#include "client/invocation.h"

#include "proto/limits.h"
#include "proto/spelling.h"

#include <string.h>
#include <sys/param.h>

enum {
    FAR = 100
};

/* How many edits turn `typed` into `known`, or FAR if that is too many to be a slip. */
static size_t slips(const char *typed, const char *known)
{
    size_t length = strlen(typed);
    if (length >= 3 && starts_with(known, typed))
        return length < strlen(known);
    size_t edits = spelling_edits(typed, length, known, strlen(known));
    return edits <= (length < 3 ? 1U : 2U) ? edits : FAR;
}

static const struct option *suggest_option(const struct option *options, const char *typed)
{
    const struct option *best = NULL;
    size_t fewest = FAR;
    for (const struct option *option = options; option->name; option++) {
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
    return MIN(as_noun, slips(words[0], space + 1) * 2 + 1);
}

/* Such as "\"dataset list\" or \"job list\"", or empty if none is close. */
static const char *suggest_commands(char *const *words, size_t count)
{
    const char *meant = "";
    size_t fewest = FAR;
    for (const struct command *command = NULL; (command = command_after(command));) {
        size_t distance = command_slips(command, words, count);
        if (distance <= fewest && distance < FAR)
            meant = joined(distance < fewest ? "" : meant, " or ", string_of("\"%s\"", command->name));
        fewest = MIN(fewest, distance);
    }
    return meant;
}

static _Noreturn void refuse_option(const struct invocation *invocation)
{
    /* What follows the name is never repeated, in case it is a secret. */
    const char *name = string_of("%.*s", (int)strcspn(invocation->mistake, "="), invocation->mistake);
    if (same(name, "--token"))
        fail(STATUS_USAGE, "A token never goes on the command line, where other users can read it. Use "
                           "--token-file FILE, or set HUSHPICK_TOKEN_FILE or HUSHPICK_TOKEN.");
    const struct option *option = option_named(invocation->options, name);
    if (option && option->value)
        fail_usage(invocation, "%s needs a value: %s %s.", name, name, option->value);
    if (option)
        fail_usage(invocation, "%s takes no value.", name);
    option = suggest_option(invocation->options, name);
    if (option)
        fail_usage(invocation, "There is no option %s. Did you mean --%s?", name, option->name);
    fail_usage(invocation, "There is no option %s%s.", name, invocation->command ? "" : " before a command");
}

static _Noreturn void refuse_command(const struct invocation *invocation)
{
    char *const *words = invocation->words;
    bool has_verb = is_noun(words[0]) && invocation->word_count > 1;
    const char *typed = has_verb ? string_of("%s %s", words[0], words[1]) : words[0];
    const char *meant = suggest_commands(words, invocation->word_count);
    if (is_noun(words[0]) && !has_verb)
        fail_usage(invocation, "Say which: %s.", meant);
    if (*meant)
        fail_usage(invocation, "There is no command \"%s\". Did you mean %s?", typed, meant);
    fail_usage(invocation, "There is no command \"%s\".", typed);
}

static void check_name(const struct invocation *invocation, const char *placeholder, const char *value)
{
    if (command_listing(placeholder) && !is_name(value))
        fail_usage(invocation,
                   "\"%s\" cannot stand for %s, which is a name: up to %d letters, digits, dots, dashes or "
                   "underscores, starting with a letter or digit.",
                   value, placeholder, LIMIT_NAME_LENGTH);
}

static void check_together(const struct invocation *invocation, const struct given *given)
{
    const struct option *option = given->option;
    for (const struct given *each = invocation->given; each->option; each++) {
        const struct option *other = each->option;
        bool is_same = same(other->name, option->name);
        if (is_same && each < given && option->value && option->type < OPTION_TEXTS)
            fail_usage(invocation, "--%s is given twice.", option->name);
        if (!is_same && (same(other->target, option->target) || is_among(other->name, option->excludes)))
            fail_usage(invocation, "--%s and --%s contradict each other. Give one of them.", option->name,
                       other->name);
    }
    const char *needed = NULL;
    for (const struct option *other = invocation->options; other->name; other++)
        if (is_among(other->name, option->needs))
            needed = joined(needed, " or ", string_of("--%s %s", other->name, other->value));
    if (needed && !option_given(invocation, option->needs))
        fail_usage(invocation, "--%s needs %s.", option->name, needed);
}

static void check_value(const struct invocation *invocation, const struct option *option, const char *value)
{
    if (option->value && !*value)
        fail_usage(invocation, "--%s is empty. It needs a value: --%s %s.", option->name, option->name,
                   option->value);
    /* The daemon judges the choices that it is sent, since it may be newer than this program. */
    if (option->choices && !option->target && !is_among(value, option->choices))
        fail_usage(invocation, "--%s cannot be \"%s\". It is one of: %s.", option->name, value,
                   option->choices);
    if (option->type == OPTION_NUMBER && !option->target)
        option_number(invocation, option->name, 0);
    check_name(invocation, option->value, value);
}

static void check_arguments(const struct invocation *invocation)
{
    const struct command *command = invocation->command;
    struct placeholder next = command_argument(command, invocation->argument_count);
    if (!next.optional)
        fail_usage(invocation, "%s is missing: hushpick %s %s", next.name, command->name, command->arguments);
    for (size_t i = 0; i < invocation->argument_count; i++) {
        struct placeholder placeholder = command_argument(command, i);
        if (!placeholder.name[0])
            fail_usage(invocation, "\"%s\" is one argument too many. Put quotes around a value with spaces.",
                       invocation->arguments[i]);
        check_name(invocation, placeholder.name, invocation->arguments[i]);
    }
}

void invocation_check(const struct invocation *invocation)
{
    if (!invocation->command && invocation->word_count > 0 &&
        !starts_with(invocation->mistake, "--token")) /* its value would be taken for the command */
        refuse_command(invocation);
    if (invocation->mistake)
        refuse_option(invocation);
    if (!invocation->command)
        fail_usage(invocation, "Give a command, such as run, budget or dataset upload.");
    for (const struct given *given = invocation->given; given->option; given++) {
        check_together(invocation, given);
        check_value(invocation, given->option, given->value);
    }
    check_arguments(invocation);
}
