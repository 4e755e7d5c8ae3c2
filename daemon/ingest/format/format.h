/* Tells the format from the start of the text, and hands the text to that format's reader.
 *
 * A format is one file that defines a `struct format`, one line in the table in format.c, and a word in
 * plan.c.
 */
#ifndef INGEST_FORMAT_FORMAT_H
#define INGEST_FORMAT_FORMAT_H

#include "ingest/record.h"
#include "ingest/text/stage.h"

struct format {
    const char *name;
    unsigned uses;      /* what its files can be read as */
    const char *misuse; /* the refusal for anything else */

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
    struct opening opening;
    const struct format *format;
    void *state;
};

struct stage format_stage(struct format_switch *formats);
void format_release(struct format_switch *formats);

#endif
