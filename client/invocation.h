/* One command line, checked against its command. It lasts, with all that it holds, until the program ends. */
#ifndef CLIENT_INVOCATION_H
#define CLIENT_INVOCATION_H

#include "client/command.h"
#include "client/fail.h"

struct given {
    const struct option *option;
    const char *value; /* "" for a switch */
};

struct invocation {
    const struct command *command; /* NULL if the words name none */
    const struct option *options;  /* all that it takes */
    char **words;                  /* all that is not an option */
    size_t word_count;
    char **arguments; /* the words after the command's name */
    size_t argument_count;
    struct given *given; /* ends with a zeroed one */
    const char *mistake; /* the first word that is no option of the command, or lacks its value */

    struct connection *connection; /* NULL until the first call */
    json_t *in_file;               /* what --file holds, once it is read */
    struct text written;           /* that file's text */
    json_t *answers;   /* query parameters that take the place of options, for the file being sent */
    json_t *looked_up; /* what api_look_up() has fetched, by path */
    /* Options whose part of the body has gone elsewhere, such as into an intersection: for each JSON pointer
     * in the body that is sent, the start of those options' targets. */
    json_t *moved;
};

/* Sorts the words, and refuses nothing, so that a half-typed line can be completed. */
struct invocation *invocation_read(char **words, size_t count);

/* Ends the program with advice, unless this is a command with proper options and arguments. */
void invocation_check(const struct invocation *invocation);

/* NULL if the option was not given. */
const char *option_text(const struct invocation *invocation, const char *name);

/* Was any of these given? They have spaces between them. */
bool option_given(const struct invocation *invocation, const char *names);

/* For a number that the client itself acts on, which must not be negative. */
double option_number(const struct invocation *invocation, const char *name, double otherwise);

_Noreturn void fail_usage(const struct invocation *invocation, const char *format, ...) PRINTF_LIKE(2, 3);

/* A line for people, on standard error, that --quiet and --json leave out. */
void hint(const struct invocation *invocation, const char *format, ...) PRINTF_LIKE(2, 3);

/* For a step that cannot be taken back. Returns if --yes was given, or if the user types `word` when told
 * what will happen. */
void confirm(const struct invocation *invocation, const char *word, const char *consequence);
extern const struct option_group CONFIRM_OPTIONS;

/* Can this go into a path as the name of a dataset, ground set, job or token? */
bool is_name(const char *text);

#endif
