/* Bytes to text. What this stage passes on is valid UTF-8 with no NUL, and every line ends in LF.
 * A byte-order mark decides the encoding, then ?encoding=, then an XML declaration. Otherwise it is UTF-8. */
#ifndef INGEST_TEXT_DECODE_H
#define INGEST_TEXT_DECODE_H

#include "ingest/text/charset.h"
#include "ingest/text/stage.h"

/* Zeroed, but for `reading` and `next`. Release its `charset`. */
struct decoder {
    struct reading *reading;
    struct stage next;
    struct opening opening;
    struct charset charset;
    uint64_t lines_ended;
    bool has_mark, after_return;
    size_t held;
    char bytes[CHARSET_MOST_BYTES];
};

struct stage decoder_stage(struct decoder *decoder);

#endif
