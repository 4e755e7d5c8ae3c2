/* The options that say which sets may be chosen, and the one `matroid` that they make together. */
#ifndef CLIENT_CONSTRAINT_H
#define CLIENT_CONSTRAINT_H

#include "client/route.h"

#define EXISTING_FORMS                                                                                       \
    "ATTRIBUTE=VALUE, such as status=open; or @FILE with one id on each line; or an id. It may be repeated."

extern const struct option_group MATROID_OPTIONS, MONEY_OPTIONS;

/* Gives the matroid its type, and joins the budgets of money to it. `body` has the options' fields. */
void imply_constraint(struct invocation *invocation, json_t *body);

/* Does the matroid limit money anywhere? */
bool has_knapsack(const json_t *matroid);

/* Turns the texts that --existing put into `baseline` into the API's form. */
void imply_baseline(const struct invocation *invocation, json_t *body);

#endif
