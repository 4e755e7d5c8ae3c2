/* Turns text into UTF-8, from the encoding that the request or the file declares. None is ever guessed. */
#ifndef INGEST_TEXT_CHARSET_H
#define INGEST_TEXT_CHARSET_H

#include "ingest/reading.h"

#include <iconv.h>

enum {
    CHARSET_MOST_BYTES = 8 << 10 /* at a time */
};

/* A zeroed one is UTF-8. */
struct charset {
    iconv_t converter;
    size_t length;
    char text[4 * CHARSET_MOST_BYTES];
};

/* Puts the name in the plan. An empty one is UTF-8. */
MUST_CHECK bool charset_open(struct charset *charset, struct reading *reading, struct span name,
                             struct fault *fault);
void charset_release(struct charset *charset);

/* Fills `text` with what is valid at the start of `bytes`, and moves them past that. Unless they are the
 * `last`, a character that is cut off at their end stays in them too. False if one is not valid. */
MUST_CHECK bool charset_convert(struct charset *charset, struct span *bytes, bool last);

/* Offers the usual encodings in which these bytes are text, each with how their first line then reads. */
void offer_encodings(struct reading *reading, struct span bytes);

#endif
