/* What the parts of an .xlsx workbook's reader share. No library in Debian streams a sheet and gives its
 * hidden rows and its formats, so Expat reads the XML. */
#ifndef INGEST_ARCHIVE_WORKBOOK_H
#define INGEST_ARCHIVE_WORKBOOK_H

#include "ingest/archive/zip_file.h"

enum {
    MOST_SHEETS = 256,
    LONGEST_SHEET_NAME = 127
};

struct sheet {
    char name[LONGEST_SHEET_NAME + 1];
    struct excerpt relation;
    size_t entry; /* NO_ENTRY for a chart */
    bool is_hidden;
};

struct workbook {
    struct zip_reader *zip;
    struct sheet sheets[MOST_SHEETS];
    size_t sheet_count, relations;
    size_t strings, styles; /* the entries that cells refer into by number, or NO_ENTRY */
    bool counts_from_1904;
    bool is_uncalculated; /* a program wrote it, and put 0 for each formula's result */

    json_t *codes;   /* a format's number -> its code */
    json_t *formats; /* the code for each style */
    bool in_cell_styles;
};

/* Fills the last three members from the entry `styles`. Its context is the workbook. */
MUST_CHECK xml_handler take_style;

/* Writes a number as its cell's format shows it, where that changes what it says: a date, and the zeros of
 * 00017 or 4410.10. It never rounds, and leaves out units, currencies and marks for thousands. `stored` is
 * the value as the file has it. */
struct clause cell_as_shown(const struct workbook *book, uint64_t style, struct span stored, double value);

MUST_CHECK bool read_worksheet(const struct workbook *book, size_t entry, struct fault *fault);

#endif
