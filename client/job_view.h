/* Shows a job in whatever state it is: its chosen items, its rehearsal, or why it has neither. */
#ifndef CLIENT_JOB_VIEW_H
#define CLIENT_JOB_VIEW_H

#include "client/items.h"

bool job_has_ended(const json_t *job);
bool job_is_rehearsal(const json_t *job);

/* A job that has failed or was cancelled ends the program, as does an unfinished one if `needs_answer`. */
void show_job(struct invocation *invocation, const json_t *job, bool needs_answer);

#endif
