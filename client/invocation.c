#include "client/invocation.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const struct option_group CONFIRM_OPTIONS = {"Options",
                                             .options = OPTIONS({"yes", .help = "Do not ask first."})};

bool is_name(const char *text)
{
    return spells_name(text, strlen(text));
}

/* Returns how many words it took. */
static size_t read_option(struct invocation *invocation, char **words, size_t count, struct given **next)
{
    const struct option *option = option_named(invocation->options, words[0]);
    const char *equals = strchr(words[0], '=');
    bool takes_next = option && option->value && !equals;
    bool has_next = count > 1 && !starts_with(words[1], "--");
    if (!option || (takes_next && !has_next) || (equals && !option->value)) {
        if (!invocation->mistake)
            invocation->mistake = words[0];
        return 1;
    }
    *(*next)++ = (struct given){option, takes_next ? words[1] : equals ? equals + 1 : ""};
    return takes_next ? 2 : 1;
}

struct invocation *invocation_read(char **words, size_t count)
{
    struct invocation *invocation = lasting(1, sizeof *invocation);
    *invocation = (struct invocation){
        .options = options_of(NULL, NULL),
        .words = lasting(count, sizeof(char *)),
        .given = lasting(count + 1, sizeof(struct given)),
        .answers = json_object(),
        .looked_up = json_object(),
        .moved = json_object(),
    };
    struct given *next = invocation->given;
    size_t name_words = 0;
    bool options_ended = false;
    for (size_t at = 0; at < count;) {
        if (options_ended || words[at][0] != '-' || same(words[at], "-")) {
            invocation->words[invocation->word_count++] = words[at++];
            const struct command *named =
                command_named(invocation->words, invocation->word_count, &name_words);
            if (named != invocation->command)
                invocation->options = options_of(named->groups, named->route);
            invocation->command = named;
        } else if (same(words[at], "--")) {
            options_ended = true;
            at++;
        } else {
            at += read_option(invocation, words + at, count - at, &next);
        }
    }
    invocation->arguments = invocation->words + name_words;
    invocation->argument_count = invocation->word_count - name_words;
    return invocation;
}

const char *option_text(const struct invocation *invocation, const char *name)
{
    const struct given *given = invocation->given;
    while (given->option && !same(given->option->name, name))
        given++;
    return given->value;
}

bool option_given(const struct invocation *invocation, const char *names)
{
    const struct given *given = invocation->given;
    while (given->option && !is_among(given->option->name, names))
        given++;
    return given->option;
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
    if (!option_given(invocation, "quiet json"))
        print_line(stderr, "%s", line.bytes);
}

void confirm(const struct invocation *invocation, const char *word, const char *consequence)
{
    if (option_given(invocation, "yes"))
        return;
    if (!isatty(STDIN_FILENO))
        fail_usage(invocation, "%s If you mean it, add --yes.", consequence);
    print_line(stderr, "%s", consequence);
    if (!same(prompt(string_of("Type %s to go on: ", word)), word))
        fail(STATUS_FAILED, "Stopped, as you did not type %s.", word);
}
