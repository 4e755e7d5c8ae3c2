/* A command's options. The contract says what it can, so that the client cannot fall behind it. */
#ifndef CLIENT_OPTION_H
#define CLIENT_OPTION_H

#include "client/json.h"
#include "proto/schema.h"

enum option_type {
    OPTION_SWITCH,
    OPTION_CLEAR, /* a switch that is sent as null */
    OPTION_TEXT,
    OPTION_NUMBER, /* or one of its `choices`, of which "none" is sent as null */
    OPTION_JSON,   /* a JSON object, or @FILE */
    /* The rest may be repeated. */
    OPTION_TEXTS,          /* a value may hold a comma */
    OPTION_NAMES,          /* or with commas between them */
    OPTION_NAMES_BY_KEY,   /* each KEY=NAME,NAME */
    OPTION_NUMBERS,        /* with commas between them too */
    OPTION_NUMBERS_BY_KEY, /* each KEY=NUMBER */
};

/* Here and in a command, a list of words has spaces between them. */
struct option {
    const char *name;
    /* The placeholder in help, or NULL for a switch. Here and among a command's arguments, FILE and whatever
     * a command `lists` say what to complete and how to check it. */
    const char *value;
    enum option_type type;
    const char
        *target; /* a JSON pointer into the body, "?name" for the query, or NULL for the client's own */
    const char *help, *choices; /* with a target, these are the contract's unless they are given */
    const char *needs;          /* options of which one must be given too */
    const char *excludes;
    char letter;
    const char *group; /* its title, which options_of() fills in */
};

struct option_group {
    const char *title;
    const struct option *options; /* ends with a zeroed one; or NULL */
    /* "?" for the query, or a pointer into the body. Each plain field that the contract has there, and that
     * no earlier option fills, becomes an option of its name. */
    const char *rest;
};

#define OPTIONS(...) ((const struct option[]){__VA_ARGS__, {0}})
#define GROUPS(...) ((const struct option_group *const[]){__VA_ARGS__, NULL})

/* The options of these groups, completed from this route, and then those of every command. Either may be
 * NULL. The list ends with a zeroed one, and lasts. */
const struct option *options_of(const struct option_group *const *groups, const char *route);

/* The option that a word such as "--rank", "--rank=3" or "-o" names, or NULL. */
const struct option *option_named(const struct option *options, const char *word);

/* The option that has this target, or NULL. */
const struct option *option_for(const struct option *options, const char *target);

#endif
