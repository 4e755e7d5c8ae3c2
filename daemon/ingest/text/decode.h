/* The second stage: bytes to text. What it passes on is valid UTF-8 with no NUL, and every line ends in LF.
 *
 * A byte-order mark decides the encoding, then ?encoding=, then the first byte that is not ASCII: the file is
 * UTF-8 if that starts a valid sequence, and otherwise Windows-1252 for as long as it looks like it.
 */
#ifndef INGEST_TEXT_DECODE_H
#define INGEST_TEXT_DECODE_H

#include "ingest/reading.h"

#include <iconv.h>

enum decoding {
    DECODING_UNSTARTED,
    DECODING_ASCII,
    DECODING_UTF8,
    DECODING_GUESSED,
    DECODING_NAMED
};

/* Zeroed, but for `reading` and `next`. */
struct decoder {
    struct reading *reading;
    struct stage next;
    enum decoding decoding;
    iconv_t converter; /* when guessed or named */
    uint64_t lines_ended;
    bool after_return;
    unsigned high_run; /* bytes in a row that are not ASCII */
    unsigned char previous;
    size_t held; /* the start of `bytes` is a character that the last piece cut in two */
    char bytes[32 << 10];
};

struct stage decoder_stage(struct decoder *decoder);
void decoder_release(struct decoder *decoder);

#endif
