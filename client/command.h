/* A command is data: one description of its arguments and options drives parsing, the request that it sends,
 * its help, the man page, completion, and the wording of the daemon's complaints. */
#ifndef CLIENT_COMMAND_H
#define CLIENT_COMMAND_H

#include "proto/schema.h"

#include <jansson.h>

enum option_type {
    OPTION_SWITCH,
    OPTION_CLEAR, /* a switch that is sent as null */
    OPTION_TEXT,
    OPTION_NUMBER,
    OPTION_NUMBER_OR_WORD, /* one of `choices`, of which "none" is sent as null */
    OPTION_TEXTS,          /* repeated, since a value may hold a comma */
    OPTION_NAMES,          /* repeated, or with commas between them */
    OPTION_NUMBERS,        /* likewise */
    OPTION_NUMBERS_BY_KEY, /* repeated, each KEY=NUMBER */
    OPTION_JSON,           /* a JSON object, or @FILE */
};

struct option {
    const char *name;
    /* The placeholder in help, or NULL for a switch. FILE, DATASET, GROUNDSET, NETWORK, JOB, SKETCH, UPLOAD
     * and TOKEN_NAME, here and among a command's arguments, say what to complete and how to check it. */
    const char *value;
    enum option_type type;
    /* Where it goes: a JSON pointer into the body, "?name" for the query, or NULL if the client acts on it.
     */
    const char *target;
    /* With a target, these two are the contract's unless they are given. Choices have spaces between them. */
    const char *help;
    const char *choices;
    char letter;
};

struct option_group {
    const char *title;
    const struct option *options; /* ends with a zeroed one */
};

/* A column of a list, or a line of facts. A title that starts with a question mark is left out if unused. */
struct column {
    const char *title;
    const char *key;
    const char *(*describe)(const json_t *object, const char *key); /* NULL shows the member as it is */
};

struct invocation;

struct command {
    const char *name;      /* one word or two */
    const char *arguments; /* such as "DATASET FILE..." or "[DATASET]" */
    const char *summary;
    const char *description;
    const char *examples; /* lines of shell */
    const struct option_group *const *groups;
    void (*run)(struct invocation *invocation);

    const char *route;            /* its operation in the contract, whose {placeholders} its arguments fill */
    const struct column *columns; /* these three are for the functions of route.h */
    const char *asks;
    const char *done;
};

#define OPTIONS(...) ((const struct option[]){__VA_ARGS__, {0}})
#define COLUMNS(...) ((const struct column[]){__VA_ARGS__, {0}})
#define GROUPS(...) ((const struct option_group *const[]){__VA_ARGS__, NULL})

/* In the order of the help, and ended by NULL. */
extern const struct command *const COMMANDS[];

/* What every command takes. */
extern const struct option_group GLOBAL_OPTIONS;

/* The command that the words start with, or NULL. `used` is how many of them its name takes. */
const struct command *command_named(char *const *words, size_t count, size_t *used);

/* The rest of the command's name, if it starts with this word: "create" for "dataset". Or NULL. */
const char *command_verb(const struct command *command, const char *noun);
bool is_noun(const char *word);

/* The options of a command, numbered from 0 with the global ones last. NULL past the end. `command` may be
 * NULL, which has only those. */
const struct option *command_option(const struct command *command, size_t number);

/* The option that a word such as "--rank", "--rank=3" or "-o" names, or NULL. */
const struct option *command_find_option(const struct command *command, const char *word);

/* The option that has this target, or NULL. */
const struct option *command_option_for(const struct command *command, const char *target);

/* What the contract says of an option's target, or NULL. */
const struct schema *option_schema(const struct command *command, const struct option *option);

/* The words that an option takes, with spaces between them. It may be empty. */
const char *option_choices(const struct command *command, const struct option *option);

/* The placeholder of an argument, counted from 0. It is empty past the last. */
struct placeholder {
    const char *name;
    bool optional;
};

struct placeholder command_argument(const struct command *command, size_t number);

/* The verbs of one noun share a file in commands/. */
extern const struct command RUN, EXPLORE, FIGURE, REHEARSE, EVALUATE, BUDGET, LEDGER, STATEMENT, STATUS,
    METRICS, OPENAPI, HELP;
extern const struct command SKETCH_CREATE, SKETCH_LIST, SKETCH_DELETE;
extern const struct command DATASET_CREATE, DATASET_UPLOAD, DATASET_LIST, DATASET_SHOW, DATASET_SET,
    DATASET_RECONCILE, DATASET_ERASE, DATASET_DELETE;
extern const struct command UPLOAD_LIST, UPLOAD_LABEL, UPLOAD_REMOVE;
extern const struct command GROUNDSET_UPLOAD, GROUNDSET_LIST, GROUNDSET_SHOW, GROUNDSET_DELETE;
extern const struct command NETWORK_UPLOAD, NETWORK_CANDIDATES, NETWORK_LIST, NETWORK_SHOW, NETWORK_DELETE;
extern const struct command JOB_LIST, JOB_SHOW, JOB_CANCEL, JOB_CLEAR;
extern const struct command TOKEN_CREATE, TOKEN_LIST, TOKEN_SHOW, TOKEN_REVOKE;

/* Prints the help for a command, for a noun's commands, or with no words for the whole program. */
void print_help(char **words, size_t count);

/* Prints what could stand for the last of the words, for the shell's completion. */
void print_completions(char **words, size_t count);

#endif
