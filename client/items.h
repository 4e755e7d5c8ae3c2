/* Items for people, as a table by name, and a job's chosen items as a file. */
#ifndef CLIENT_ITEMS_H
#define CLIENT_ITEMS_H

#include "client/invocation.h"

#include <jansson.h>

#define COLUMNS_OPTION                                                                                       \
    {                                                                                                        \
        "columns", "NAMES", OPTION_TEXT,                                                                     \
            .help = "More attributes to show in the table, with commas between them."                        \
    }

extern const struct option_group ANSWER_OPTIONS;

/* Was --format or --output given? */
bool wants_items(const struct invocation *invocation);

/* Refuses, before anything is paid for, what would keep the answer from being written. */
void check_answer_options(const struct invocation *invocation);

/* Writes a finished job's items as the options say. True if standard output got the table. */
bool show_items(struct invocation *invocation, const json_t *job);

/* Prints {label, attributes, elements}. `also` lists more attributes to show, or is NULL. */
void print_item_table(const struct invocation *invocation, const json_t *items, const json_t *also);

#endif
