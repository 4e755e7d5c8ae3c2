/* The stage for a zip archive. Its directory is at its end, so it is spooled whole, and then read as a
 * workbook, as a shapefile, or as the one file of text that it holds. */
#ifndef INGEST_ARCHIVE_ARCHIVE_H
#define INGEST_ARCHIVE_ARCHIVE_H

#include "ingest/archive/zip_file.h"
#include "ingest/record.h"

/* Zeroed, but for `zip.reading`, `text` and `consumer`. Release its `zip`. */
struct archive {
    struct zip_reader zip;
    struct stage text;        /* takes an entry that is text */
    struct consumer consumer; /* takes the records of any other */
};

struct stage archive_stage(struct archive *archive);

/* `entry` is the .shp file. The others are found beside it. */
MUST_CHECK bool shapefile_read(struct zip_reader *zip, size_t entry, struct consumer consumer,
                               struct fault *fault);

#define WORKBOOK_ENTRY "xl/workbook.xml"

MUST_CHECK bool workbook_read(struct zip_reader *zip, struct consumer consumer, struct fault *fault);

/* It reads no further than the first cell with a value. */
MUST_CHECK bool worksheet_has_cells(struct zip_reader *zip, size_t sheet, bool *has_cells,
                                    struct fault *fault);

/* What the workbook says of all its sheets. */
struct workbook_parts {
    size_t strings, styles; /* the entries that cells refer into by number, or NO_ENTRY */
    bool counts_from_1904;
    bool is_uncalculated; /* a program wrote it, and put 0 for each formula's result */
};

MUST_CHECK bool worksheet_read(struct zip_reader *zip, size_t sheet, const struct workbook_parts *parts,
                               struct consumer consumer, struct fault *fault);

#endif
