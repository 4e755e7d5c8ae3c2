/* A zip archive in a spool, read through libzip. All that is unpacked from it counts against the upload's
 * limits on size and growth. */
#ifndef INGEST_ARCHIVE_ZIP_FILE_H
#define INGEST_ARCHIVE_ZIP_FILE_H

#include "ingest/spool.h"
#include "ingest/text/xml.h"

#include <zip.h>

enum {
    ZIP_MOST_ENTRIES = 10000
};

#define NO_ENTRY SIZE_MAX

/* Zeroed, but for `reading`. Fill `spool`, and then open it. */
struct zip_reader {
    struct reading *reading;
    struct spool spool;
    zip_t *zip;
    size_t count;
    uint64_t position, taken;
    struct fault failure; /* of the spool, which libzip cannot pass on */
};

MUST_CHECK bool zip_reader_open(struct zip_reader *archive, struct fault *fault);
void zip_reader_release(struct zip_reader *archive);

/* Empty for an entry whose name cannot be read. */
struct span zip_entry_name(const struct zip_reader *archive, size_t entry);

/* By its whole name, whatever the case. */
size_t zip_entry_find(const struct zip_reader *archive, const char *name);

struct zip_entry {
    struct source source;
    struct zip_reader *archive;
    size_t number;
    zip_file_t *file; /* from its first byte on */
};

/* An entry's bytes, of which NO_ENTRY has none. A NUL follows all that its source holds. */
struct zip_entry zip_entry_of(struct zip_reader *archive, size_t entry);
void zip_entry_release(struct zip_entry *entry);

/* As xml_read(). NO_ENTRY has no tags. */
MUST_CHECK bool zip_read_xml(struct zip_reader *archive, size_t entry, xml_handler *handle, void *context,
                             struct fault *fault);

#define WORKBOOK_ENTRY "xl/workbook.xml"

/* The formats that are made of several entries. `entry` is the .shp file, and the others are found beside it.
 */
MUST_CHECK bool read_workbook(struct zip_reader *archive, struct fault *fault);
MUST_CHECK bool read_shapefile(struct zip_reader *archive, size_t entry, struct fault *fault);

#endif
