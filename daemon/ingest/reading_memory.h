/* A dataset remembers how its first file was read, so that a later file is not read otherwise unnoticed.
 *
 * What is remembered is JSON text with the names of the columns that had a role, and the parameters. It holds
 * nothing of any row. `given` is an object of the reading's own parameters, as the upload gave them.
 */
#ifndef INGEST_READING_MEMORY_H
#define INGEST_READING_MEMORY_H

#include "ingest/report.h"

/* The caller frees the text. NULL when memory runs out. */
char *reading_memory_write(const struct read_report *report, const json_t *given);

/* A difference that a parameter asks for is a warning. Any other refuses the file, and offers both readings.
 */
MUST_CHECK bool reading_memory_check(const json_t *memory, const json_t *given, struct read_report *report,
                                     struct fault *fault);

/* For a file that was refused with choices: offers the first file's parameters too, where it lacks any. */
void reading_memory_offer(const json_t *memory, const json_t *given, struct read_report *report);

#endif
