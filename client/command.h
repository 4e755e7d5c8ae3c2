/* A command is data: one description of its arguments and options drives parsing, the request that it sends,
 * its help, the man page, completion, and the wording of the daemon's complaints. */
#ifndef CLIENT_COMMAND_H
#define CLIENT_COMMAND_H

#include "client/option.h"

struct invocation;

struct command {
    const char *name;      /* one word or two */
    const char *arguments; /* such as "DATASET FILE..." or "[DATASET]" */
    const char *summary;
    const char *description;
    const char *examples; /* lines of shell */
    const struct option_group *const *groups;
    const char *route; /* its operation in the contract, whose {placeholders} its arguments fill */
    const char *takes; /* the field of the body that its last argument fills */
    const char *lists; /* the placeholder, such as DATASET, whose values its first column has */

    void (*run)(struct invocation *invocation); /* NULL for run_route(), which the rest are for */
    const char *asks, *done, *columns;
    void (*annotate)(json_t *entry);
};

/* Those of each file in commands/, up to a zeroed one. */
extern const struct command QUESTION_COMMANDS[], EXPLORE_COMMANDS[], SPENDING_COMMANDS[], DATASET_COMMANDS[],
    UPLOAD_COMMANDS[], GROUNDSET_COMMANDS[], NETWORK_COMMANDS[], JOB_COMMANDS[], TOKEN_COMMANDS[],
    HELP_COMMANDS[];

/* In the order of the help, from NULL to NULL. */
const struct command *command_after(const struct command *command);

/* The command that the words start with, or NULL. `used` is how many of them its name takes. */
const struct command *command_named(char *const *words, size_t count, size_t *used);

/* The command that lists what a placeholder stands for, or NULL. */
const struct command *command_listing(const char *placeholder);

/* The rest of the command's name, if it starts with this word: "create" for "dataset". Or NULL. */
const char *command_verb(const struct command *command, const char *noun);
bool is_noun(const char *word);

/* The placeholder of an argument, counted from 0. It is empty past the last. */
struct placeholder {
    const char *name;
    bool optional;
};

struct placeholder command_argument(const struct command *command, size_t number);

/* Prints the help for a command, for a noun's commands, or with no words for the whole program. */
void print_help(char **words, size_t count);

/* Prints what could stand for the last of the words, for the shell's completion. */
void print_completions(char **words, size_t count);

#endif
