/* Which sign parts the items of a file's lists, on its lines or within its cells.
 *
 * The first list that holds a sign decides, and a later one that holds another refuses the file. A list with
 * no sign is one item under any of them. So no row can change how another is read.
 */
#ifndef INGEST_TABLE_PARTING_H
#define INGEST_TABLE_PARTING_H

#include "ingest/text/lines.h"
#include "text/spans.h"

/* Zeroed, but for `parameter`. */
struct parting {
    const char *parameter; /* that would settle it */
    char sign;             /* 0 until a list has shown one */

    /* The first list with no sign but spaces between words, which may be one item or several. */
    uint64_t wordy_line;
    struct excerpt wordy;
};

/* Whether the text shows a sign. Spaces count only between numbers. */
bool has_parting_sign(struct span text);

/* Text between double quotes shows nothing, and `in_quotes` says that the list starts so. */
MUST_CHECK bool parting_note(struct parting *parting, struct read_report *report, const struct line *list,
                             bool in_quotes, struct fault *fault);

/* Refuses if only spaces could have parted the items. */
MUST_CHECK bool parting_finish(const struct parting *parting, struct read_report *report,
                               struct fault *fault);

#endif
