/* A ground set's stored form: whatever is accepted packs back to the same bytes. */
#include "tests/fuzz/fuzz.h"

#include "items/ground_set.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    struct span stored = {(const char *)bytes, length};
    AUTO(buffer_release) struct buffer again = {0};
    struct fault fault;
    struct ground_set *set = ground_set_unpack(stored, &fault);
    if (set)
        REQUIRE(ground_set_pack(set, &again) && span_equal(stored, (struct span){again.bytes, again.length}));
    else
        REQUIRE(fault.code == ERROR_STORAGE);
    ground_set_free(set);
    return 0;
}
