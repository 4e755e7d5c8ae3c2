/* The last stage for agents: settles who the agent of a row is, and has the dataset's kind read the rest.
 *
 * Either every row of an upload has an agent id or none has, and rows that belong to one person are never
 * counted as several people without the uploader being told.
 */
#ifndef INGEST_TYPED_AGENTS_H
#define INGEST_TYPED_AGENTS_H

#include "ingest/typed/kind.h"

struct consumer agent_consumer(struct agent_reader *reader);
void agent_reader_release(struct agent_reader *reader);

#endif
