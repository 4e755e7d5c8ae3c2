/* One command line, checked against its command. Its strings are the program's arguments, and last. */
#ifndef CLIENT_INVOCATION_H
#define CLIENT_INVOCATION_H

#include "client/command.h"
#include "client/text.h"

#include <jansson.h>

struct given {
    const struct option *option;
    const char *value; /* "" for a switch */
};

struct invocation {
    const struct command *command; /* NULL if the words name none */
    char **words;                  /* all that is not an option */
    size_t word_count;
    char **arguments; /* the words after the command's name */
    size_t argument_count;
    struct given *given;
    size_t given_count;

    const char *mistake;           /* the first word that is no option of the command, or lacks its value */
    struct connection *connection; /* NULL until the first call; closed by whoever read the line */
    json_t *answers;   /* query parameters that take the place of options, for the file being sent */
    json_t *looked_up; /* what api_look_up() has fetched, by path */
    /* Options whose part of the body has gone elsewhere, such as into an intersection: for each JSON pointer
     * in the body that is sent, the start of those options' targets. */
    json_t *moved;
};

/* Sorts the words, and refuses nothing, so that a half-typed line can be completed. */
struct invocation invocation_read(char **words, size_t count);

/* Ends the program with advice, unless this is a command with proper options and arguments. */
void invocation_check(const struct invocation *invocation);

void invocation_release(struct invocation *invocation);

/* NULL if the option was not given. */
const char *option_text(const struct invocation *invocation, const char *name);
bool option_given(const struct invocation *invocation, const char *name);

/* For a number that the client itself acts on, which must not be negative. */
double option_number(const struct invocation *invocation, const char *name, double otherwise);

_Noreturn void fail_usage(const struct invocation *invocation, const char *format, ...) PRINTF_LIKE(2, 3);

/* A line for people, on standard error, that --quiet and --json leave out. */
void hint(const struct invocation *invocation, const char *format, ...) PRINTF_LIKE(2, 3);

/* Can this go into a path as the name of a dataset, ground set, job or token? */
bool is_name(const char *text);

/* Is `word` one of `words`, which have spaces between them? */
bool is_among(const char *word, const char *words);

#endif
