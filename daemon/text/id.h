/* The one form in which ids and attribute values are kept and compared: Unicode NFC, with a plain space for a
 * no-break one, and without white space or invisible marks at either end. They stay text, so "007" is not
 * "7", and case counts. */
#ifndef TEXT_ID_H
#define TEXT_ID_H

#include "base/buffer.h"

#include <jansson.h>
#include <stdint.h>

/* Sets `id` to a part of `text` or, if that had to change, to the contents of `scratch`, which it replaces.
 * `text` must be valid UTF-8. The id may be empty. False when memory runs out. */
MUST_CHECK bool id_normalise(struct span text, struct buffer *scratch, struct span *id);

/* The same for a JSON string, number or boolean, so that 7 and 7.0 are both "7". Any other value is empty. */
MUST_CHECK bool id_from_json(const json_t *value, struct buffer *scratch, struct span *id);

/* What is left of an id without what changes when people type it or a spreadsheet saves it: case, accents,
 * spaces, apostrophes, the width of letters, the kind of dash, full stops at its end, and how a number is
 * written, as in 007, +7, 7,0 and 1,007. Ids that fold alike are twins, which are asked about and never
 * merged. It may replace the contents of `scratch`. False without memory. */
MUST_CHECK bool id_fold(struct span id, struct buffer *scratch, struct span *folded);

enum {
    ID_SHAPES = 2048,
    ID_SHAPE_STEP = 64 /* from a shape to that which is one byte longer */
};

/* A number below ID_SHAPES for its length, up to 31 bytes, and for the kinds of character in it. A program
 * writes its ids in few shapes, and a slip or a placeholder mostly has another. */
unsigned id_shape(struct span id);

/* What some ids are made of. Most files show by that alone that they have no twins. A zeroed one has none. */
struct id_mix {
    unsigned traits;
    uint64_t letters;
    size_t length;
    bool lengths_differ, allows_twins;
};

/* Returns the id's shape. */
unsigned id_mix_add(struct id_mix *mix, struct span id);

#endif
