/* XML, as the content of a KML file. */
#include "tests/fuzz/reading.h"

static bool make_kml(struct span rest, struct buffer *file)
{
    return buffer_append(file, rest.bytes, rest.length) && buffer_print(file, "<!--<kml-->");
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    fuzz_reading((struct span){(const char *)bytes, length}, make_kml);
    return 0;
}
