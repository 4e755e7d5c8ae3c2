/* The shell's completion asks the program itself, so that it cannot fall behind the options. */
#include "client/json.h"
#include "client/transfer.h"

#include <string.h>
#include <unistd.h>

/* Tells the script to complete a file's name. No other candidate starts with a colon. */
#define ANY_FILE ":file"

enum {
    PATIENCE_SECONDS = 2
};

static const struct stored_names {
    const char *placeholder;
    const char *path;
    const char *list;
    const char *member;
} STORED_NAMES[] = {
    {"DATASET", "/v1/datasets?limit=1000", "datasets", "name"},
    {"GROUNDSET", "/v1/groundsets?limit=1000", "ground_sets", "name"},
    {"NETWORK", "/v1/networks?limit=1000", "networks", "name"},
    {"JOB", "/v1/jobs?limit=50", "jobs", "id"},
    {"SKETCH", "/v1/sketches?limit=50", "sketches", "id"},
    {"TOKEN_NAME", "/v1/tokens?limit=1000", "tokens", "name"},
};

/* Offers the first word of `candidate`. */
static void offer(const char *typed, const char *candidate)
{
    size_t length = strcspn(candidate, " ");
    if (strlen(typed) <= length && starts_with(candidate, typed))
        printf("%.*s\n", (int)length, candidate);
}

static void offer_commands(const char *typed, char *const *words, size_t count)
{
    for (const struct command *const *command = COMMANDS; *command && count <= 1; command++) {
        const char *word = count == 0 ? (*command)->name : command_verb(*command, words[0]);
        if (word)
            offer(typed, word);
    }
}

static void offer_stored(struct invocation *invocation, const char *typed, const struct stored_names *stored)
{
    alarm(PATIENCE_SECONDS); /* a key press must not hang the shell */
    struct connection *connection = connection_of(invocation);
    if (!connection->token.bytes)
        return;
    struct reply reply;
    transfer(connection, &(struct call){"GET", stored->path, .repeatable = true}, &reply);
    json_auto_t *answer = exact_parse(reply.body.bytes, reply.body.length, NULL);
    text_release(&reply.body);

    size_t i;
    const json_t *entry;
    json_array_foreach (json_object_get(answer, stored->list), i, entry) {
        const char *name = member_text(entry, stored->member);
        if (is_name(name))
            offer(typed, name);
    }
}

static void offer_values(struct invocation *invocation, const char *typed, const char *placeholder,
                         const char *choices)
{
    if (same(placeholder, "FILE"))
        puts(ANY_FILE);
    if (same(placeholder, "COMMAND"))
        offer_commands(typed, invocation->arguments, invocation->argument_count);
    for (const char *at = choices; at && *at; at += strspn(at, " ")) {
        offer(typed, at);
        at += strcspn(at, " ");
    }
    for (size_t i = 0; i < COUNT_OF(STORED_NAMES); i++)
        if (same(placeholder, STORED_NAMES[i].placeholder))
            offer_stored(invocation, typed, &STORED_NAMES[i]);
}

void print_completions(char **words, size_t count)
{
    const char *typed = words[count - 1];
    struct invocation invocation = invocation_read(words, count - 1);
    const struct command *command = invocation.command;
    const struct option *option = count > 1 ? command_find_option(command, words[count - 2]) : NULL;

    if (option && option->value && !strchr(words[count - 2], '=')) {
        offer_values(&invocation, typed, option->value, option_choices(command, option));
    } else if (typed[0] == '-') {
        for (size_t i = 0; (option = command_option(command, i)); i++)
            offer(typed, string_of("--%s", option->name));
    } else if (command) {
        offer_values(&invocation, typed, command_argument(command, invocation.argument_count).name, NULL);
    } else {
        offer_commands(typed, invocation.words, invocation.word_count);
    }
    connection_close(invocation.connection);
    invocation_release(&invocation);
}
