#include "client/invocation.h"

#include "client/fail.h"
#include "client/json.h"
#include "client/suggest.h"
#include "proto/limits.h"
#include "proto/schema.h"

#include <stdlib.h>
#include <string.h>

bool is_name(const char *text)
{
    return spells_name(text, strlen(text));
}

bool is_among(const char *word, const char *words)
{
    for (const char *at = words; at && *at;) {
        size_t length = strcspn(at, " ");
        if (length == strlen(word) && strncmp(at, word, length) == 0)
            return true;
        at += length + (at[length] == ' ');
    }
    return false;
}

/* Returns how many words it took. */
static size_t read_option(struct invocation *invocation, char **words, size_t count)
{
    const struct option *option = command_find_option(invocation->command, words[0]);
    const char *equals = strchr(words[0], '=');
    bool takes_next = option && option->value && !equals;
    bool has_next = count > 1 && !starts_with(words[1], "--");
    if (!option || (takes_next && !has_next) || (equals && !option->value)) {
        if (!invocation->mistake)
            invocation->mistake = words[0];
        return 1;
    }
    const char *value = takes_next ? words[1] : equals ? equals + 1 : "";
    invocation->given[invocation->given_count++] = (struct given){option, value};
    return takes_next ? 2 : 1;
}

struct invocation invocation_read(char **words, size_t count)
{
    struct invocation invocation = {
        .words = must_resize(NULL, count, sizeof(char *)),
        .given = must_resize(NULL, count, sizeof(struct given)),
        .answers = json_object(),
        .looked_up = json_object(),
        .moved = json_object(),
    };
    size_t name_words = 0;
    bool options_ended = false;
    for (size_t at = 0; at < count;) {
        if (options_ended || words[at][0] != '-' || same(words[at], "-")) {
            invocation.words[invocation.word_count++] = words[at++];
            invocation.command = command_named(invocation.words, invocation.word_count, &name_words);
        } else if (same(words[at], "--")) {
            options_ended = true;
            at++;
        } else {
            at += read_option(&invocation, words + at, count - at);
        }
    }
    invocation.arguments = invocation.words + name_words;
    invocation.argument_count = invocation.word_count - name_words;
    return invocation;
}

void invocation_release(struct invocation *invocation)
{
    free(invocation->words);
    free(invocation->given);
    json_decref(invocation->answers);
    json_decref(invocation->looked_up);
    json_decref(invocation->moved);
}

static _Noreturn void refuse_option(const struct invocation *invocation)
{
    /* What follows the name is never repeated, in case it is a secret. */
    const char *name = string_of("%.*s", (int)strcspn(invocation->mistake, "="), invocation->mistake);
    if (same(name, "--token"))
        fail(STATUS_USAGE, "A token never goes on the command line, where other users can read it. Use "
                           "--token-file FILE, or set HUSHPICK_TOKEN_FILE or HUSHPICK_TOKEN.");
    const struct option *option = command_find_option(invocation->command, name);
    if (option && option->value)
        fail_usage(invocation, "%s needs a value: %s %s.", name, name, option->value);
    if (option)
        fail_usage(invocation, "%s takes no value.", name);
    option = suggest_option(invocation->command, name);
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
    if (placeholder && is_among(placeholder, "DATASET GROUNDSET NETWORK JOB SKETCH UPLOAD TOKEN_NAME") &&
        !is_name(value))
        fail_usage(invocation,
                   "\"%s\" cannot stand for %s, which is a name: up to %d letters, digits, dots, dashes or "
                   "underscores, starting with a letter or digit.",
                   value, placeholder, LIMIT_NAME_LENGTH);
}

static bool may_repeat(const struct option *option)
{
    return !option->value || option->type == OPTION_TEXTS || option->type == OPTION_NAMES ||
           option->type == OPTION_NUMBERS || option->type == OPTION_NUMBERS_BY_KEY;
}

static void check_options(const struct invocation *invocation)
{
    for (size_t i = 0; i < invocation->given_count; i++) {
        const struct option *option = invocation->given[i].option;
        const char *value = invocation->given[i].value;
        for (size_t earlier = 0; earlier < i; earlier++) {
            const struct option *other = invocation->given[earlier].option;
            if (other == option && !may_repeat(option))
                fail_usage(invocation, "--%s is given twice.", option->name);
            if (other != option && same(other->target, option->target))
                fail_usage(invocation, "--%s and --%s contradict each other.", other->name, option->name);
        }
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
    if (option_given(invocation, "print-id") &&
        (option_given(invocation, "json") || option_given(invocation, "dry-run")))
        fail_usage(invocation, "--print-id cannot go with --json or --dry-run.");
    check_options(invocation);
    check_arguments(invocation);
}

const char *option_text(const struct invocation *invocation, const char *name)
{
    for (size_t i = 0; i < invocation->given_count; i++)
        if (same(invocation->given[i].option->name, name))
            return invocation->given[i].value;
    return NULL;
}

bool option_given(const struct invocation *invocation, const char *name)
{
    return option_text(invocation, name) != NULL;
}

double option_number(const struct invocation *invocation, const char *name, double otherwise)
{
    const char *typed = option_text(invocation, name);
    if (!typed)
        return otherwise;
    json_auto_t *number = exact_number(typed);
    if (!number || typed[0] == '-')
        fail_usage(invocation, "--%s must be a number, 0 or more, not \"%s\".", name, typed);
    return strtod(typed, NULL);
}

void fail_usage(const struct invocation *invocation, const char *format, ...)
{
    FORMAT_INTO(message, format);
    if (invocation->command)
        advise("For its options and examples: hushpick %s --help", invocation->command->name);
    else
        advise("For the list of commands: hushpick --help");
    fail(STATUS_USAGE, "%s", message.bytes);
}

void hint(const struct invocation *invocation, const char *format, ...)
{
    FORMAT_INTO(line, format);
    if (!option_given(invocation, "quiet") && !option_given(invocation, "json"))
        print_line(stderr, "%s", line.bytes);
}
