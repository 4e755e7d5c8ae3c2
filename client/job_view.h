/* Shows a job in whatever state it is: its answer, whatever its purpose, or why it has none. */
#ifndef CLIENT_JOB_VIEW_H
#define CLIENT_JOB_VIEW_H

#include "client/items.h"

bool job_has_ended(const json_t *job);

/* Tells the owner of a stand-in, and of a job that outlasted its hold. */
void warn_of_faults(const json_t *job);

/* A job that has failed or was cancelled ends the program, as does an unfinished one if `needs_answer`. */
void show_job(struct invocation *invocation, const json_t *job, bool needs_answer);

#endif
