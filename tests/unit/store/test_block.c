#include "store/block.h"
#include "tests/unit/store/scratch.h"

#include <sodium.h>
#include <string.h>

static const struct block SAMPLE = {
    .rows = 1,
    .agent_count = 1,
    .name_count = 1,
    .entry_count = 1,
    .number_count = 1,
    .agents = &(struct id_hash){{0x0102030405060708, 9}},
    .names = &(struct id_hash){{10, 11}},
    .row_sizes = &(uint32_t){1},
    .entries = &(uint32_t){0},
    .numbers = &(double){1.5},
};

enum {
    SAMPLE_BYTES = 76
};

static bool unpacks(const unsigned char *bytes, size_t length)
{
    AUTO(block_release) struct block block = {0};
    return block_unpack((struct span){(const char *)bytes, length}, &block, &fault);
}

START_TEST(the_stored_form_is_fixed)
{
    unsigned char bytes[SAMPLE_BYTES];
    char hex[2 * SAMPLE_BYTES + 1];
    ck_assert_uint_eq(block_packed_size(&SAMPLE), sizeof bytes);
    block_pack(&SAMPLE, bytes);
    ck_assert_str_eq(sodium_bin2hex(hex, sizeof hex, bytes, sizeof bytes),
                     "010000000100000001000000010000000100000001000000"
                     "08070605040302010900000000000000"
                     "0a000000000000000b00000000000000"
                     "000000000000f83f"
                     "0100000000000000"
                     "4dafff37");

    AUTO(block_release) struct block block = {0};
    must(block_unpack((struct span){(const char *)bytes, sizeof bytes}, &block, &fault));
    ck_assert_mem_eq(block.agents, SAMPLE.agents, sizeof *block.agents);
    ck_assert_mem_eq(block.names, SAMPLE.names, sizeof *block.names);
    ck_assert(block.rows == 1 && block.row_sizes[0] == 1 && block.entries[0] == 0 && block.numbers[0] == 1.5);
}
END_TEST

START_TEST(every_flipped_bit_and_every_cut_is_noticed)
{
    unsigned char bytes[SAMPLE_BYTES];
    block_pack(&SAMPLE, bytes);
    for (size_t bit = 0; bit < 8 * sizeof bytes; bit++) {
        bytes[bit / 8] ^= (unsigned char)(1U << bit % 8);
        must_fail(unpacks(bytes, sizeof bytes), ERROR_STORAGE);
        bytes[bit / 8] ^= (unsigned char)(1U << bit % 8);
    }
    for (size_t length = 0; length < sizeof bytes; length++)
        must_fail(unpacks(bytes, length), ERROR_STORAGE);
}
END_TEST

START_TEST(a_right_checksum_does_not_excuse_wrong_entries)
{
    unsigned char bytes[SAMPLE_BYTES];
    struct block block = SAMPLE;
    block.entries = &(uint32_t){1};
    block_pack(&block, bytes);
    must_fail(unpacks(bytes, sizeof bytes), ERROR_STORAGE);

    block = SAMPLE;
    block.row_sizes = &(uint32_t){2};
    block_pack(&block, bytes);
    must_fail(unpacks(bytes, sizeof bytes), ERROR_STORAGE);
}
END_TEST

START_TEST(the_id_table_numbers_hashes_in_order)
{
    AUTO(id_table_release) struct id_table table = {0};
    ck_assert_uint_eq(id_table_find(&table, (struct id_hash){0}), NO_ID);
    /* Pairs share their first half, and so their slot. */
    for (int round = 0; round < 2; round++)
        for (uint32_t at = 0; at < 1000; at++)
            ck_assert_uint_eq(id_table_add(&table, (struct id_hash){{at / 2, at}}), at);
    ck_assert_uint_eq(id_table_find(&table, (struct id_hash){{250, 501}}), 501);
    ck_assert_uint_eq(id_table_find(&table, (struct id_hash){{250, 502}}), NO_ID);
}
END_TEST

TEST_SUITE("block", the_stored_form_is_fixed, every_flipped_bit_and_every_cut_is_noticed,
           a_right_checksum_does_not_excuse_wrong_entries, the_id_table_numbers_hashes_in_order)
