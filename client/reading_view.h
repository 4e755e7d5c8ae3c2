/* Says how the daemon read a file, so that its owner can see a misreading before any budget is spent on it.
 */
#ifndef CLIENT_READING_VIEW_H
#define CLIENT_READING_VIEW_H

#include "client/invocation.h"

/* Prints the format, each column's role, what the rows were taken to say, and the warnings. It follows the
 * command's own first line. */
void print_reading(const struct invocation *invocation, const json_t *answer);

#endif
