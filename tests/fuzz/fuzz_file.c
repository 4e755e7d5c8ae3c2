/* The whole pipeline: parameters, gzip, a zip's own structure, encodings, every format, and every kind's
 * rows. */
#include "tests/fuzz/reading.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    fuzz_reading((struct span){(const char *)bytes, length}, NULL);
    return 0;
}
