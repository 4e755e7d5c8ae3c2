/* Streams the cells of a workbook's sheet as a table. A row's number in the sheet is its line. No
 * library in Debian streams a sheet and gives its hidden rows and its formats, so Expat reads the XML. */
#ifndef INGEST_ARCHIVE_WORKSHEET_H
#define INGEST_ARCHIVE_WORKSHEET_H

#include "ingest/archive/zip_file.h"
#include "ingest/record.h"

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
