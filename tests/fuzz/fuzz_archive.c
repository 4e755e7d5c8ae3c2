/* Workbooks, shapefiles and other entries of a zip. The archive is made here, so that a changed byte reaches
 * the entry's reader and is not stopped by a checksum. */
#include "tests/fuzz/reading.h"
#include "tests/unit/ingest/zip_maker.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    fuzz_reading((struct span){(const char *)bytes, length}, make_zip);
    return 0;
}
