/* Items for people, as a table by name, and a job's chosen items as a file. */
#ifndef CLIENT_ITEMS_H
#define CLIENT_ITEMS_H

#include "client/route.h"

extern const struct option_group ANSWER_OPTIONS, ITEM_TABLE_OPTIONS;

/* Refuses, before anything is paid for, what would keep the answer from being written. */
void check_answer_options(const struct invocation *invocation);

/* Writes a finished job's items as the options say. True if standard output got the table. */
bool show_items(struct invocation *invocation, const json_t *job);

/* Prints {label, attributes, elements}. `also` lists more attributes to show. */
void print_item_table(const struct invocation *invocation, const json_t *items, const json_t *also);

#endif
