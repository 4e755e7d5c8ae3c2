/* Erases without being asked: uploads that have outlived `keep_days`, and what a failed erasure left over. */
#ifndef DATA_RETENTION_H
#define DATA_RETENTION_H

#include "data/catalogue.h"

struct retention;

/* Looks once before it returns, so start it before any job. Then a thread looks every `seconds`, and logs
 * what fails. */
MUST_CHECK struct retention *retention_start(struct catalogue *catalogue, unsigned seconds,
                                             struct fault *fault);

/* Before the jobs are stopped. Accepts NULL. */
void retention_stop(struct retention *retention);

#endif
