/* Reads one sheet of an .xlsx workbook: that which ?sheet= names, or else the only visible one with cells. */
#ifndef INGEST_ARCHIVE_WORKBOOK_H
#define INGEST_ARCHIVE_WORKBOOK_H

#include "ingest/archive/zip_file.h"
#include "ingest/record.h"

#define WORKBOOK_ENTRY "xl/workbook.xml"

MUST_CHECK bool workbook_read(struct zip_reader *zip, struct consumer consumer, struct fault *fault);

#endif
