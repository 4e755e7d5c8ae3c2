/* The answers that are more than a table or a list of facts. */
#ifndef CLIENT_VIEWS_H
#define CLIENT_VIEWS_H

#include "client/route.h"

bool job_has_ended(const json_t *job);

/* Tells the owner of a stand-in, and of a job that outlasted its hold. */
void warn_of_faults(const json_t *job);

/* Shows a job in whatever state it is: its answer, whatever its purpose, or why it has none. One that has
 * failed or was cancelled ends the program, as does an unfinished one if `needs_answer`. */
void show_job(struct invocation *invocation, const json_t *job, bool needs_answer);

/* A table of the `parts` of a figure or another answer, if it has any. Loads are in people, and not means. */
void show_parts(json_t *parts, bool are_loads);

/* What each epsilon would buy. */
void show_rehearsal(const json_t *rehearsal);

/* How the daemon read a file, so that its owner can see a misreading before any budget is spent on it. */
void print_reading(const struct invocation *invocation, const json_t *answer);

#endif
