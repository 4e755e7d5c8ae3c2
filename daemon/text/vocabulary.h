/* What a column's name suggests, whatever its case, spacing and punctuation. A name may find a column for a
 * role, raise a question or order its choices. It never decides that a column does not matter. */
#ifndef TEXT_VOCABULARY_H
#define TEXT_VOCABULARY_H

#include "base/buffer.h"

enum trait {
    TRAIT_LAT = 1 << 0,
    TRAIT_LON = 1 << 1,
    TRAIT_AXIS = 1 << 2,      /* "X coordinate": a place, but which axis? */
    TRAIT_BARE_AXIS = 1 << 3, /* "x": perhaps a place, perhaps a number like any other */
    TRAIT_GEOMETRY = 1 << 4,
    TRAIT_ID = 1 << 5,
    TRAIT_KEY = 1 << 6, /* serves as an id where nothing is called one */
    TRAIT_LABEL = 1 << 7,
    TRAIT_PERSON = 1 << 8,
    TRAIT_GROUP = 1 << 9, /* an order or a visit */
    TRAIT_ITEM = 1 << 10,
    TRAIT_ITEMS = 1 << 11,
    TRAIT_VALUE = 1 << 12,
    TRAIT_FROM = 1 << 13,
    TRAIT_TO = 1 << 14,
    TRAIT_TALLY = 1 << 15,    /* counted from ballots */
    TRAIT_COUNT = 1 << 16,    /* of people, or their weight */
    TRAIT_COST = 1 << 17,     /* a distance, a time or a rank: less is better */
    TRAIT_APPROVAL = 1 << 18, /* whether, or how often, an item was chosen */
    TRAIT_TIME = 1 << 19,
    TRAIT_PLACE = 1 << 20, /* may hold both degrees */
    TRAIT_QUESTION = 1 << 21
};

unsigned name_traits(struct span name);

/* Whether one of the name's words is among `words`, which have a | between them. */
bool name_has_word(struct span name, const char *words);

/* Whether it ends in a digit, as one of a series does. */
bool name_is_numbered(struct span name);

/* What follows the first `stem` bytes of a name such as "Dishes [Soup]", without the closing bracket. */
struct span name_option(struct span name, size_t stem);

/* Equal but for case, spaces and ASCII punctuation; never true of names that have nothing else. */
bool names_alike(struct span one, struct span other);

/* Whether both have several words, and the same first one. */
bool names_start_alike(struct span one, struct span other);

/* Whether a latitude's name and a longitude's differ only in that word. */
bool names_pair_up(struct span lat, struct span lon);

#endif
