/* What a reader is told before it sees a byte: the dataset's declaration and the upload's parameters.
 *
 * Zeroed options are valid and mean "find out from the file". They borrow their strings; a reader takes its
 * own copy when it is opened.
 */
#ifndef INGEST_OPTIONS_H
#define INGEST_OPTIONS_H

#include "base/fault.h"
#include "base/shape.h"

#include <stddef.h>

enum layout {
    LAYOUT_UNKNOWN,
    LAYOUT_LONG,
    LAYOUT_WIDE,
    LAYOUT_LIST,
    LAYOUT_COUNT
};

extern const char *const LAYOUT_NAMES[LAYOUT_COUNT];

enum header_choice {
    HEADER_UNKNOWN,
    HEADER_PRESENT,
    HEADER_ABSENT
};

enum axes {
    AXES_UNKNOWN,
    AXES_LAT_LON,
    AXES_LON_LAT
};

enum totals_choice {
    TOTALS_UNKNOWN,
    TOTALS_SKIP,
    TOTALS_KEEP
};

enum {
    SEPARATOR_COLONS = 1 /* stands for :: */
};

/* A separator as a parameter names it. */
const char *separator_name(char separator);

struct read_options {
    /* The caller sets these. */
    const struct dataset_shape *dataset; /* NULL for a ground set */
    uint64_t max_bytes;                  /* before and after decompression; 0 for no limit */
    bool gzip;                           /* the request says Content-Encoding: gzip */
    bool has_named_agents;               /* an earlier upload to this dataset had agent ids */
    bool has_unnamed_agents;             /* an earlier upload had none */

    /* read_options_set() sets these. */
    const char *columns[COLUMN_ROLE_COUNT];
    const char *coordinates; /* ground sets: column names, with commas between them */
    const char *ignore;      /* likewise */
    const char *encoding, *format, *sheet, *entry, *rows, *tick;
    enum layout layout;
    enum header_choice header;
    enum axes axes;
    enum totals_choice totals;
    uint32_t skip_lines, header_rows;
    char separator; /* ' ' for runs of spaces */
    char list_separator, decimal;
    bool skip_bad_rows;
    bool row_is_agent;
    bool keep_unplaced;
    bool distances, says_values;
    double scale;
};

static inline bool holds_baskets(const struct read_options *options)
{
    return options->dataset && options->dataset->kind == KIND_BASKETS;
}

/* Takes one query parameter; set `dataset` first. A name that this kind of file has no use for is refused
 * with the names that it has, so the caller keeps back only its own (such as dry_run). */
MUST_CHECK bool read_options_set(struct read_options *options, const char *name, const char *value,
                                 struct fault *fault);

#endif
