/* The shell's completion asks the program itself, so that it cannot fall behind the options. */
#include "client/api.h"

#include <string.h>
#include <unistd.h>

/* Tells the script to complete a file's name. No other candidate starts with a colon. */
#define ANY_FILE ":file"

enum {
    PATIENCE_SECONDS = 2
};

static void offer(const char *typed, const char *candidate)
{
    if (starts_with(candidate, typed))
        puts(candidate);
}

static void offer_commands(const char *typed, char *const *words, size_t count)
{
    for (const struct command *command = NULL; count <= 1 && (command = command_after(command));)
        offer(typed, count == 0 ? *split(command->name, " ") : command_verb(command, words[0]));
}

static void offer_stored(struct invocation *invocation, const char *typed, const struct command *list)
{
    alarm(PATIENCE_SECONDS); /* a key press must not hang the shell */
    if (!connection_of(invocation)->token)
        return;
    const char *key = *split(list->columns, " ");
    const char *path = string_of("%s?limit=%d", strchr(list->route, '/'), same(key, "id") ? 50 : 1000);
    struct reply reply;
    transfer(invocation->connection, &(struct call){"GET", path, .repeatable = true}, &reply);
    json_auto_t *page = exact_parse(keep(reply.body.bytes), reply.body.length, NULL);
    EACH (entry, page_entries(page))
        if (is_name(member_text(entry, key)))
            offer(typed, member_text(entry, key));
}

static void offer_values(struct invocation *invocation, const char *typed, const char *placeholder,
                         const char *choices)
{
    if (same(placeholder, "FILE"))
        puts(ANY_FILE);
    if (same(placeholder, "COMMAND"))
        offer_commands(typed, invocation->arguments, invocation->argument_count);
    for (char *const *choice = split(choices, " "); *choice; choice++)
        offer(typed, *choice);
    const struct command *list = command_listing(placeholder);
    if (list && !list->arguments)
        offer_stored(invocation, typed, list);
}

void print_completions(char **words, size_t count)
{
    const char *typed = words[count - 1];
    struct invocation *invocation = invocation_read(words, count - 1);
    const struct command *command = invocation->command;
    const struct option *option = count > 1 ? option_named(invocation->options, words[count - 2]) : NULL;

    if (option && option->value && !strchr(words[count - 2], '=')) {
        offer_values(invocation, typed, option->value, option->choices);
    } else if (typed[0] == '-') {
        for (option = invocation->options; option->name; option++)
            offer(typed, string_of("--%s", option->name));
    } else if (command) {
        offer_values(invocation, typed, command_argument(command, invocation->argument_count).name, NULL);
    } else {
        offer_commands(typed, invocation->words, invocation->word_count);
    }
}
