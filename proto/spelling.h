/* How far a mistyped word is from a known one, for both programs' suggestions. */
#ifndef PROTO_SPELLING_H
#define PROTO_SPELLING_H

#include <stddef.h>

/* The insertions, deletions, changes and swaps of neighbours between two texts, whatever their case. Only the
 * start of a long text counts, which bounds the cost. */
size_t spelling_edits(const char *one, size_t one_length, const char *other, size_t other_length);

#endif
