/* What the targets that upload a file share. An input's first line is what to read, such as "points", and
 * then its query; the rest is the file. It is read whole and in pieces, and both must agree. */
#ifndef TESTS_FUZZ_READING_H
#define TESTS_FUZZ_READING_H

#include "base/buffer.h"
#include "tests/fuzz/fuzz.h"

/* Makes the file from the rest of the input. */
typedef bool file_maker(struct span rest, struct buffer *file);

/* `make` may be NULL. */
void fuzz_reading(struct span input, file_maker *make);

#endif
