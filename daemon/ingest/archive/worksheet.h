/* Streams the cells of a workbook's sheet as a table. A row's number in the sheet is its line. */
#ifndef INGEST_ARCHIVE_WORKSHEET_H
#define INGEST_ARCHIVE_WORKSHEET_H

#include "ingest/archive/zip_file.h"
#include "ingest/record.h"

/* It reads no further than the first cell with a value. */
MUST_CHECK bool worksheet_has_cells(struct zip_reader *zip, size_t sheet, bool *has_cells,
                                    struct fault *fault);

/* `strings` is the entry with the texts that cells refer to by number, or NO_ENTRY. */
MUST_CHECK bool worksheet_read(struct zip_reader *zip, size_t sheet, size_t strings, struct consumer consumer,
                               struct fault *fault);

#endif
