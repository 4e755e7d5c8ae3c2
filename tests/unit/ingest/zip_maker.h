/* Makes a zip archive, uncompressed, from text in which a line "=== NAME" starts each entry. */
#ifndef TESTS_UNIT_INGEST_ZIP_MAKER_H
#define TESTS_UNIT_INGEST_ZIP_MAKER_H

#include "base/buffer.h"

/* An entry does not include the line end before the next one. False when memory runs out. */
MUST_CHECK bool make_zip(struct span entries, struct buffer *zip);

#endif
