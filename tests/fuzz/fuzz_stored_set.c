/* A ground set's stored form: whatever is accepted packs back to the same bytes, or from an earlier version
 * to bytes that do. */
#include "tests/fuzz/fuzz.h"

#include "items/ground_set.h"

enum {
    VERSION_AT = 4
};

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    struct span stored = {(const char *)bytes, length};
    AUTO(buffer_release) struct buffer again = {0};
    struct fault fault;
    struct ground_set *set = ground_set_unpack(stored, &fault);
    REQUIRE(set ? ground_set_pack(set, &again) : fault.code == ERROR_STORAGE);
    struct span packed = {again.bytes, again.length};
    if (set && packed.bytes[VERSION_AT] == stored.bytes[VERSION_AT]) {
        REQUIRE(span_equal(stored, packed));
    } else if (set) {
        struct ground_set *upgraded = ground_set_unpack(packed, &fault);
        REQUIRE(upgraded && ground_set_count(upgraded) == ground_set_count(set));
        ground_set_free(upgraded);
        LLVMFuzzerTestOneInput((const uint8_t *)packed.bytes, packed.length);
    }
    ground_set_free(set);
    return 0;
}
