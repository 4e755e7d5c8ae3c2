/* The options that say which sets may be chosen, and the one `matroid` that they make together. */
#ifndef CLIENT_CONSTRAINT_H
#define CLIENT_CONSTRAINT_H

#include "client/invocation.h"

extern const struct option_group MATROID_OPTIONS, MONEY_OPTIONS;

/* Gives the matroid its type, and joins the budgets of money to it. `body` has the options' fields. */
void imply_constraint(struct invocation *invocation, json_t *body);

/* Does the matroid limit money anywhere? */
bool has_knapsack(const json_t *matroid);

/* Warns of a --limit that looks like an amount of money. */
void warn_of_money_as_count(const struct invocation *invocation);

#endif
