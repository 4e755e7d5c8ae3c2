/* Writes a workbook's number as its cell's format shows it, where that changes what it says: a date, and the
 * zeros of 00017 or 4410.10. It never rounds, and leaves out units, currencies and marks for thousands. */
#ifndef INGEST_ARCHIVE_CELL_STYLES_H
#define INGEST_ARCHIVE_CELL_STYLES_H

#include "ingest/archive/zip_file.h"

/* A zeroed one has no formats. */
struct cell_styles {
    bool counts_from_1904;
    json_t *codes;  /* a format's number -> its code */
    json_t *styles; /* the format's number for each */
    bool in_cell_styles;
};

MUST_CHECK bool cell_styles_read(struct cell_styles *styles, struct zip_reader *zip, size_t entry,
                                 struct fault *fault);
void cell_styles_release(struct cell_styles *styles);

/* `stored` is the value as the file has it. */
struct clause cell_as_shown(const struct cell_styles *styles, uint64_t style, struct span stored,
                            double value);

#endif
