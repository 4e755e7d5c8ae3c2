/* The third stage: tells the format from the start of the text, and hands the text to that format's reader.
 *
 * A format is one file that defines a `struct format`, and one line in the table in format.c.
 */
#ifndef INGEST_FORMAT_FORMAT_H
#define INGEST_FORMAT_FORMAT_H

#include "ingest/record.h"

#define FOR_KIND(kind) (1U << (kind))
#define FOR_GROUND_SET FOR_KIND(KIND_COUNT)
#define FOR_ANY_KIND (2 * FOR_GROUND_SET - 1)

struct format {
    const char *name;      /* in the report */
    const char *spellings; /* that ?format= takes, with a | between them */
    unsigned uses;         /* what its files can be read as */
    const char *misuse;    /* the refusal for anything else */

    /* Whether a file that starts so is of this format. NULL for the format of all other text. */
    bool (*starts)(struct span text);

    /* `open` is given `size` zeroed bytes for its state, which `release` is given at the end. */
    size_t size;
    struct stage (*open)(void *state, struct reading *reading, struct consumer consumer);
    void (*release)(void *state);
};

/* Zeroed, but for `reading` and `consumer`. */
struct format_switch {
    struct reading *reading;
    struct consumer consumer;
    const struct format *format;
    void *state;
    struct stage chosen; /* zeroed until the start has been seen */
    size_t held;
    char start[4096];
};

struct stage format_stage(struct format_switch *formats);
void format_release(struct format_switch *formats);

/* Refuses a ?format= that no format answers to. */
MUST_CHECK bool format_check_name(const char *name, struct fault *fault);

#endif
